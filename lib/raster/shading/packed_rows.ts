/**
 * The loops for opaque images, in packed integers. A point is two words: red and blue in the halves of the first, and
 * green in the second, each as 256 times its level. One multiplication then serves two channels.
 */

import { MAX_ROW, type RowPoints } from "./sampler.ts";
import { clampIndex, type Texture } from "./texture.ts";
import type { Walk } from "./texture_rows.ts";

/** Rows are blended with weights out of 256 and cut to 10 bits, which leaves 6 bits for the weights along a row. */
const PAIR = 0x00ff00ff, TEN_BITS = 0x03ff03ff;
/** Halves round up in one of two levels and down in the other, so that their sum cannot pass white. */
const HALF_UP = 0x00200020, HALF_DOWN = 0x001f001f;

const LINE_TEXELS = 3 * MAX_ROW;
const fineLine = new Int32Array(2 * LINE_TEXELS), coarseLine = new Int32Array(2 * LINE_TEXELS);

/** Positions beyond this would overflow. They are all in the border anyway. */
const FAR = 1 << 20;

/** Writes bilinear readings of `fine`, mixed by `mix` with those of its reduction `coarse`. */
export function readPackedRow(
  fine: Texture,
  coarse: Texture,
  mix: number,
  walk: Walk,
  points: RowPoints,
  out: Int32Array,
): void {
  const share = 256 * mix + 0.5 | 0, { first, count, step } = points, { u, v, du, dv } = walk;
  const least = u + du * (du < 0 ? first + (count - 1) * step : first), span = Math.abs(du) * (count - 1) * step;
  if (dv !== 0 || Math.abs(du) * step > 2.5 || !(Math.abs(least) < FAR)) {
    out.fill(0, 0, 2 * count);
    addTurned(fine, walk, 1, 256 - share, HALF_UP, points, out);
    if (share > 0) addTurned(coarse, walk, 0.5, share, HALF_DOWN, points, out);
    return;
  }
  const left = Math.floor(least / 2 - 1) << 1, length = (span | 0) + 8;
  blendRows(fine, v, left, length, 256 - share, HALF_UP, fineLine);
  if (share === 0) return readLine(walk, points, left, out);
  blendRows(coarse, v / 2, left >> 1, (length >> 1) + 2, share, HALF_DOWN, coarseLine);
  readBothLines(walk, points, left, out);
}

function blendRows(
  texture: Texture,
  v: number,
  left: number,
  count: number,
  weight: number,
  half: number,
  line: Int32Array,
): void {
  const { width, height } = texture, words = texture.words!, above = Math.floor(v - 0.5), last = width - 1 | 0;
  const toLower = weight * (v - 0.5 - above) + 0.5 | 0, toUpper = weight - toLower | 0;
  const upper = Math.imul(clampIndex(above, height), width), lower = Math.imul(clampIndex(above + 1, height), width);
  for (let x = left | 0, to = 0, end = count << 1; to < end; x = x + 1 | 0, to = to + 2 | 0) {
    const column = x < 0 ? 0 : x > last ? last : x, p = words[upper + column | 0], q = words[lower + column | 0];
    line[to] = Math.imul(p & PAIR, toUpper) + Math.imul(q & PAIR, toLower) + half >> 6 & TEN_BITS;
    line[to | 1] = Math.imul(p >> 8 & 255, toUpper) + Math.imul(q >> 8 & 255, toLower) + half >> 6 & 1023;
  }
}

/** Positions count 64ths of a texel. They are made positive by a whole number, which leaves their rounding alone. */
const OFFSET = 128 * FAR;

function readLine(walk: Walk, { first, count, step }: RowPoints, left: number, out: Int32Array): void {
  const u = 64 * (walk.u - 0.5) + 0.5 + OFFSET, du = 64 * walk.du, origin = OFFSET + (left << 6) | 0;
  for (let to = 0, column = first | 0, end = count << 1; to < end; to = to + 2 | 0, column = column + step | 0) {
    const position = (u + du * column | 0) - origin | 0, across = position & 63, p = position >> 6 << 1;
    const redBlue = fineLine[p], green = fineLine[p | 1];
    out[to] = (redBlue << 6) + Math.imul(fineLine[p + 2 | 0] - redBlue | 0, across);
    out[to | 1] = (green << 6) + Math.imul(fineLine[p + 3 | 0] - green | 0, across);
  }
}

