/** Colours trapezoids, and adds each to the pixels whose filters reach it. */

import { clamp } from "../../support/numbers.ts";
import type { Band } from "../list/engine.ts";
import { Compositor } from "./compositor.ts";
import type { Footprint } from "./footprint.ts";
import type { Shape } from "./instant.ts";
import { Trapezoid } from "./trapezoids.ts";
import type { WeightedRows } from "./weighted_rows.ts";

/** A trapezoid is divided until its paint changes by about this much within a tile, or into 8 × 8 tiles. */
const TOLERANCE = 2 / 255;
const MAX_DIVISIONS = 8;

export class Painter {
  readonly #compositor: Compositor;
  readonly #tile = new Trapezoid();
  /** The current colour's channel values, less the background's. */
  readonly #values = new Int32Array(4);

  /** `inside` is a live list of the shapes that cover the trapezoid being painted, back to front. */
  constructor(
    readonly inside: readonly Shape[],
    readonly footprint: Footprint,
    readonly rows: WeightedRows,
    readonly band: Band,
  ) {
    this.#compositor = new Compositor(inside, band.channels.background);
  }

  /** Paints `part` in each of the columns [left, right) of `row`. */
  paint(part: Trapezoid, row: number, left: number, right: number): void {
    if (this.inside.length === 0) return;
    const firstPainted = this.#firstPainted();
    if (firstPainted < this.inside.length) {
      for (let column = left; column < right; column++) this.#paintShaded(part, row, column, firstPainted);
    } else {
      this.#spread(part, row, left, right, left, row, false);
    }
  }

  /** The backmost shape whose shader may show, or the length of `inside` if there is none. */
  #firstPainted(): number {
    const { inside } = this;
    let first = inside.length;
    for (let i = first - 1; i >= 0 && !(inside[i].opaque && inside[i].parent === undefined); i--) {
      if (inside[i].paint) first = i;
    }
    return first;
  }

  #paintShaded(part: Trapezoid, row: number, column: number, firstPainted: number): void {
    let variation = 0;
    let prefiltered = false;
    for (let i = firstPainted; i < this.inside.length; i++) {
      const { paint } = this.inside[i];
      if (paint) {
        variation += paint.variation(column, row);
        prefiltered ||= paint.prefiltered;
      }
    }
    const count = clamp(Math.ceil(variation / TOLERANCE) || 1, 1, MAX_DIVISIONS);
    const tile = this.#tile;
    for (let j = 0; j < count; j++) {
      const upper = j / count;
      const lower = (j + 1) / count;
      tile.top = part.yAt(upper);
      tile.bottom = part.yAt(lower);
      for (let i = 0; i < count; i++) {
        tile.topLeft = part.xAt(i / count, upper);
        tile.topRight = part.xAt((i + 1) / count, upper);
        tile.bottomLeft = part.xAt(i / count, lower);
        tile.bottomRight = part.xAt((i + 1) / count, lower);
        // No two tiles are read at the same x or y, so an upright jump in the paint shows count² levels.
        const across = (j + 0.5) / count;
        const down = 1 - (i + 0.5) / count;
        this.#spread(tile, row, column, column + 1, column + tile.xAt(across, down), row + tile.yAt(down), prefiltered);
      }
    }
  }

  /** Adds the colour at (x, y). With `prefiltered` paint that colour differs for each pixel that sees it. */
  #spread(part: Trapezoid, row: number, left: number, right: number, x: number, y: number, prefiltered: boolean): void {
    const { footprint, rows, band } = this;
    const { reach } = footprint;
    const weights = footprint.weigh(part);
    if (!prefiltered) this.#expose(x, y, left, row);
    for (let target = row - reach, at = 0; target <= row + reach; target++) {
      for (let shift = -reach; shift <= reach; shift++, at++) {
        const from = Math.max(0, left + shift);
        const to = Math.min(rows.width, right + shift);
        if (target < band.top || target >= band.bottom || from >= to) continue;
        if (prefiltered) this.#expose(x, y, from, target);
        rows.add(target, from, to, weights[at], this.#values);
      }
    }
  }

  #expose(x: number, y: number, column: number, row: number): void {
    const values = this.#values;
    for (let channel = 0; channel < 4; channel++) values[channel] = 0;
    this.band.channels.add(values, 0, 1, this.#compositor.colorAt(x, y, column, row), 0);
  }
}
