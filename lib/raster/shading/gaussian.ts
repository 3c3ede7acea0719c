/** A true Gaussian blur, as two passes of one dimension. */

/** How many σ the kernel reaches. What is cut off is under a fifth of a level. */
export const GAUSSIAN_REACH = 3.25;

/** Blurs RGBA texels in place. What lies beyond them is their reflection if they are `mirrored`, and else nothing. */
export function blurTexels(texels: Uint16Array, width: number, height: number, sigma: number, mirrored = false): void {
  if (sigma === 0) return;
  const kernel = halfKernel(sigma);
  const radius = kernel.length - 1;
  const line = new Uint16Array(4 * (Math.max(width, height) + 2 * radius + 1));
  for (let y = 0; y < height; y++) blurLine(texels, 4 * y * width, 4, width, kernel, line, mirrored);
  for (let x = 0; x < width; x++) blurLine(texels, 4 * x, 4 * width, height, kernel, line, mirrored);
}

/** The weights from the centre outwards. */
function halfKernel(sigma: number): Float64Array {
  // Sampling so narrow a bell would get its variance wrong.
  if (sigma < 0.6) return Float64Array.of(1 - sigma ** 2, sigma ** 2 / 2);
  const bell = Float64Array.from(
    { length: Math.ceil(GAUSSIAN_REACH * sigma) + 1 },
    (_, i) => Math.exp(-0.5 * (i / sigma) ** 2),
  );
  const total = 2 * bell.reduce((sum, weight) => sum + weight) - 1;
  return bell.map((weight) => weight / total);
}

/** Texels with nothing different in reach are left alone, which is most of a flat card and its margin. */
function blurLine(
  texels: Uint16Array,
  start: number,
  stride: number,
  count: number,
  kernel: Float64Array,
  line: Uint16Array,
  mirrored: boolean,
): void {
  const radius = kernel.length - 1;
  const words = new Int32Array(line.buffer);
  const source = new Int32Array(texels.buffer);
  words.fill(0, 0, 2 * radius).fill(0, 2 * (radius + count), 2 * (2 * radius + count + 1));
  for (let i = 0, from = start >> 1, to = 2 * radius; i < count; i++, from += stride >> 1, to += 2) {
    words[to] = source[from];
    words[to + 1] = source[from + 1];
  }
  for (let i = 0; mirrored && i < radius; i++) {
    words.copyWithin(
      2 * (radius - 1 - i),
      2 * (radius + Math.min(i, count - 1)),
      2 * (radius + Math.min(i, count - 1) + 1),
    );
    words.copyWithin(
      2 * (radius + count + i),
      2 * (radius + Math.max(0, count - 1 - i)),
      2 * (radius + Math.max(0, count - 1 - i) + 1),
    );
  }
  for (let i = 0, latestChange = -Infinity; i < count + radius; i++) {
    const ahead = 2 * (i + radius);
    const x = i - radius;
    if (words[ahead] !== words[ahead - 2] || words[ahead + 1] !== words[ahead - 1]) latestChange = i;
    if (x < 0 || latestChange <= x - radius) continue;
    const at = 4 * i;
    const to = start + x * stride;
    let r = kernel[0] * line[at];
    let g = kernel[0] * line[at + 1];
    let b = kernel[0] * line[at + 2];
    let a = kernel[0] * line[at + 3];
    for (let k = 1, before = at - 4, after = at + 4; k <= radius; k++, before -= 4, after += 4) {
      const weight = kernel[k];
      r += weight * (line[before] + line[after]);
      g += weight * (line[before + 1] + line[after + 1]);
      b += weight * (line[before + 2] + line[after + 2]);
      a += weight * (line[before + 3] + line[after + 3]);
    }
    texels[to] = r + 0.5;
    texels[to + 1] = g + 0.5;
    texels[to + 2] = b + 0.5;
    texels[to + 3] = a + 0.5;
  }
}
