/**
 * Scan conversion of one shape for all 32 samples. Where an edge crosses a row in sample k, bit k of that pixel's
 * word in `flips` is toggled, so a running XOR along the row gives the samples that the shape covers.
 */

import { lowestBit, popcount, withoutLowestBit } from "../../support/bits.ts";
import { GrowableInts } from "../../support/growable.ts";
import * as L from "../list/display_list.ts";
import { crossingColumn, firstSampleFrom, placePolygon } from "../list/edge_rule.ts";
import type { Extents } from "../list/extents.ts";
import type { OpenSamples } from "./open_samples.ts";
import { ShiftedScan } from "./shifted_scan.ts";
import { Winding } from "./winding.ts";
import type { Window } from "./window.ts";

/** For shapes within this many pixels each way, and with few vertices, choosing edges would cost more than it saves. */
const SMALL = 48;
const FEW = 10;

/** In edges and rows together. */
const LARGE = 32;

const IDENTITY = Float64Array.of(1, 0, 0, 1, 0, 0);

export class Scanner {
  /** Whoever reads a shape's flips clears them, up to and including the column `window.right`. */
  readonly flips: Int32Array;
  /** After a sparse scan, nonzero for each eight pixels in which an edge crosses. Whoever reads the flips clears it. */
  readonly crossed: Uint8Array;
  readonly #open: OpenSamples;
  readonly #winding: Winding;
  readonly #shifted: ShiftedScan;
  /** Runs of edges that matter in this band, as first and last vertex; `#runEnds` divides them among the parts. */
  readonly #runs = new GrowableInts();
  readonly #runEnds = new Int32Array(32);
  /** Least and most x of the chosen edges. */
  readonly #reach = new Float64Array(2);
  #sparse = false;

  constructor(open: OpenSamples) {
    this.#open = open;
    this.flips = new Int32Array(open.masks.length);
    this.crossed = new Uint8Array(open.masks.length >> 3);
    this.#winding = new Winding(open.masks.length);
    this.#shifted = new ShiftedScan(open.layout, this.flips, this.crossed, this.#winding);
  }

  /**
   * Records the shape's flips, after shrinking `window` to where it may show. Returns false if that is nowhere.
   * They are laid out as for a whole band. A `sparse` scan takes no notice of what is hidden, and fills `crossed`.
   */
  scan(list: L.DisplayList, { boxes, drift }: Extents, entry: number, window: Window, sparse: boolean): boolean {
    const { entries, parts } = list;
    const at = entry * L.ENTRY_SIZE;
    const open = this.#open;
    const box = 4 * entry;
    const size = Math.max(boxes[box + 2] - boxes[box], boxes[box + 3] - boxes[box + 1]);
    const firstPart = entries[at + L.FIRST_PART];
    const endPart = entries[at + L.END_PART];
    const offset = entries[at + L.MATRIX];
    const step = entries[at + L.MATRIX_STEP];
    const nonzero = entries[at + L.KIND] === L.NONZERO_SHAPE;

    this.#sparse = sparse;
    if (!sparse) open.trim(window);
    if (window.empty) return false;
    this.#chooseEdges(list, drift, entry, size > SMALL || verticesOf(list, firstPart) > FEW, window);
    if (window.empty) return false;

    for (let part = firstPart, firstRun = 0; part < endPart; part++) {
      const endRun = this.#runEnds[part - firstPart];
      const samples = parts[part * L.PART_SIZE + L.PART_SAMPLES];
      if (Number.isNaN(drift[4 * part])) this.#scanClipped(list, part, offset, step, nonzero, window);
      else if (this.#isLarge(firstRun, endRun, samples, window) && this.#shifted.load(list, samples, offset, step)) {
        this.#shifted.scan(list.vertices, this.#runs.data, firstRun, endRun, nonzero, sparse, window);
      } else if (firstRun < endRun) {
        const { vertices, matrices, dx, dy } = list;
        this.#scanRuns(vertices, firstRun, endRun, samples, matrices, offset, step, dx, dy, nonzero, window);
      }
      firstRun = endRun;
    }
    if (nonzero) {
      for (let row = window.top; row < window.bottom; row++) {
        const start = (row - open.layout.top) * open.layout.stride;
        this.#winding.resolveRow(this.flips, start + window.left, start + window.right, sparse, this.crossed);
      }
      this.#winding.forgetSpills();
    }
    return true;
  }

