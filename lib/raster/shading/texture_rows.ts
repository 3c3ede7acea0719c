/** The loops that read a texture of 16-bit channels along a row of the frame. Positions are in texels, and border texels go on for ever. */

import { clampIndex, type Texture } from "../list/texture.ts";
import { MAX_ROW, type RowPoints } from "./sampler.ts";

/** A straight walk over a texture: column x of the frame is read at (u + x × du, v + x × dv). */
export class Walk {
  u = 0.5;
  v = 0.5;
  du = 0.5;
  dv = 0.5;
  /** What the readings are multiplied by. */
  weight = 0.5;
}

const FULL = 65_535;

/** Weights are whole numbers of this many bits, so that a weight times a channel fits in 31. */
const BITS = 15;
const ONE = 1 << BITS;

/** Two rows of a texture are blended into this, once for all the points between them. */
const LINE_TEXELS = 3 * MAX_ROW;
const line = new Int32Array(4 * LINE_TEXELS);
const smoothLine = new Float64Array(4 * LINE_TEXELS);

/** Positions beyond this would overflow. They are all in the border anyway. */
const FAR = 30_000;

/** Adds bilinear readings to `out`. */
export function addBilinearRow(
  texture: Texture,
  walk: Walk,
  points: RowPoints,
  out: Float64Array,
): void {
  const start = walk.u + walk.du * points.first - 0.5;
  const end = walk.u + walk.du * (points.first + (points.count - 1) * points.step) - 0.5;
  const left = Math.floor(Math.min(start, end)) - 1;
  const count = Math.floor(Math.max(start, end)) + 3 - left;
  if (walk.dv !== 0 || Math.abs(walk.du) * points.step > 2.5 || !(Math.abs(left) < FAR)) {
    return addTurned(texture, walk, points, out);
  }
  blendRows(texture, walk.v - 0.5, left | 0, count | 0);
  addAlongLine(walk, points, left | 0, out);
}

function blendRows({ width, height, texels }: Texture, y: number, left: number, count: number): void {
  const above = Math.floor(y);
  const down = (y - above) * ONE | 0;
  const last = width - 1;
  const upper = clampIndex(above, height) * width << 2;
  const lower = clampIndex(above + 1, height) * width << 2;
  for (let x = left, to = 0, end = left + count; x < end; x++, to += 4) {
    const column = (x < 0 ? 0 : x > last ? last : x) << 2;
    const p = upper + column | 0;
    const q = lower + column | 0;
    const r = texels[p];
    const g = texels[p | 1];
    const b = texels[p | 2];
    line[to] = r + (Math.imul(texels[q] - r, down) >> BITS);
    line[to | 1] = g + (Math.imul(texels[q | 1] - g, down) >> BITS);
    line[to | 2] = b + (Math.imul(texels[q | 2] - b, down) >> BITS);
    line[to | 3] = texels[p | 3] + (Math.imul(texels[q | 3] - texels[p | 3], down) >> BITS);
  }
}

function addAlongLine(walk: Walk, points: RowPoints, left: number, out: Float64Array): void {
  const u = (walk.u - 0.5) * ONE;
  const du = walk.du * ONE;
  const weight = walk.weight / FULL;
  const origin = left << BITS;
  for (
    let to = 0, column = points.first, step = points.step, end = points.count << 2;
    to < end;
    to += 4, column += step
  ) {
    const position = (Math.floor(u + du * column) | 0) - origin | 0;
    const across = position & ONE - 1;
    const p = position >> BITS << 2;
    const q = p + 4 | 0;
    const r = line[p];
    const g = line[p | 1];
    const b = line[p | 2];
    out[to] += weight * (r + (Math.imul(line[q] - r, across) >> BITS) | 0);
    out[to | 1] += weight * (g + (Math.imul(line[q | 1] - g, across) >> BITS) | 0);
    out[to | 2] += weight * (b + (Math.imul(line[q | 2] - b, across) >> BITS) | 0);
    out[to | 3] += weight * (line[p | 3] + (Math.imul(line[q | 3] - line[p | 3], across) >> BITS) | 0);
  }
}

