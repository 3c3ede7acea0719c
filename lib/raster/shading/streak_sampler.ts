/**
 * An opaque image in straight, steady motion. Its exposure is a box filter along the motion, so running sums of light
 * give it at one cost for any length.
 *
 * Lines run along the motion, one pixel a step on the major axis m. Line j passes through (m, j + slope × m), and a
 * pixel lies between two lines. Its space is the frame's columns and rows.
 */

import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, type Matrix, multiply, type Point } from "../../geometry/matrix.ts";
import { BAND_ROWS } from "../channels/tiles.ts";
import type { Transfer } from "../channels/transfer.ts";
import { expand, pixelOf, unpack } from "./packed_rows.ts";
import { MAX_ROW, type PlacedSampler, type RowPoints, type Sampler } from "./sampler.ts";
import { StreakLine } from "./streak_line.ts";

/** A block of rows is this many times as tall as the streak, so that its margins are a small part of the work. */
const BLOCK_TO_STREAK = 4;

const packed = new Int32Array(2 * MAX_ROW);
/** Two lines of packed points, from the block's first step on. */
let before = new Int32Array(0);
let after = new Int32Array(0);

/**
 * Between two texels, an image that is mixed in sRGB has less light than they have. At this share of the way, it lacks
 * just as much as it does on average.
 */
const AVERAGE_PHASE = 0.5 - Math.sqrt(1 / 12);

export class StreakSampler implements Sampler {
  readonly matrix: Matrix = IDENTITY;
  readonly prefiltered = true;
  readonly steepest = Infinity;
  readonly opaque = true;
  readonly packs = true;
  readonly #line: StreakLine;
  readonly #isLevel: boolean;
  readonly #slope: number;
  readonly #blockRows: number;
  /** RGBA pixels for the rows [#top, #bottom) of the region. */
  #block = new Int32Array(0);
  #top = 0;
  #bottom = 0;

  /** Only what lies within `shape`, a box in the image's space, is averaged. Only pixels of `region` may be read. */
  constructor(
    { sampler, placing }: PlacedSampler,
    [across, down]: Point,
    readonly shape: Box,
    readonly region: Box,
    transfer: Transfer,
  ) {
    const isLevel = this.#isLevel = Math.abs(across) >= Math.abs(down);
    const slope = this.#slope = isLevel ? down / across : across / down;
    const length = Math.abs(isLevel ? across : down);
    const startingAt = (start: number): Matrix =>
      multiply(placing, isLevel ? [1, slope, 0, 1, start, slope * start] : [slope, 1, 1, 0, slope * start, start]);
    const lead = leadOf(startingAt(0.5 - length / 2));
    this.#line = new StreakLine({ sampler, placing: startingAt(0.5 - length / 2 - lead) }, lead, length, transfer);
    this.#blockRows = BAND_ROWS * Math.max(1, Math.ceil(BLOCK_TO_STREAK * Math.abs(down) / BAND_ROWS));
  }

