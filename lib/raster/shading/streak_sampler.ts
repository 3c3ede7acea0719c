/**
 * An opaque image in straight, steady motion. Its exposure is a box filter along the motion, so running sums of light
 * give it at one cost for any length. The sums are whole numbers, so it does not matter where a line starts.
 *
 * Lines run along the motion, one pixel a step on the major axis m. Line j passes through (m, j + slope × m), and a
 * pixel lies between two lines. Its space is the frame's columns and rows.
 */

import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, type Matrix, multiply, type Point } from "../../geometry/matrix.ts";
import { BAND_ROWS } from "../engine.ts";
import type { Transfer } from "../transfer.ts";
import { unpack } from "./packed_rows.ts";
import { MAX_ROW, type PlacedSampler, RowPoints, type Sampler } from "./sampler.ts";

/** A block of rows is this many times as tall as the streak, so that its margins are a small part of the work. */
const BLOCK_TO_STREAK = 4;

const packed = new Int32Array(2 * MAX_ROW), points = new RowPoints();
/** Three numbers for each step of a line: the sums of all light before it. They wrap, but differences do not. */
let sums = new Int32Array(0);
/** A packed point for each step of a line: the mean of the streak there. */
let means = new Int32Array(0);

export class StreakSampler implements Sampler {
  readonly matrix: Matrix = IDENTITY;
  readonly prefiltered = true;
  readonly steepest = Infinity;
  readonly opaque = true;
  readonly packs = true;
  readonly #lines: PlacedSampler;
  readonly #isLevel: boolean;
  readonly #slope: number;
  /** In steps. */
  readonly #length: number;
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
    readonly transfer: Transfer,
  ) {
    const isLevel = this.#isLevel = Math.abs(across) >= Math.abs(down);
    const slope = this.#slope = isLevel ? down / across : across / down;
    this.#length = Math.abs(isLevel ? across : down);
    // Steps are shifted along their line, so that the streak of pixel m begins just where step m does.
    const back = 0.5 - this.#length / 2;
    const toFrame: Matrix = isLevel ? [1, slope, 0, 1, back, slope * back] : [slope, 1, 1, 0, slope * back, back];
    this.#lines = { sampler, placing: multiply(placing, toFrame) };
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
      this.#average(line, first, end);
      this.#store(line, first, end, firstN, endN);
    }
  }

  /** Fills `means` for the steps [first, end) of a line. Step m spans the positions from m to m + 1. */
  #average(line: number, first: number, end: number): void {
    const length = this.#length, [least, most] = this.#spanOf(line), { steps } = this.transfer;
    const within = (position: number): number => Math.min(most, Math.max(least, position));
    const origin = Math.floor(within(first)), stop = Math.floor(within(end + length)) + 2;
    this.#sum(line, origin, stop);
    if (means.length < 2 * (end - first)) means = new Int32Array(4 * (end - first));
    const inner = Math.min(end, Math.max(first, Math.ceil(least))) | 0;
    const outer = Math.max(inner, Math.min(end, Math.floor(most - length) + 1)) | 0;
    for (let m = first; m < end; m++) {
      if (m === inner && inner < outer) m = outer - 1;
      else averageBetween(within(m), within(m + length), origin, steps, 2 * (m - first));
    }
    averageWholeStreaks(inner - origin | 0, outer - inner | 0, length, steps, 2 * (inner - first) | 0);
  }

  /** The positions between which a line is inside the shape. One that misses it only passes the shape's border. */
  #spanOf(line: number): [number, number] {
    const [du, dv, c, d, e, f] = this.#lines.placing, { left, top, right, bottom } = this.shape;
    let least = -Infinity, most = Infinity;
    for (const [rate, at, low, high] of [[du, c * line + e, left, right], [dv, d * line + f, top, bottom]]) {
      if (Math.abs(rate) * this.#length < 0.02 * (Math.abs(du) + Math.abs(dv))) continue;
      least = Math.max(least, Math.min((low - at) / rate, (high - at) / rate) + 0.5);
      most = Math.min(most, Math.max((low - at) / rate, (high - at) / rate) + 0.5);
    }
    return least < most ? [least, most] : [(least + most) / 2, (least + most) / 2];
  }

  #sum(line: number, origin: number, stop: number): void {
    if (sums.length < 3 * (stop - origin + 1)) sums = new Int32Array(6 * (stop - origin + 1));
    for (let m = origin; m < stop; m += MAX_ROW) {
      const count = Math.min(MAX_ROW, stop - m) | 0;
      this.#lines.sampler.readPacked!(this.#lines.placing, points.set(line, m | 0, count, 1), packed);
      accumulate(this.transfer.encode, count, 3 * (m - origin) | 0);
    }
  }

  /** Gives a line to the pixels just after it, and blends it into those just before it. */
  #store(line: number, first: number, end: number, firstN: number, endN: number): void {
    const block = this.#block, slope = this.#slope, { left, right } = this.region, stride = 2 * (right - left);
    const perM = this.#isLevel ? 2 : stride, perN = this.#isLevel ? stride : 2, origin = this.#top * stride + 2 * left;
    const values = means.subarray(0, 2 * (end - first));
    if (slope === 0 && this.#isLevel) return block.set(values, line * stride + 2 * first - origin);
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

/** A step of the transfer tables is 16 units of a packed channel. */
function accumulate(encode: Uint16Array, count: number, at: number): void {
  const totals = sums;
  let r = totals[at], g = totals[at + 1], b = totals[at + 2];
  for (let from = 0, to = at + 3 | 0, end = count << 1; from < end; from = from + 2 | 0, to = to + 3 | 0) {
    const redBlue = packed[from] + 0x00080008 | 0;
    totals[to] = r = r + encode[redBlue >> 4 & 0xfff] | 0;
    totals[to + 1 | 0] = g = g + encode[packed[from | 1] + 8 >> 4] | 0;
    totals[to + 2 | 0] = b = b + encode[redBlue >>> 20] | 0;
  }
}

/** The mean between two positions, which may be the same. */
function averageBetween(from: number, to: number, origin: number, steps: Uint16Array, at: number): void {
  const one = Math.floor(from), other = Math.floor(to);
  const meanOf = (channel: number): number => {
    const p = 3 * (one - origin) + channel, q = 3 * (other - origin) + channel;
    const firstStep = sums[p + 3] - sums[p] | 0, lastStep = sums[q + 3] - sums[q] | 0;
    const total = (sums[q] - sums[p] >>> 0) + (to - other) * lastStep - (from - one) * firstStep;
    return steps[to - from < 1e-3 ? firstStep : total / (to - from) + 0.5 | 0];
  };
  means[at] = meanOf(0) << 4 | meanOf(2) << 20;
  means[at + 1] = meanOf(1) << 4;
}

/** The same for `count` streaks of full length, of which the first begins at step `first` of the sums. */
function averageWholeStreaks(first: number, count: number, length: number, steps: Uint16Array, at: number): void {
  const totals = sums, out = means, whole = length | 0, span = 3 * whole | 0;
  const part = (length - whole) * 256 | 0, share = 1 / (whole + part / 256);
  for (let to = at, end = at + 2 * count | 0, p = 3 * first | 0; to < end; to = to + 2 | 0, p = p + 3 | 0) {
    const q = p + span | 0, r = totals[q], g = totals[q + 1 | 0], b = totals[q + 2 | 0];
    const red = r - totals[p] + (Math.imul(totals[q + 3 | 0] - r | 0, part) >> 8) | 0;
    const green = g - totals[p + 1 | 0] + (Math.imul(totals[q + 4 | 0] - g | 0, part) >> 8) | 0;
    const blue = b - totals[p + 2 | 0] + (Math.imul(totals[q + 5 | 0] - b | 0, part) >> 8) | 0;
    out[to] = steps[red * share + 0.5 | 0] << 4 | steps[blue * share + 0.5 | 0] << 20;
    out[to | 1] = steps[green * share + 0.5 | 0] << 4;
  }
}
