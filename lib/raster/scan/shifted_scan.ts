/**
 * Scan conversion of a shape whose samples differ only by a shift: one that stands still, or moves without turning.
 * Each vertex is then placed once. The samples in which it lies above a row are the first few in order of their shift
 * downwards, so one search gives them all. The crossings are exactly those of the edge rule.
 */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import type { DisplayList } from "../list/display_list.ts";
import { crossingColumn, firstSampleFrom } from "../list/edge_rule.ts";
import type { Layout } from "./layout.ts";
import type { Winding } from "./winding.ts";
import type { Window } from "./window.ts";

/** In pixels. With samples spread over more rows than this, there are too many searches. */
const MAX_SPREAD = 12;
/** An upright edge of this many rows has its samples grouped by column. */
const TALL = 4;
/** Far more than the relative rounding error of a crossing. One that is this near a column is worked out in full. */
const DOUBT = 1e-13;

/** Crossings are first found in fixed point, within so many columns of one another. */
const UNIT = 1 << 16;
const NEAR = 32;

// V8 makes the tightest loops over arrays that it knows to be constant.
const shiftsAcross = new Float64Array(32);
const shiftsDown = new Float64Array(32);
/** Where an edge crosses the row in hand before any shift, and its slope, in fixed point. */
const line = new Float64Array(2);
const nearby = new Int32Array(NEAR);

/** Adds each sample to `nearby` at the column before its crossing, unless in doubt. Returns a bit for each such column. */
function groupByColumn(samples: number): number {
  const unshifted = line[0];
  const slope = line[1];
  let columns = 0;
  for (let rest = samples; rest !== 0;) {
    const sample = 31 - Math.clz32(rest) & 31;
    const bit = 1 << sample;
    const position = unshifted + shiftsAcross[sample] * UNIT - shiftsDown[sample] * slope;
    rest ^= bit;
    if (!(position > 0 && position < NEAR * UNIT)) continue;
    const fixed = position | 0;
    const column = fixed >> 16 & NEAR - 1;
    if ((fixed + 1 & UNIT - 1) < 2) continue;
    nearby[column] |= bit;
    columns |= 1 << column;
  }
  return columns;
}

export class ShiftedScan {
  /** The linear part of the matrix. */
  readonly #linear = new Float64Array(4);
  /** The shifts downwards in ascending order, and the mask of the samples before each. */
  readonly #sorted = new Float64Array(32);
  readonly #before = new Int32Array(33);
  readonly #order = new Int32Array(32);
  /** The ends of the edge in hand, the upper one first, before any shift. */
  readonly #edge = new Float64Array(4);
  readonly #groupColumns = new Int32Array(32);
  readonly #groupMasks = new Int32Array(32);
  #count = 0;
  #largest = 0.5;
  #nonzero = false;
  #sparse = false;
  #falls = 0;
  #window!: Window;

  constructor(
    readonly layout: Layout,
    readonly flips: Int32Array,
    readonly crossed: Uint8Array,
    readonly winding: Winding,
  ) {}

