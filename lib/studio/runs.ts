/**
 * Pictures on their way to the page, and in its cache. Moving and keeping megabytes costs more than drawing a draft,
 * so runs of one colour are shortened: n is followed by n pixels, and −n repeats the last pixel n times.
 */

const SHORTEST_RUN = 3;

let scratch = new Int32Array();

export function packRuns(pixels: Int32Array): Int32Array<ArrayBuffer> {
  const { length } = pixels;
  if (scratch.length < length + 2) scratch = new Int32Array(length + 2);
  const out = scratch;
  let head = 0;
  let to = 1;
  for (let at = 0; at < length;) {
    const pixel = out[to++] = pixels[at++];
    let end = at;
    while (end < length && pixels[end] === pixel) end++;
    if (end - at < SHORTEST_RUN) continue;
    out[head] = to - head - 1;
    out[to++] = at - end;
    head = to++;
    at = end;
  }
  out[head] = to - head - 1;
  return out.slice(0, to);
}

export function unpackRuns(runs: Int32Array, pixels: Int32Array): void {
  for (let from = 0, at = 0; from < runs.length;) {
    const count = runs[from++];
    const end = at + Math.abs(count);
    if (count >= 0) { while (at < end) pixels[at++] = runs[from++]; }
    else for (const pixel = pixels[at - 1]; at < end;) pixels[at++] = pixel;
  }
}
