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
import { STEPS, type Transfer } from "../transfer.ts";
import { MAX_ROW, type PlacedSampler, readRow, RowPoints, type Sampler } from "./sampler.ts";

/** A block of rows is this many times as tall as the streak, so that its margins are a small part of the work. */
const BLOCK_TO_STREAK = 4;

const readings = new Float64Array(4 * MAX_ROW), points = new RowPoints();
/** Three numbers for each step of a line: the sums of all light before it. They wrap, but differences do not. */
let sums = new Int32Array(0);
/** Three numbers for each step of a line: the mean light of the streak that is centred there. */
let means = new Uint16Array(0);

export class StreakSampler implements Sampler {
  readonly matrix: Matrix = IDENTITY;
  readonly prefiltered = true;
  readonly steepest = Infinity;
  readonly opaque = true;
  readonly #lines: PlacedSampler;
  readonly #isLevel: boolean;
  readonly #slope: number;
  readonly #half: number;
  readonly #blockRows: number;
  /** The mean light of the rows [#top, #bottom) of the region, three numbers a pixel. */
  #block = new Uint16Array(0);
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
    this.#half = Math.abs(isLevel ? across : down) / 2;
    this.#lines = { sampler, placing: multiply(placing, isLevel ? [1, slope, 0, 1, 0, 0] : [slope, 1, 1, 0, 0, 0]) };
    this.#blockRows = BAND_ROWS * Math.max(1, Math.ceil(BLOCK_TO_STREAK * Math.abs(down) / BAND_ROWS));
  }

  read(column: number, row: number, rgba: Float64Array): void {
    this.readRow(IDENTITY, points.set(row, column, 1, 1), rgba);
  }

  readRow(_placing: Matrix, { row, first, count }: RowPoints, out: Float64Array): void {
    if (row < this.#top || row >= this.#bottom) this.#drawBlock(row - row % BAND_ROWS);
    const { left, right } = this.region, block = this.#block, { steps } = this.transfer;
    let from = 3 * ((row - this.#top) * (right - left) + first - left) | 0;
    for (let to = 0; to < count << 2; to += 4, from += 3) {
      out[to] = steps[block[from]] * (1 / STEPS);
      out[to | 1] = steps[block[from + 1]] * (1 / STEPS);
      out[to | 2] = steps[block[from + 2]] * (1 / STEPS);
      out[to | 3] = 1;
    }
  }

  variation(): number {
    return 1;
  }

  #drawBlock(firstRow: number): void {
    const { left, right } = this.region, slope = this.#slope;
    const top = this.#top = Math.max(firstRow, this.region.top);
    const bottom = this.#bottom = Math.min(firstRow + this.#blockRows, this.region.bottom);
    const size = 3 * (right - left) * (bottom - top);
    if (this.#block.length < size) this.#block = new Uint16Array(size);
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
    const half = this.#half, [least, most] = this.#spanOf(line);
    const within = (position: number): number => Math.min(most, Math.max(least, position));
    const origin = Math.floor(within(first + 0.5 - half)) - 1, stop = Math.floor(within(end - 0.5 + half)) + 2;
    this.#sum(line, origin, stop);
    if (means.length < 3 * (end - first)) means = new Uint16Array(6 * (end - first));
    const inner = Math.min(end, Math.max(first, Math.ceil(least + half - 0.5))) | 0;
    const outer = Math.max(inner, Math.min(end, Math.floor(most - half + 0.5))) | 0;
    for (let m = first; m < end; m++) {
      if (m === inner && inner < outer) m = outer - 1;
      else averageBetween(within(m + 0.5 - half), within(m + 0.5 + half), origin, 3 * (m - first));
    }
    averageWholeStreaks(inner - origin | 0, outer - inner | 0, half, 3 * (inner - first) | 0);
  }

  /** The positions between which a line is inside the shape. One that misses it only passes the shape's border. */
  #spanOf(line: number): [number, number] {
    const [du, dv, c, d, e, f] = this.#lines.placing, { left, top, right, bottom } = this.shape;
    let least = -Infinity, most = Infinity;
    for (const [rate, at, low, high] of [[du, c * line + e, left, right], [dv, d * line + f, top, bottom]]) {
      if (Math.abs(rate) * this.#half < 0.01 * (Math.abs(du) + Math.abs(dv))) continue;
      least = Math.max(least, Math.min((low - at) / rate, (high - at) / rate) + 0.5);
      most = Math.min(most, Math.max((low - at) / rate, (high - at) / rate) + 0.5);
    }
    return least < most ? [least, most] : [(least + most) / 2, (least + most) / 2];
  }

  #sum(line: number, origin: number, stop: number): void {
    if (sums.length < 3 * (stop - origin + 1)) sums = new Int32Array(6 * (stop - origin + 1));
    for (let m = origin; m < stop; m += MAX_ROW) {
      const count = Math.min(MAX_ROW, stop - m) | 0;
      readRow(this.#lines, points.set(line, m | 0, count, 1), readings);
      accumulate(this.transfer.encode, count, 3 * (m - origin) | 0);
    }
  }

  /** Gives a line to the pixels just after it, and blends it into those just before it. */
  #store(line: number, first: number, end: number, firstN: number, endN: number): void {
    const block = this.#block, slope = this.#slope, { left, right } = this.region, stride = 3 * (right - left);
    const perM = this.#isLevel ? 3 : stride, perN = this.#isLevel ? stride : 3, origin = this.#top * stride + 3 * left;
    if (slope === 0 && this.#isLevel) {
      return block.set(means.subarray(0, 3 * (end - first)), line * stride + 3 * first - origin);
    }
    const values = means;
    for (let m = first, from = 0; m < end; m++, from += 3) {
      const rise = Math.ceil(slope * m), n = line + rise | 0, to = Math.imul(m, perM) + Math.imul(n, perN) - origin | 0;
      const r = values[from], g = values[from + 1], b = values[from + 2];
      if (n >= firstN && n < endN) {
        block[to] = r;
        block[to + 1] = g;
        block[to + 2] = b;
      }
      if (n <= firstN || n > endN) continue;
      const share = (rise - slope * m) * 32768 | 0, before = to - perN | 0;
      block[before] += Math.imul(r - block[before], share) >> 15;
      block[before + 1] += Math.imul(g - block[before + 1], share) >> 15;
      block[before + 2] += Math.imul(b - block[before + 2], share) >> 15;
    }
  }
}

function accumulate(encode: Uint16Array, count: number, at: number): void {
  const totals = sums;
  let r = totals[at], g = totals[at + 1], b = totals[at + 2];
  for (let from = 0, to = at + 3; from < count << 2; from += 4, to += 3) {
    totals[to] = r = r + encode[readings[from] * STEPS + 0.5 | 0] | 0;
    totals[to + 1] = g = g + encode[readings[from | 1] * STEPS + 0.5 | 0] | 0;
    totals[to + 2] = b = b + encode[readings[from | 2] * STEPS + 0.5 | 0] | 0;
  }
}

/** The mean light between two positions, which may be the same. */
function averageBetween(from: number, to: number, origin: number, at: number): void {
  const one = Math.floor(from), other = Math.floor(to);
  for (let channel = 0; channel < 3; channel++) {
    const p = 3 * (one - origin) + channel, q = 3 * (other - origin) + channel;
    const firstStep = sums[p + 3] - sums[p] | 0, lastStep = sums[q + 3] - sums[q] | 0;
    const total = (sums[q] - sums[p] >>> 0) + (to - other) * lastStep - (from - one) * firstStep;
    means[at + channel] = to - from < 1e-6 ? firstStep : total / (to - from) + 0.5;
  }
}

/** The same for `count` streaks of full length, of which the first is centred on step `first` of the sums. */
function averageWholeStreaks(first: number, count: number, half: number, at: number): void {
  const totals = sums, out = means, whole = Math.floor(half - 0.5) | 0, part = half - 0.5 - whole;
  const inner = (1 - part) / (2 * half), outer = part / (2 * half), span = 3 * (2 * whole + 1) | 0;
  for (let to = at, end = at + 3 * count | 0, p = 3 * (first - whole) | 0; to < end; to++, p++) {
    const q = p + span | 0;
    out[to] = inner * (totals[q] - totals[p] >>> 0) + outer * (totals[q + 3] - totals[p - 3] >>> 0) + 0.5;
  }
}
