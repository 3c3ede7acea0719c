/**
 * The loops for opaque images, in packed integers. A point is two words: red and blue in the halves of the first, and
 * green in the second, each as 256 times its level. One multiplication then serves two channels.
 */

import { clampIndex, type Texture } from "../list/texture.ts";
import { RowPoints } from "./sampler.ts";
import type { Walk } from "./texture_rows.ts";

/** Rows are blended with weights out of 256. Red and blue are then cut to 10 bits, to leave 6 for weights along a row. */
const PAIR = 0x00ff00ff;
const TEN_BITS = 0x03ff03ff;
/** Halves round up in one of two levels and down in the other, so that their sum cannot pass white. */
const HALF_UP = 0x00200020;
const HALF_DOWN = 0x001f001f;
/** As the plate rounds. */
const ROUNDING = 0x88;

/** The blended rows of both levels, two words a texel. Indices are masked, which spares V8 its checks of them. */
const lines = new Int32Array(4096);
const COARSE = 2048;
/** In texels: how much of a row is read at once, and the gap between points beyond which blending all of it is a waste. */
const PIECE = 1000;
const WIDEST_GAP = 2.5;
/** Positions along a line have this many bits after the point. They are exact, wherever a row is begun. */
const FRACTION = 20;
const ONE = 1 << FRACTION;

const turned = new Int32Array(2 * PIECE);
const piece = new RowPoints();

/** An opaque image between two of its levels, and where readings of it go. */
export class PackedReading {
  out: Int32Array = turned;
  at = 0;
  /** Whether to write finished RGBA pixels instead of packed points. */
  asPixels = false;
  /** Out of 256. */
  readonly share: number;

  /** `coarse` is the reduction of `fine`, and counts for `mix`. */
  constructor(readonly fine: Texture, readonly coarse: Texture, mix: number) {
    this.share = Math.round(256 * mix);
  }

  into(out: Int32Array, at: number, asPixels: boolean): this {
    this.out = out;
    this.at = at;
    this.asPixels = asPixels;
    return this;
  }

  /** The walk is over `fine`. There may be any number of points. */
  read(walk: Walk, points: RowPoints): void {
    const { row, first, count, step } = points;
    const gap = Math.abs(walk.du) * step;
    const isLevel = walk.dv === 0 && gap <= WIDEST_GAP && Math.abs(walk.u) < ONE;
    const most = isLevel && gap > 1 ? PIECE / gap | 0 : PIECE;
    for (let done = 0; done < count; done += most) {
      piece.set(row, first + done * step, Math.min(most, count - done), step);
      if (isLevel) this.#readLevel(walk, piece);
      else this.#readTurned(walk, piece);
      this.at += this.asPixels ? most : 2 * most;
    }
  }

  #readLevel({ u, v, du }: Walk, { first, count, step }: RowPoints): void {
    const { share } = this;
    const perColumn = Math.round(du * ONE);
    const gap = perColumn * step;
    const start = Math.round((u - 0.5 + 1 / 128) * ONE) + perColumn * first;
    const end = start + gap * (count - 1);
    const left = Math.floor(Math.min(start, end) / ONE / 2 - 0.5) << 1;
    const length = (Math.abs(end - start) >> FRACTION) + 6;
    blendRows(this.fine, v, left, length, 256 - share, HALF_UP, 0);
    if (share > 0) blendRows(this.coarse, v / 2, left >> 1, (length >> 1) + 2, share, HALF_DOWN, COARSE);
    (this.asPixels ? readLinesAsPixels : readLines)(start - left * ONE | 0, gap | 0, count, share > 0, this);
  }

  #readTurned(walk: Walk, points: RowPoints): void {
    const { share, out, at } = this;
    const { count } = points;
    turned.fill(0, 0, 2 * count);
    addTurned(this.fine, walk, 1, 256 - share, HALF_UP, points);
    if (share > 0) addTurned(this.coarse, walk, 0.5, share, HALF_DOWN, points);
    if (this.asPixels) toPixels(turned, 0, count, out, at);
    else for (let i = 0; i < 2 * count; i++) out[at + i] = turned[i];
  }
}

function blendRows(
  texture: Texture,
  v: number,
  left: number,
  count: number,
  weight: number,
  half: number,
  at: number,
): void {
  const { width, height } = texture;
  const words = texture.words!;
  const above = Math.floor(v - 0.5);
  const last = width - 1 | 0;
  const toLower = weight * (v - 0.5 - above) + 0.5 | 0;
  const toUpper = weight - toLower | 0;
  const upper = Math.imul(clampIndex(above, height), width);
  const lower = Math.imul(clampIndex(above + 1, height), width);
  const first = Math.min(last, Math.max(0, left)) | 0;
  const end = Math.max(first + 1, Math.min(width, left + count)) | 0;
  const start = at + (Math.max(0, Math.min(count - 1, first - left)) << 1) | 0;
  const gap = lower - upper | 0;
  let to = start;
  for (let from = upper + first | 0, stop = upper + end | 0; from < stop; from = from + 1 | 0, to = to + 2 | 0) {
    const p = words[from];
    const q = words[from + gap | 0];
    lines[to & 4094] = Math.imul(p & PAIR, toUpper) + Math.imul(q & PAIR, toLower) + half >> 6 & TEN_BITS;
    lines[to & 4094 | 1] = Math.imul(p & 0xff00, toUpper) + Math.imul(q & 0xff00, toLower);
  }
  // The border texels go on for ever.
  for (let i = start - 1; i >= at; i--) lines[i] = lines[i + 2];
  for (; to < at + 2 * count; to++) lines[to] = lines[to - 2];
}