  /** Takes the matrices of some samples, and returns false if they are not suited. */
  load({ matrices: m, dx, dy }: DisplayList, samples: number, offset: number, step: number): boolean {
    const linear = this.#linear;
    const sorted = this.#sorted;
    const order = this.#order;
    const first = offset + lowestBit(samples) * step;
    let count = 0;
    let largest = 0;
    for (let i = 0; i < 4; i++) linear[i] = m[first + i];
    for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
      const sample = lowestBit(rest);
      const at = offset + sample * step;
      if (m[at] !== linear[0] || m[at + 1] !== linear[1] || m[at + 2] !== linear[2] || m[at + 3] !== linear[3]) {
        return false;
      }
      const across = shiftsAcross[sample] = m[at + 4] - dx[sample];
      const down = shiftsDown[sample] = m[at + 5] - dy[sample];
      let place = count++;
      for (; place > 0 && sorted[place - 1] > down; place--) {
        sorted[place] = sorted[place - 1];
        order[place] = order[place - 1];
      }
      sorted[place] = down;
      order[place] = sample;
      if (!(sorted[count - 1] - sorted[0] <= MAX_SPREAD)) return false;
      largest = Math.max(largest, Math.abs(across) + Math.abs(down));
    }
    for (let i = 0; i < count; i++) this.#before[i + 1] = this.#before[i] | 1 << order[i];
    this.#count = count;
    this.#largest = largest;
    return true;
  }

  /** `runs` has the first and last vertex of each run of edges. */
  scan(
    vertices: Float64Array,
    runs: Int32Array,
    firstRun: number,
    endRun: number,
    nonzero: boolean,
    sparse: boolean,
    window: Window,
  ): void {
    const a = this.#linear[0];
    const b = this.#linear[1];
    const c = this.#linear[2];
    const d = this.#linear[3];
    const edge = this.#edge;
    const least = this.#sorted[0];
    const most = this.#sorted[this.#count - 1];
    const { top, bottom } = window;
    this.#nonzero = nonzero;
    this.#sparse = sparse;
    this.#window = window;
    for (let run = firstRun; run < endRun; run += 2) {
      let v = runs[run];
      let x0 = a * vertices[v] + c * vertices[v + 1];
      let y0 = b * vertices[v] + d * vertices[v + 1];
      for (v += 2; v <= runs[run + 1]; v += 2) {
        const x1 = a * vertices[v] + c * vertices[v + 1];
        const y1 = b * vertices[v] + d * vertices[v + 1];
        if (y0 !== y1) {
          const falls = this.#falls = y1 < y0 ? 1 : 0;
          const upper = falls << 1;
          const lower = 2 - upper;
          edge[upper] = x0;
          edge[upper | 1] = y0;
          edge[lower] = x1;
          edge[lower | 1] = y1;
          const first = Math.max(top, firstSampleFrom(edge[1] + least));
          const end = Math.min(bottom, firstSampleFrom(edge[3] + most));
          if (x0 === x1 && end - first >= TALL) this.#scanUpright(first, end);
          else if (first < end) this.#scanSlanting(first, end);
        }
        x0 = x1;
        y0 = y1;
      }
    }
  }

  #scanUpright(first: number, end: number): void {
    const columns = this.#groupColumns;
    const masks = this.#groupMasks;
    const x = this.#edge[0];
    const { stride, top } = this.layout;
    let groups = 0;
    for (let rest = this.#before[this.#count]; rest !== 0; rest = withoutLowestBit(rest)) {
      const sample = lowestBit(rest);
      const column = this.#clamped(firstSampleFrom(x + shiftsAcross[sample]));
      let group = groups - 1;
      while (group >= 0 && columns[group] !== column) group--;
      if (group < 0) {
        columns[group = groups++] = column;
        masks[group] = 0;
      }
      masks[group] |= 1 << sample;
    }
    for (let row = first; row < end; row++) {
      const active = this.#samplesAbove(1, row) & ~this.#samplesAbove(3, row);
      const start = Math.imul(row - top, stride);
      for (let group = 0; group < groups; group++) {
        if ((masks[group] & active) !== 0) this.#cross(start + columns[group] | 0, masks[group] & active);
      }
    }
  }

  #scanSlanting(first: number, end: number): void {
    const edge = this.#edge;
    const x = edge[0];
    const y = edge[1];
    const slope = (edge[2] - x) / (edge[3] - y);
    const { stride, top } = this.layout;
    const size = this.#largest + Math.abs(x) + Math.abs(y) + Math.abs(edge[2]) + Math.abs(edge[3]);
    const isSure = DOUBT * size * (1 + Math.abs(slope)) < 1 / UNIT;
    for (let row = first; row < end; row++) {
      const start = Math.imul(row - top, stride);
      const active = this.#samplesAbove(1, row) & ~this.#samplesAbove(3, row);
      if (active === 0) continue;
      const unshifted = x + (row - y) * slope;
      const one = lowestBit(active);
      const origin = Math.floor(unshifted + shiftsAcross[one] - shiftsDown[one] * slope) - NEAR / 2 | 0;
      line[0] = (unshifted - origin) * UNIT;
      line[1] = slope * UNIT;
      let doubtful = active;
      if (isSure) {
        for (let rest = groupByColumn(active); rest !== 0; rest = withoutLowestBit(rest)) {
          const column = lowestBit(rest);
          const samples = nearby[column];
          nearby[column] = 0;
          doubtful ^= samples;
          this.#cross(start + this.#clamped(origin + column + 1 | 0) | 0, samples);
        }
      }
      for (; doubtful !== 0; doubtful = withoutLowestBit(doubtful)) {
        const sample = lowestBit(doubtful);
        this.#cross(start + this.#clamped(this.#exactColumn(sample, row)) | 0, 1 << sample);
      }
    }
  }

  #exactColumn(sample: number, row: number): number {
    const edge = this.#edge;
    const across = shiftsAcross[sample];
    const down = shiftsDown[sample];
    const x = edge[0] + across;
    const y = edge[1] + down;
    return crossingColumn(x, y, (edge[2] + across - x) / (edge[3] + down - y), row);
  }

  /** The samples in which the end whose y is `#edge[at]` lies on or above a row. */
  #samplesAbove(at: number, row: number): number {
    const sorted = this.#sorted;
    const y = this.#edge[at];
    const count = this.#count;
    const least = sorted[0];
    const most = sorted[count - 1];
    if (y + most <= row) return this.#before[count];
    if (y + least > row) return 0;
    let above = Math.max(1, Math.min(count - 1, (row - y - least) / (most - least) * count + 1 | 0));
    while (y + sorted[above] <= row) above++;
    while (y + sorted[above - 1] > row) above--;
    return this.#before[above];
  }

  #clamped(column: number): number {
    const { left, right } = this.#window;
    return column < left ? left : column > right ? right : column;
  }

  #cross(pixel: number, samples: number): void {
    if (this.#sparse) this.crossed[pixel >> 3] = 1;
    if (!this.#nonzero) {
      this.flips[pixel] ^= samples;
      return;
    }
    const { steps } = this.winding;
    const index = pixel << 1 | this.#falls;
    const before = steps[index];
    steps[index] = before | samples;
    if ((before & samples) !== 0) this.winding.spill(index, before & samples);
  }
}