  /** Whether there is enough to scan for sorting the samples to pay. */
  #isLarge(firstRun: number, endRun: number, samples: number, { top, bottom }: Window): boolean {
    const runs = this.#runs.data;
    let coordinates = 0;
    for (let run = firstRun; run < endRun; run += 2) coordinates += runs[run + 1] - runs[run];
    return coordinates > 0 && coordinates / 2 + bottom - top >= LARGE && popcount(samples) >= 16;
  }

  #chooseEdges(list: L.DisplayList, drift: Float64Array, entry: number, selective: boolean, window: Window): void {
    const { entries, parts, polygons } = list;
    const at = entry * L.ENTRY_SIZE;
    const reach = this.#reach;
    const firstPart = entries[at + L.FIRST_PART];
    this.#runs.length = 0;
    reach[0] = Infinity;
    reach[1] = -Infinity;
    for (let part = firstPart; part < entries[at + L.END_PART]; part++) {
      const fields = part * L.PART_SIZE;
      this.#runEnds[part - firstPart] = this.#runs.length;
      if (parts[fields + L.PART_SAMPLES] === 0) continue;
      if (Number.isNaN(drift[4 * part])) {
        reach[0] = -Infinity;
        reach[1] = Infinity;
      } else if (selective) this.#chooseCrossingEdges(list, drift, entry, part, window);
      else {
        for (let polygon = parts[fields + L.FIRST_POLYGON]; polygon < parts[fields + L.END_POLYGON]; polygon++) {
          this.#addRun(polygons[polygon], polygons[polygon + 1] - 2);
        }
      }
      this.#runEnds[part - firstPart] = this.#runs.length;
    }
    if (!selective) return;
    if (reach[0] > window.left) window.left = firstSampleFrom(Math.min(reach[0], window.right));
    if (reach[1] < window.right) window.right = firstSampleFrom(Math.max(reach[1], window.left));
    if (!window.empty && !this.#sparse) this.#open.trim(window);
  }

  /** Looks at the part's first sample only, and allows for the drift of the others. */
  #chooseCrossingEdges(list: L.DisplayList, drift: Float64Array, entry: number, part: number, window: Window): void {
    const { entries, parts, polygons, vertices, matrices: m } = list;
    const fields = part * L.PART_SIZE;
    const sample = lowestBit(parts[fields + L.PART_SAMPLES]);
    const at = entries[entry * L.ENTRY_SIZE + L.MATRIX] + sample * entries[entry * L.ENTRY_SIZE + L.MATRIX_STEP];
    const a = m[at];
    const b = m[at + 1];
    const c = m[at + 2];
    const d = m[at + 3];
    const e = m[at + 4] - list.dx[sample];
    const f = m[at + 5] - list.dy[sample];
    const top = window.top - drift[4 * part + 3];
    const bottom = window.bottom - 1 - drift[4 * part + 1];
    let least = Infinity;
    let most = -Infinity;

    for (let polygon = parts[fields + L.FIRST_POLYGON]; polygon < parts[fields + L.END_POLYGON]; polygon++) {
      const last = polygons[polygon + 1] - 2;
      let v = polygons[polygon];
      let runStart = -1;
      let y0 = b * vertices[v] + d * vertices[v + 1] + f;
      for (; v < last; v += 2) {
        const y1 = b * vertices[v + 2] + d * vertices[v + 3] + f;
        if ((y0 < top && y1 < top) || (y0 > bottom && y1 > bottom)) {
          if (runStart >= 0) this.#addRun(runStart, v);
          runStart = -1;
        } else {
          if (runStart < 0) runStart = v;
          const x0 = a * vertices[v] + c * vertices[v + 1] + e;
          const x1 = a * vertices[v + 2] + c * vertices[v + 3] + e;
          const from = xWithin(x0, y0, x1, y1, top, bottom);
          const to = xWithin(x1, y1, x0, y0, top, bottom);
          if (from < least) least = from;
          if (from > most) most = from;
          if (to < least) least = to;
          if (to > most) most = to;
        }
        y0 = y1;
      }
      if (runStart >= 0) this.#addRun(runStart, last);
    }
    this.#reach[0] = Math.min(this.#reach[0], least + drift[4 * part]);
    this.#reach[1] = Math.max(this.#reach[1], most + drift[4 * part + 2]);
  }

  #addRun(firstVertex: number, lastVertex: number): void {
    const at = this.#runs.claim(2);
    this.#runs.data[at] = firstVertex;
    this.#runs.data[at + 1] = lastVertex;
  }

  /** The slow road, for a part that reaches beyond the guard box: place and clip each sample's polygons. */
  #scanClipped(
    list: L.DisplayList,
    part: number,
    offset: number,
    step: number,
    nonzero: boolean,
    window: Window,
  ): void {
    const { parts } = list;
    const fields = part * L.PART_SIZE;
    const run = this.#runs.length;
    for (let rest = parts[fields + L.PART_SAMPLES]; rest !== 0; rest = withoutLowestBit(rest)) {
      const sample = lowestBit(rest);
      for (let polygon = parts[fields + L.FIRST_POLYGON]; polygon < parts[fields + L.END_POLYGON]; polygon++) {
        const placed = placePolygon(list, polygon, offset + sample * step, sample);
        if (placed.length === 0 || placed.some(Number.isNaN)) continue;
        const closed = new Float64Array([...placed, placed[0], placed[1]]);
        this.#addRun(0, placed.length);
        this.#scanRuns(closed, run, run + 2, 1 << sample, IDENTITY, 0, 0, NO_OFFSETS, NO_OFFSETS, nonzero, window);
        this.#runs.length = run;
      }
    }
  }

  /** The hottest loop: everything that it needs is in locals, and it calls nothing that V8 does not inline. */
  #scanRuns(
    vertices: Float64Array,
    firstRun: number,
    endRun: number,
    samples: number,
    m: Float64Array,
    offset: number,
    step: number,
    dx: Float64Array,
    dy: Float64Array,
    nonzero: boolean,
    { left, top, right, bottom }: Window,
  ): void {
    const runs = this.#runs.data;
    const flips = this.flips;
    const winding = this.#winding;
    const steps = winding.steps;
    const { stride } = this.#open.layout;
    const origin = Math.imul(-this.#open.layout.top, stride);
    const sparse = this.#sparse;
    const crossed = this.crossed;
    for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
      const sample = lowestBit(rest);
      const bit = 1 << sample;
      const at = offset + sample * step;
      const a = m[at];
      const b = m[at + 1];
      const c = m[at + 2];
      const d = m[at + 3];
      const e = m[at + 4] - dx[sample];
      const f = m[at + 5] - dy[sample];
      for (let run = firstRun; run < endRun; run += 2) {
        const last = runs[run + 1];
        let v = runs[run];
        let x0 = a * vertices[v] + c * vertices[v + 1] + e;
        let y0 = b * vertices[v] + d * vertices[v + 1] + f;
        let row0 = firstSampleFrom(y0);
        for (v += 2; v <= last; v += 2) {
          const x1 = a * vertices[v] + c * vertices[v + 1] + e;
          const y1 = b * vertices[v] + d * vertices[v + 1] + f;
          const row1 = firstSampleFrom(y1);
          if (row0 !== row1) {
            // Negating both differences leaves their ratio unchanged, so the slope needs no ordering of the ends.
            const slope = (x1 - x0) / (y1 - y0);
            let x = x0;
            let y = y0;
            let row = row0;
            let endRow = row1;
            let falls = 0;
            if (row1 < row0) {
              x = x1;
              y = y1;
              row = row1;
              endRow = row0;
              falls = 1;
            }
            if (row < top) row = top;
            if (endRow > bottom) endRow = bottom;
            for (let start = origin + Math.imul(row, stride) | 0; row < endRow; row++, start = start + stride | 0) {
              let column = crossingColumn(x, y, slope, row);
              if (column < left) column = left;
              else if (column > right) column = right;
              if (sparse) crossed[start + column >> 3] = 1;
              if (nonzero) {
                const index = start + column << 1 | falls;
                const before = steps[index];
                steps[index] = before | bit;
                if ((before & bit) !== 0) winding.spill(index, bit);
              } else flips[start + column | 0] ^= bit;
            }
          }
          x0 = x1;
          y0 = y1;
          row0 = row1;
        }
      }
    }
  }
}

const NO_OFFSETS = new Float64Array(32);

function verticesOf({ parts, polygons }: L.DisplayList, part: number): number {
  return polygons[parts[part * L.PART_SIZE + L.END_POLYGON]] - polygons[parts[part * L.PART_SIZE + L.FIRST_POLYGON]] >>
    1;
}

/** The x of an edge at its end (x0, y0), or where it enters the rows from `top` to `bottom` if that end is outside. */
function xWithin(x0: number, y0: number, x1: number, y1: number, top: number, bottom: number): number {
  const y = y0 < top ? top : y0 > bottom ? bottom : y0;
  return y === y0 ? x0 : x0 + (x1 - x0) * (y - y0) / (y1 - y0);
}