function readLines(start: number, gap: number, count: number, both: boolean, { out, at }: PackedReading): void {
  for (
    let to = at | 0, end = at + 2 * count | 0, place = start | 0;
    to < end;
    to = to + 2 | 0, place = place + gap | 0
  ) {
    const position = place >> FRACTION - 6;
    const p = position >> 5 & 2046;
    const halved = position - 32 >> 1;
    const q = halved >> 5 & 1022 | COARSE;
    out[to] = both ? between(p, position) + between(q, halved) : between(p, position);
    out[to | 1] = (both ? between(p | 1, position) + between(q | 1, halved) : between(p | 1, position)) >> 14;
  }
}

function readLinesAsPixels(start: number, gap: number, count: number, both: boolean, { out, at }: PackedReading): void {
  const end = at + count | 0;
  for (let to = at | 0, place = start | 0; !both && to < end; to = to + 1 | 0, place = place + gap | 0) {
    const position = place >> FRACTION - 6;
    const p = position >> 5 & 2046;
    out[to] = pixelOf(between(p, position), between(p | 1, position) >> 14);
  }
  for (let to = both ? at | 0 : end, place = start | 0; to < end; to = to + 1 | 0, place = place + gap | 0) {
    const position = place >> FRACTION - 6;
    const p = position >> 5 & 2046;
    const halved = position - 32 >> 1;
    const q = halved >> 5 & 1022 | COARSE;
    out[to] = pixelOf(
      between(p, position) + between(q, halved) | 0,
      between(p | 1, position) + between(q | 1, halved) >> 14,
    );
  }
}

/** Between a word of the lines and the same word of the next texel. `position` counts 64ths of a texel. */
const between = (at: number, position: number): number =>
  (lines[at] << 6) + Math.imul(lines[at + 2] - lines[at] | 0, position & 63) | 0;

export const pixelOf = (redBlue: number, green: number): number =>
  redBlue + (ROUNDING << 16 | ROUNDING) >> 8 & PAIR | green + ROUNDING & 0xff00 | 255 << 24;

/** Writes `count` packed points, from `packed[from]` on, as RGBA pixels. */
export function toPixels(packed: Int32Array, from: number, count: number, pixels: Int32Array, at: number): void {
  for (let i = from | 0, to = at | 0, end = at + count | 0; to < end; i = i + 2 | 0, to = to + 1 | 0) {
    pixels[to] = pixelOf(packed[i], packed[i | 1]);
  }
}

function addTurned(
  texture: Texture,
  walk: Walk,
  scale: number,
  weight: number,
  half: number,
  points: RowPoints,
): void {
  const { width, height } = texture;
  const words = texture.words!;
  const { first, count, step } = points;
  const u = 64 * (scale * walk.u - 0.5) + 0.5;
  const du = 64 * scale * walk.du;
  const mostX = width - 1 << 6;
  const v = 256 * (scale * walk.v - 0.5) + 0.5;
  const dv = 256 * scale * walk.dv;
  const mostY = height - 1 << 8;
  for (let to = 0, column = first | 0, end = count << 1; to < end; to = to + 2 | 0, column = column + step | 0) {
    const atU = u + du * column;
    const atV = v + dv * column;
    const x = atU >= mostX ? mostX : atU > 0 ? atU | 0 : 0;
    const y = atV >= mostY ? mostY : atV > 0 ? atV | 0 : 0;
    // At the last texel the weight of the next is 0, so any texel will do for it.
    const right = x - mostX >>> 31;
    const upper = Math.imul(y >> 8, width) + (x >> 6) | 0;
    const lower = upper + (y - mostY >> 31 & width) | 0;
    const p = words[upper];
    const q = words[upper + right | 0];
    const r = words[lower];
    const s = words[lower + right | 0];
    const toLower = Math.imul(y & 255, weight) + 128 >> 8;
    const toUpper = weight - toLower | 0;
    const across = x & 63;
    const redBlue = Math.imul(p & PAIR, toUpper) + Math.imul(r & PAIR, toLower) + half >> 6 & TEN_BITS;
    const nextRedBlue = Math.imul(q & PAIR, toUpper) + Math.imul(s & PAIR, toLower) + half >> 6 & TEN_BITS;
    const greens =
      Math.imul(p >> 8 & 255 | (q & 0xff00) << 8, toUpper) + Math.imul(r >> 8 & 255 | (s & 0xff00) << 8, toLower) +
            half >> 6 & TEN_BITS;
    turned[to] += (redBlue << 6) + Math.imul(nextRedBlue - redBlue | 0, across) | 0;
    turned[to | 1] += ((greens & 1023) << 6) + Math.imul((greens >> 16) - (greens & 1023) | 0, across) | 0;
  }
}

/** Writes `count` RGBA pixels, from `pixels[from]` on, as packed points. */
export function expand(pixels: Int32Array, from: number, count: number, packed: Int32Array): void {
  for (let i = 0; i < count; i++) {
    packed[i << 1] = (pixels[from + i] & PAIR) << 8;
    packed[i << 1 | 1] = pixels[from + i] & 0xff00;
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
