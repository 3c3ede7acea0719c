/**
 * An opaque image in straight, steady motion. Its exposure is a box filter along the motion, so running sums of light
 * give it at one cost for any length.
 *
 * Lines run along the motion, one pixel a step on the major axis m. Line j passes through (m, j + slope × m), and a
 * pixel lies between two lines. Its space is the frame's columns and rows.
 */

import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, type Matrix, multiply, type Point } from "../../geometry/matrix.ts";
import { BAND_ROWS } from "../engine.ts";
import type { Transfer } from "../transfer.ts";
import { toPixels, unpack } from "./packed_rows.ts";
import { MAX_ROW, type PlacedSampler, type RowPoints, type Sampler } from "./sampler.ts";
import { StreakLine } from "./streak_line.ts";

/** A block of rows is this many times as tall as the streak, so that its margins are a small part of the work. */
const BLOCK_TO_STREAK = 4;

const packed = new Int32Array(2 * MAX_ROW);
/** A packed point for each step of a line: the mean of the streak there. */
let means = new Int32Array(0);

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
  /** Packed points for the rows [#top, #bottom) of the region. */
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
    // Steps are shifted along their line, so that the streak of pixel m begins just where step m does.
    const back = 0.5 - length / 2;
    const toFrame: Matrix = isLevel ? [1, slope, 0, 1, back, slope * back] : [slope, 1, 1, 0, slope * back, back];
    this.#line = new StreakLine({ sampler, placing: multiply(placing, toFrame) }, length, transfer);
    this.#blockRows = BAND_ROWS * Math.max(1, Math.ceil(BLOCK_TO_STREAK * Math.abs(down) / BAND_ROWS));
  }

  read(column: number, row: number, rgba: Float64Array): void {
    const at = this.#find(column | 0, row | 0);
    packed[0] = this.#block[at];
    packed[1] = this.#block[at + 1];
    unpack(packed, 1, rgba);
  }

  readRow(placing: Matrix, points: RowPoints, out: Float64Array): void {
    this.readPacked(placing, points, packed);
    unpack(packed, points.count, out);
  }

  readPacked(_placing: Matrix, { row, first, count }: RowPoints, out: Int32Array): void {
    const at = this.#find(first, row);
    out.set(this.#block.subarray(at, at + 2 * count));
  }

  readPixels(_placing: Matrix, { row, first, count }: RowPoints, pixels: Int32Array, at: number): void {
    const from = this.#find(first, row);
    toPixels(this.#block, from, count, pixels, at);
  }

  variation(): number {
    return 1;
  }

  #find(column: number, row: number): number {
    if (row < this.#top || row >= this.#bottom) this.#drawBlock(row - row % BAND_ROWS);
    return 2 * ((row - this.#top) * (this.region.right - this.region.left) + column - this.region.left);
  }

  #drawBlock(firstRow: number): void {
    const { left, right } = this.region, slope = this.#slope;
    const top = this.#top = Math.max(firstRow, this.region.top);
    const bottom = this.#bottom = Math.min(firstRow + this.#blockRows, this.region.bottom);
    const size = 2 * (right - left) * (bottom - top);
    if (this.#block.length < size) this.#block = new Int32Array(size);
    const [firstM, endM, firstN, endN] = this.#isLevel ? [left, right, top, bottom] : [top, bottom, left, right];
    const rises = [slope * firstM, slope * (endM - 1)].map(Math.ceil), lastLine = endN - Math.min(...rises);
    for (let line = firstN - Math.max(...rises); line < lastLine + Number(slope !== 0); line++) {
      const ends = slope === 0 ? [firstM, endM] : [(firstN - 1 - line) / slope, (endN - line) / slope];
      const first = Math.max(firstM, Math.floor(Math.min(...ends))) | 0;
      const end = Math.min(endM, Math.ceil(Math.max(...ends)) + 1) | 0;
      if (first >= end) continue;
      if (slope === 0 && this.#isLevel) {
        this.#line.average(line, first, end, this.#spanOf(line), this.#block, 2 * (line - top) * (right - left));
        continue;
      }
      if (means.length < 2 * (end - first)) means = new Int32Array(4 * (end - first));
      this.#line.average(line, first, end, this.#spanOf(line), means, 0);
      this.#store(line, first, end, firstN, endN);
    }
  }

  /** The positions between which a line is inside the shape. One that misses it only passes the shape's border. */
  #spanOf(line: number): [number, number] {
    const [du, dv, c, d, e, f] = this.#line.lines.placing, { left, top, right, bottom } = this.shape;
    let least = -Infinity, most = Infinity;
    for (const [rate, at, low, high] of [[du, c * line + e, left, right], [dv, d * line + f, top, bottom]]) {
      if (Math.abs(rate) * this.#line.length < 0.02 * (Math.abs(du) + Math.abs(dv))) continue;
      least = Math.max(least, Math.min((low - at) / rate, (high - at) / rate) + 0.5);
      most = Math.min(most, Math.max((low - at) / rate, (high - at) / rate) + 0.5);
    }
    return least < most ? [least, most] : [(least + most) / 2, (least + most) / 2];
  }

  /** Gives a line to the pixels just after it, and blends it into those just before it. */
  #store(line: number, first: number, end: number, firstN: number, endN: number): void {
    const block = this.#block, slope = this.#slope, { left, right } = this.region, stride = 2 * (right - left);
    const perM = this.#isLevel ? 2 : stride, perN = this.#isLevel ? stride : 2, origin = this.#top * stride + 2 * left;
    const values = means;
    for (let m = first, from = 0; m < end; m++, from += 2) {
      const rise = Math.ceil(slope * m), n = line + rise | 0, to = Math.imul(m, perM) + Math.imul(n, perN) - origin | 0;
      const redBlue = values[from], green = values[from | 1];
      if (n >= firstN && n < endN) {
        block[to] = redBlue;
        block[to | 1] = green;
      }
      if (n <= firstN || n > endN) continue;
      const share = (rise - slope * m) * 32768 | 0, before = to - perN | 0, other = block[before];
      block[before] = other + (Math.imul((redBlue & 0xffff) - (other & 0xffff), share) >> 15) +
        (Math.imul((redBlue >>> 16) - (other >>> 16), share) >> 15 << 16);
      block[before | 1] += Math.imul(green - block[before | 1], share) >> 15;
    }
  }
}
