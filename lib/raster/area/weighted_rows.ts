/**
 * One instant's weighted sums for the few rows that are still being added to. A finished row is rounded to one sample's
 * worth of channel values, so it cannot overflow the channels, and a flat colour, whose weights sum to 1, is exact.
 */

import { clamp } from "../../support/numbers.ts";
import { FULL } from "../channels/transfer.ts";
import type { Band } from "../list/engine.ts";

/** A power of two, and no fewer than the three rows that a wide filter spans. */
const OPEN_ROWS = 4;
/** Rounds exact halves up even when float dust leaves them just short. */
const HALF = 0.5 + 1e-4;

export class WeightedRows {
  /** Each pixel holds its difference from its left neighbour, so a run of any length costs two writes. */
  readonly #changes: Float64Array[];
  readonly #left = new Int32Array(OPEN_ROWS);
  readonly #right = new Int32Array(OPEN_ROWS);

  constructor(readonly width: number) {
    this.#changes = Array.from({ length: OPEN_ROWS }, () => new Float64Array(4 * (width + 1)));
    this.#left.fill(width);
  }

  /** Adds `weight` × `values`, which are differences from the background, to the columns [left, right) of `row`. */
  add(row: number, left: number, right: number, weight: number, values: Int32Array): void {
    const slot = row & OPEN_ROWS - 1;
    const changes = this.#changes[slot];
    for (let channel = 0; channel < 4; channel++) {
      changes[4 * left + channel] += weight * values[channel];
      changes[4 * right + channel] -= weight * values[channel];
    }
    if (left < this.#left[slot]) this.#left[slot] = left;
    if (right > this.#right[slot]) this.#right[slot] = right;
  }

  /** Moves a finished row into the band's channels. */
  finish(row: number, { top, sums, channels: { base } }: Band): void {
    const slot = row & OPEN_ROWS - 1;
    const changes = this.#changes[slot];
    const start = 4 * (row - top) * this.width;
    const first = 4 * this.#left[slot];
    const end = 4 * this.#right[slot];
    let r = 0;
    let g = 0;
    let b = 0;
    let a = 0;
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = 0;
    for (let at = first; at < end; at += 4) {
      if (changes[at] !== 0 || changes[at + 1] !== 0 || changes[at + 2] !== 0 || changes[at + 3] !== 0) {
        r += changes[at];
        g += changes[at + 1];
        b += changes[at + 2];
        a += changes[at + 3];
        alpha = rounded(a, base[3], FULL);
        // Rounding must not lift a premultiplied value above its alpha.
        const most = base[3] + alpha;
        red = rounded(r, base[0], most);
        green = rounded(g, base[1], most);
        blue = rounded(b, base[2], most);
      }
      sums[start + at] += red;
      sums[start + at + 1] += green;
      sums[start + at + 2] += blue;
      sums[start + at + 3] += alpha;
    }
    changes.fill(0, first, end + 4);
    this.#left[slot] = this.width;
    this.#right[slot] = 0;
  }
}

/** The nearest whole difference from `base` that leaves the value in 0..most. */
function rounded(difference: number, base: number, most: number): number {
  return clamp(base + difference + HALF | 0, 0, most) - base;
}