function addTurned(texture: Texture, walk: Walk, points: RowPoints, out: Float64Array): void {
  const { width, height, texels } = texture;
  const weight = walk.weight / FULL;
  const stride = width << 2;
  const u = (walk.u - 0.5) * ONE;
  const v = (walk.v - 0.5) * ONE;
  const du = walk.du * ONE;
  const dv = walk.dv * ONE;
  const mostX = (width - 1) * ONE;
  const mostY = (height - 1) * ONE;
  for (
    let to = 0, column = points.first, step = points.step, end = points.count << 2;
    to < end;
    to += 4, column += step
  ) {
    const atU = u + du * column;
    const atV = v + dv * column;
    let x = 0;
    let y = 0;
    let right = 0;
    let below = 0;
    if (atU >= mostX) x = mostX;
    else if (atU > 0) {
      x = atU | 0;
      right = 4;
    }
    if (atV >= mostY) y = mostY;
    else if (atV > 0) {
      y = atV | 0;
      below = stride;
    }
    const across = x & ONE - 1;
    const down = y & ONE - 1;
    const p = Math.imul(y >> BITS, stride) + (x >> BITS << 2) | 0;
    const q = p + right | 0;
    const r = p + below | 0;
    const s = q + below | 0;
    out[to] += weight * between(texels[p], texels[q], texels[r], texels[s], across, down);
    out[to | 1] += weight * between(texels[p | 1], texels[q | 1], texels[r | 1], texels[s | 1], across, down);
    out[to | 2] += weight * between(texels[p | 2], texels[q | 2], texels[r | 2], texels[s | 2], across, down);
    out[to | 3] += weight * between(texels[p | 3], texels[q | 3], texels[r | 3], texels[s | 3], across, down);
  }
}

function between(p: number, q: number, r: number, s: number, across: number, down: number): number {
  const upper = p + (Math.imul(q - p, across) >> BITS) | 0;
  const lower = r + (Math.imul(s - r, across) >> BITS) | 0;
  return upper + (Math.imul(lower - upper, down) >> BITS) | 0;
}

/** Whether `readSplineRow` can take a walk. */
export function isLevel({ du, dv }: Walk, { step }: RowPoints): boolean {
  return dv === 0 && Math.abs(du) * step <= 2.5;
}

/** Writes readings of a quadratic B-spline. In a `gray` texture, all four channels are the same. */
export function readSplineRow(
  { width, height, texels }: Texture,
  gray: boolean,
  walk: Walk,
  points: RowPoints,
  out: Float64Array,
): void {
  const { u, v, du } = walk;
  const { first, count, step } = points;
  const start = u + du * first;
  const end = u + du * (first + (count - 1) * step);
  const left = Math.floor(Math.min(start, end)) - 1;
  const right = Math.floor(Math.max(start, end)) + 1;
  const y = Math.floor(v);
  const down = v - y;
  const toUpper = (1 - down) * (1 - down) / 2;
  const toLower = down * down / 2;
  const upper = clampIndex(y - 1, height) * width;
  const middle = clampIndex(y, height) * width;
  const lower = clampIndex(y + 1, height) * width;
  const channels = gray ? 1 : 4;
  for (let i = 0, to = 0; i <= right - left; i++) {
    const column = clampIndex(left + i, width);
    const p = upper + column << 2;
    const q = middle + column << 2;
    const r = lower + column << 2;
    for (let channel = 0; channel < channels; channel++) {
      const own = texels[q | channel];
      smoothLine[to++] = (own + toUpper * (texels[p | channel] - own) + toLower * (texels[r | channel] - own)) *
        (1 / FULL);
    }
  }
  if (gray) readGrayLine(walk, points, left | 0, out);
  else readSmoothLine(walk, points, left | 0, out);
}

function readGrayLine({ u, du }: Walk, { first, count, step }: RowPoints, left: number, out: Float64Array): void {
  for (let to = 0, column = first, end = count << 2; to < end; to += 4, column += step) {
    const position = u + du * column;
    const x = Math.floor(position);
    const across = position - x;
    const at = (x | 0) - left;
    const own = smoothLine[at];
    out[to] =
      out[to | 1] =
      out[to | 2] =
      out[to | 3] =
        own + (1 - across) * (1 - across) / 2 * (smoothLine[at - 1] - own) +
        across * across / 2 * (smoothLine[at + 1] - own);
  }
}

function readSmoothLine({ u, du }: Walk, { first, count, step }: RowPoints, left: number, out: Float64Array): void {
  for (let to = 0, column = first, end = count << 2; to < end; to += 4, column += step) {
    const position = u + du * column;
    const x = Math.floor(position);
    const across = position - x;
    const toLeft = (1 - across) * (1 - across) / 2;
    const toRight = across * across / 2;
    const q = (x | 0) - left << 2;
    const p = q - 4 | 0;
    const r = q + 4 | 0;
    const red = smoothLine[q];
    const green = smoothLine[q | 1];
    const blue = smoothLine[q | 2];
    const alpha = smoothLine[q | 3];
    out[to] = red + toLeft * (smoothLine[p] - red) + toRight * (smoothLine[r] - red);
    out[to | 1] = green + toLeft * (smoothLine[p | 1] - green) + toRight * (smoothLine[r | 1] - green);
    out[to | 2] = blue + toLeft * (smoothLine[p | 2] - blue) + toRight * (smoothLine[r | 2] - blue);
    out[to | 3] = alpha + toLeft * (smoothLine[p | 3] - alpha) + toRight * (smoothLine[r | 3] - alpha);
  }
}
