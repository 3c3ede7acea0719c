/**
 * Pixels in which only one shape has an edge, as most do. Their samples have just two colours: that of their stack with
 * the shape, and that without. So counting them is enough.
 */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import type { Target } from "../rasteriser.ts";
import { TILE, TILE_SHIFT } from "../tiles.ts";
import type { StackRecipes } from "./recipe.ts";
import { drawShaded } from "./shaded_runs.ts";
import { ALL_SAMPLES, FLAT_SIZE, ONE_SAMPLE, type StackColors } from "./stack_colors.ts";

/** What one sample adds to the sums, without the shape and with it; then what all add. */
const WITHOUT = 0, WITH = 4, TOTAL = 8;

export class LoneEdges {
  readonly #values = new Int32Array(12);
  /** The columns up to `#drawnTo` of one row of a shaded stack. */
  readonly #drawn: Int32Array;
  #drawnRecipes: StackRecipes | undefined;
  #drawnRow = 0;
  #drawnTo = 0;
  // The latest stack and shape, and the stack that they make.
  #stack = -1;
  #shape = -1;
  #joined = 0;
  #top = 0;

  constructor(readonly colors: StackColors) {
    this.#drawn = new Int32Array(colors.marker.width);
  }

  begin(top: number): void {
    this.#top = top;
    this.#stack = -1;
  }

  /**
   * Corrects those pixels of a run that has just been drawn without the shapes. If its stack is shaded, column x of it
   * is `pixels[origin + x]`. A pixel whose colours change too much for this is marked as unsettled.
   */
  correct(
    stack: number,
    row: number,
    first: number,
    end: number,
    pixels: Int32Array,
    origin: number,
    target: Target,
  ): void {
    const { edged, words } = this.colors.marker, start = (row - this.#top) * words, last = end - 1 >> 5;
    for (let word = first >> 5, mask = -1 << (first & 31); word <= last; word++, mask = -1) {
      let rest = edged[start + word] & mask;
      if (word === last) rest &= -1 >>> 31 - (end - 1 & 31);
      for (; rest !== 0; rest = withoutLowestBit(rest)) {
        const x = word << 5 | lowestBit(rest);
        this.#correctPixel(stack, row, x, (start << 5) + x, pixels[origin + x], target);
      }
    }
  }

  #correctPixel(stack: number, row: number, x: number, bit: number, pixel: number, { pixels, sums }: Target): void {
    const { colors } = this,
      { marker, film } = colors,
      values = this.#values,
      total = colors.paints.exposure.sampleCount;
    const shape = marker.edgeShapes[bit], covered = marker.edgeCounts[bit], to = (row - this.#top) * marker.width + x;
    if (stack !== this.#stack || shape !== this.#shape) {
      this.#joined = colors.with(this.#stack = stack, this.#shape = shape);
    }
    const without = colors.recipesOf(stack), joined = colors.recipesOf(this.#joined);
    if (without?.shaded) film.valuesOf(pixel, values, WITHOUT);
    else this.#copyFlat(stack, WITHOUT);
    if (!isCalm(without, x, row) || !isCalm(joined, x, row)) {
      marker.unsettled[bit >> 5] |= 1 << bit;
      if (sums) this.#takeBack(stack, without?.shaded === true, sums, to << 2);
      return;
    }
    if (joined?.shaded) film.valuesOf(this.#pixelOf(joined, row, x), values, WITH);
    else this.#copyFlat(this.#joined, WITH);
    if (sums) {
      for (let i = 0; i < 4; i++) sums[to << 2 | i] += Math.imul(covered, values[WITH + i] - values[WITHOUT + i]);
      return;
    }
    for (let i = 0; i < 4; i++) {
      values[TOTAL + i] = Math.imul(covered, values[WITH + i]) + Math.imul(total - covered, values[WITHOUT + i]);
    }
    pixels[to] = film.pixelOf(values, TOTAL, total);
  }

  #copyFlat(stack: number, to: number): void {
    const fields = this.colors.flats.data, from = stack * FLAT_SIZE + ONE_SAMPLE, values = this.#values;
    values[to] = fields[from];
    values[to + 1] = fields[from + 1];
    values[to + 2] = fields[from + 2];
    values[to + 3] = fields[from + 3];
  }

  #takeBack(stack: number, shaded: boolean, sums: Int32Array, at: number): void {
    const { flats, paints } = this.colors;
    for (let i = 0; i < 4; i++) {
      sums[at + i] -= shaded
        ? paints.exposure.sampleCount * this.#values[WITHOUT + i]
        : flats.data[stack * FLAT_SIZE + ALL_SAMPLES + i];
    }
  }

  /** Where paint is read at knots, the rest of the tile costs little more than one pixel. */
  #pixelOf(recipes: StackRecipes, row: number, x: number): number {
    if (recipes !== this.#drawnRecipes || row !== this.#drawnRow || x >= this.#drawnTo) {
      const { shift } = recipes.inTile(x >> TILE_SHIFT, row >> TILE_SHIFT);
      this.#drawnRecipes = recipes;
      this.#drawnRow = row;
      this.#drawnTo = Math.min(this.#drawn.length, (x | (shift < 3 ? (1 << shift) - 1 : TILE - 1)) + 1);
      drawShaded(recipes, row, x, this.#drawnTo, this.#drawn, 0);
    }
    return this.#drawn[x];
  }
}

function isCalm(recipes: StackRecipes | undefined, x: number, row: number): boolean {
  return recipes === undefined || recipes.inTile(x >> TILE_SHIFT, row >> TILE_SHIFT).calm;
}