function readBothLines(walk: Walk, { first, count, step }: RowPoints, left: number, out: Int32Array): void {
  const u = 64 * (walk.u - 0.5) + 0.5 + OFFSET, du = 64 * walk.du, origin = OFFSET + (left << 6) | 0;
  for (let to = 0, column = first | 0, end = count << 1; to < end; to = to + 2 | 0, column = column + step | 0) {
    const position = (u + du * column | 0) - origin | 0, across = position & 63, p = position >> 6 << 1;
    const halved = position - 32 >> 1, along = halved & 63, q = halved >> 6 << 1;
    const redBlue = fineLine[p],
      green = fineLine[p | 1],
      coarseRedBlue = coarseLine[q],
      coarseGreen = coarseLine[q | 1];
    out[to] = ((redBlue + coarseRedBlue << 6) + Math.imul(fineLine[p + 2 | 0] - redBlue | 0, across) | 0) +
      Math.imul(coarseLine[q + 2 | 0] - coarseRedBlue | 0, along);
    out[to | 1] = ((green + coarseGreen << 6) + Math.imul(fineLine[p + 3 | 0] - green | 0, across) | 0) +
      Math.imul(coarseLine[q + 3 | 0] - coarseGreen | 0, along);
  }
}

function addTurned(
  texture: Texture,
  walk: Walk,
  scale: number,
  weight: number,
  half: number,
  points: RowPoints,
  out: Int32Array,
): void {
  const { width, height } = texture, words = texture.words!, { first, count, step } = points;
  const u = 64 * (scale * walk.u - 0.5) + 0.5, du = 64 * scale * walk.du, mostX = width - 1 << 6;
  const v = 256 * (scale * walk.v - 0.5) + 0.5, dv = 256 * scale * walk.dv, mostY = height - 1 << 8;
  for (let to = 0, column = first | 0, end = count << 1; to < end; to = to + 2 | 0, column = column + step | 0) {
    const atU = u + du * column, atV = v + dv * column;
    const x = atU >= mostX ? mostX : atU > 0 ? atU | 0 : 0, y = atV >= mostY ? mostY : atV > 0 ? atV | 0 : 0;
    // At the last texel the weight of the next is 0, so any texel will do for it.
    const right = x - mostX >>> 31, upper = Math.imul(y >> 8, width) + (x >> 6) | 0;
    const lower = upper + (y - mostY >> 31 & width) | 0;
    const p = words[upper], q = words[upper + right | 0], r = words[lower], s = words[lower + right | 0];
    const toLower = Math.imul(y & 255, weight) + 128 >> 8, toUpper = weight - toLower | 0, across = x & 63;
    const redBlue = Math.imul(p & PAIR, toUpper) + Math.imul(r & PAIR, toLower) + half >> 6 & TEN_BITS;
    const nextRedBlue = Math.imul(q & PAIR, toUpper) + Math.imul(s & PAIR, toLower) + half >> 6 & TEN_BITS;
    const greens =
      Math.imul(p >> 8 & 255 | (q & 0xff00) << 8, toUpper) + Math.imul(r >> 8 & 255 | (s & 0xff00) << 8, toLower) +
            half >> 6 & TEN_BITS;
    out[to] += (redBlue << 6) + Math.imul(nextRedBlue - redBlue | 0, across) | 0;
    out[to | 1] += ((greens & 1023) << 6) + Math.imul((greens >> 16) - (greens & 1023) | 0, across) | 0;
  }
}

const WHITE = 255 << 8;

/** Writes `count` packed points as four numbers each. */
export function unpack(packed: Int32Array, count: number, out: Float64Array): void {
  for (let from = 0, to = 0, end = count << 2; to < end; from = from + 2 | 0, to = to + 4 | 0) {
    const redBlue = packed[from];
    out[to] = (redBlue & 0xffff) * (1 / WHITE);
    out[to | 1] = packed[from | 1] * (1 / WHITE);
    out[to | 2] = (redBlue >>> 16) * (1 / WHITE);
    out[to | 3] = 1;
  }
}
