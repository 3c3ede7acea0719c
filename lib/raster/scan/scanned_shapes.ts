/**
 * Shapes scanned once, and kept as the few pixels in which their coverage changes. Marking reads these to tell inside
 * from edge, and the mask engine replays them. Those of a still shape serve from frame to frame.
 */

import { GrowableInts } from "../../support/growable.ts";
import { BAND_ROWS } from "../channels/tiles.ts";
import { digestsOf } from "../list/digests.ts";
import * as L from "../list/display_list.ts";
import { measureExtents } from "../list/extents.ts";
import type { Layout } from "./layout.ts";
import type { Scanner } from "./scanner.ts";
import { Window } from "./window.ts";

/**
 * One shape in one band and pass. Row r of the band has the numbers from `crossings[r]` up to `crossings[r + 1]`: pairs
 * of a column, ascending, and the samples whose coverage flips there.
 */
export type Crossings = Int32Array;

const HEADER = BAND_ROWS + 1;

export const NO_CROSSINGS: Crossings = new Int32Array(HEADER);

/** In words: enough for a page of small print. */
const MAX_KEPT = 1 << 21;
/** What a kept array costs beside its numbers, in words. */
const OVERHEAD = 48;

export class ScannedShapes {
  readonly #scanner: Scanner;
  readonly #layout: Layout;
  readonly #window = new Window();
  readonly #scratch = new GrowableInts();
  readonly #inBand = new Map<L.DisplayList, Map<number, Crossings>>();
  readonly #kept = new Map<number, Crossings>();
  readonly #crossedFours: Int32Array;
  #keptSize = 0;

  constructor(scanner: Scanner, layout: Layout) {
    this.#scanner = scanner;
    this.#layout = layout;
    this.#crossedFours = new Int32Array(scanner.crossed.buffer);
  }

  /** Call when the layout has moved to another band, or the lists have changed. */
  forgetBand(): void {
    this.#inBand.clear();
    this.#scratch.length = 0;
  }

  /** Valid until `forgetBand`. */
  of(list: L.DisplayList, entry: number): Crossings {
    let known = this.#inBand.get(list);
    if (known === undefined) this.#inBand.set(list, known = new Map());
    let crossings = known.get(entry);
    if (crossings === undefined) {
      if (L.isFadedLayer(list, entry)) crossings = this.#fillBox(list, entry);
      else crossings = standsStill(list, entry) ? this.#recall(list, entry) : this.#scan(list, entry);
      known.set(entry, crossings);
    }
    return crossings;
  }

  /** Puts a shape's flips within `window` into the scanner's buffer, in the order of the layout. */
  replay(list: L.DisplayList, entry: number, { left, top, right, bottom }: Window): void {
    const crossings = this.of(list, entry);
    const layout = this.#layout;
    const { flips } = this.#scanner;
    for (let row = top; row < bottom; row++) {
      const start = layout.indexOf(row, left);
      const stop = layout.indexOf(row, right);
      if (start === stop) continue;
      const first = layout.columns[start];
      const last = layout.columns[stop - 1];
      const end = crossings[row - layout.top + 1];
      let at = crossings[row - layout.top];
      let covered = 0;
      for (; at < end && crossings[at] <= first; at += 2) covered ^= crossings[at + 1];
      flips[start] ^= covered;
      for (; at < end && crossings[at] <= last; at += 2) flips[layout.indexOf(row, crossings[at])] ^= crossings[at + 1];
    }
  }

  #recall(list: L.DisplayList, entry: number): Crossings {
    const key = digestsOf(list).keyOfCoverage(entry, this.#layout.top, this.#layout.bottom);
    let crossings = this.#kept.get(key);
    if (crossings !== undefined) return crossings;
    crossings = this.#scan(list, entry).slice();
    if (this.#keptSize + crossings.length > MAX_KEPT) {
      this.#kept.clear();
      this.#keptSize = 0;
    }
    this.#keptSize += crossings.length + OVERHEAD;
    this.#kept.set(key, crossings);
    return crossings;
  }

  #scan(list: L.DisplayList, entry: number): Crossings {
    const window = this.#windowOf(list, entry);
    if (window.empty || !this.#scanner.scan(list, measureExtents(list), entry, window, true)) return NO_CROSSINGS;
    return this.#collect(window, (row) => this.#collectRow(row, window));
  }

  #fillBox(list: L.DisplayList, entry: number): Crossings {
    const window = this.#windowOf(list, entry);
    const samples = list.entries[entry * L.ENTRY_SIZE + L.SAMPLES];
    const pairs = Int32Array.of(window.left, samples, window.right, samples);
    const scratch = this.#scratch;
    return window.empty ? NO_CROSSINGS : this.#collect(window, () => {
      const at = scratch.claim(pairs.length);
      scratch.data.set(pairs, at);
    });
  }

  #windowOf(list: L.DisplayList, entry: number): Window {
    const { top, bottom, width } = this.#layout;
    return this.#window.intersect(this.#window.set(0, top, width, bottom), measureExtents(list).boxes, 4 * entry);
  }

  #collect(window: Window, addRow: (row: number) => void): Crossings {
    const { top } = this.#layout;
    const scratch = this.#scratch;
    const first = scratch.claim(HEADER);
    for (let row = top; row < top + BAND_ROWS; row++) {
      scratch.data[first + row - top] = scratch.length - first;
      if (row >= window.top && row < window.bottom) addRow(row);
    }
    scratch.data[first + BAND_ROWS] = scratch.length - first;
    return scratch.data.subarray(first, scratch.length);
  }

  #collectRow(row: number, { left, right }: Window): void {
    const { flips, crossed } = this.#scanner;
    const start = (row - this.#layout.top) * this.#layout.stride;
    const crossedFours = this.#crossedFours;
    let to = this.#scratch.claim(2 * (right - left + 1));
    const { data } = this.#scratch;
    for (let eight = start + left >> 3, last = start + right >> 3; eight <= last; eight++) {
      if (crossed[eight] === 0) {
        if (crossedFours[eight >> 2] === 0) eight |= 3;
        continue;
      }
      crossed[eight] = 0;
      for (let pixel = eight << 3, end = pixel + 8; pixel < end; pixel++) {
        const flip = flips[pixel];
        if (flip === 0) continue;
        flips[pixel] = 0;
        data[to++] = pixel - start;
        data[to++] = flip;
      }
    }
    this.#scratch.length = to;
  }
}

function standsStill({ entries }: L.DisplayList, entry: number): boolean {
  const at = entry * L.ENTRY_SIZE;
  return entries[at + L.MATRIX_STEP] === 0 && entries[at + L.END_PART] - entries[at + L.FIRST_PART] === 1;
}