  read(column: number, row: number, rgba: Float64Array): void {
    const from = this.#find(column | 0, row | 0);
    expand(this.#block, from, 1, packed);
    unpack(packed, 1, rgba);
  }

  readRow(placing: Matrix, points: RowPoints, out: Float64Array): void {
    this.readPacked(placing, points, packed);
    unpack(packed, points.count, out);
  }

  readPacked(_placing: Matrix, { row, first, count }: RowPoints, out: Int32Array): void {
    const from = this.#find(first, row);
    expand(this.#block, from, count, out);
  }

  readPixels(_placing: Matrix, { row, first, count }: RowPoints, pixels: Int32Array, at: number): void {
    const from = this.#find(first, row);
    pixels.set(this.#block.subarray(from, from + count), at);
  }

  variation(): number {
    return 1;
  }

  #find(column: number, row: number): number {
    if (row < this.#top || row >= this.#bottom) this.#drawBlock(row - row % BAND_ROWS);
    return (row - this.#top) * (this.region.right - this.region.left) + column - this.region.left;
  }

  #drawBlock(firstRow: number): void {
    const { left, right } = this.region;
    const slope = this.#slope;
    const top = this.#top = Math.max(firstRow, this.region.top);
    const bottom = this.#bottom = Math.min(firstRow + this.#blockRows, this.region.bottom);
    const size = (right - left) * (bottom - top);
    if (this.#block.length < size) this.#block = new Int32Array(size);
    const [firstM, endM, firstN, endN] = this.#isLevel ? [left, right, top, bottom] : [top, bottom, left, right];
    const [perM, perN] = this.#isLevel ? [1, right - left] : [right - left, 1];
    if (slope === 0) {
      for (let n = firstN; n < endN; n++) {
        this.#line.into(this.#block, (n - firstN) * perN, perM).average(n, firstM, endM, this.#spanOf(n));
      }
      return;
    }
    if (after.length < 2 * (endM - firstM)) [before, after] = [0, 1].map(() => new Int32Array(2 * (endM - firstM)));
    const rises = [slope * firstM, slope * (endM - 1)].map(Math.ceil);
    for (let line = firstN - Math.max(...rises); line <= endN - Math.min(...rises); line++) {
      const ends = [(firstN - 2 - line) / slope, (endN - line) / slope];
      const first = Math.max(firstM, Math.floor(Math.min(...ends))) | 0;
      const end = Math.min(endM, Math.ceil(Math.max(...ends)) + 1) | 0;
      if (first >= end) continue;
      [before, after] = [after, before];
      this.#line.into(after, 2 * (first - firstM), 0).average(line, first, end, this.#spanOf(line));
      this.#blendLines(line - 1 - firstN, firstM, first, end, endN - firstN, perM, perN);
    }
  }

  /** The positions between which a line is inside the shape. One that misses it only passes the shape's border. */
  #spanOf(line: number): [number, number] {
    const [du, dv, c, d, e, f] = this.#line.lines.placing;
    const { left, top, right, bottom } = this.shape;
    let least = -Infinity;
    let most = Infinity;
    for (const [rate, at, low, high] of [[du, c * line + e, left, right], [dv, d * line + f, top, bottom]]) {
      if (Math.abs(rate) * this.#line.length < 0.02 * (Math.abs(du) + Math.abs(dv))) continue;
      least = Math.max(least, Math.min((low - at) / rate, (high - at) / rate) + 0.5);
      most = Math.min(most, Math.max((low - at) / rate, (high - at) / rate) + 0.5);
    }
    return least < most ? [least, most] : [(least + most) / 2, (least + most) / 2];
  }

  /** Fills the pixels between `before` and `after`. The line of `before` is counted from the block's side. */
  #blendLines(
    line: number,
    firstM: number,
    first: number,
    end: number,
    countN: number,
    perM: number,
    perN: number,
  ): void {
    const block = this.#block;
    const slope = this.#slope;
    const one = before;
    const other = after;
    for (let m = first; m < end; m++) {
      const rise = Math.ceil(slope * m);
      const n = line + rise | 0;
      const at = m - firstM << 1;
      const share = (rise - slope * m) * 256 | 0;
      if (n < 0 || n >= countN) continue;
      const red = between(one[at] & 0xffff, other[at] & 0xffff, share);
      const blue = between(one[at] >>> 16, other[at] >>> 16, share);
      block[Math.imul(m - firstM, perM) + Math.imul(n, perN) | 0] = pixelOf(
        red | blue << 16,
        between(one[at | 1], other[at | 1], share),
      );
    }
  }
}

function between(one: number, other: number, share: number): number {
  return one + (Math.imul(other - one, share) >> 8) | 0;
}

/** How far back to begin a line whose steps are whole texels, so that they fall at the average phase. */
function leadOf([du, dv, , , u, v]: Matrix): number {
  const [rate, start, drift] = Math.abs(du) > Math.abs(dv) ? [du, u, dv] : [dv, v, du];
  if (Math.abs(drift) > 1e-6 || Math.abs(Math.abs(rate) - 1) > 1e-6) return 0;
  const lead = Math.sign(rate) * (start - 0.5 - AVERAGE_PHASE);
  return lead - Math.floor(lead);
}
