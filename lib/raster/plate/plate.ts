/** The plate: the settled pixels of a band, each drawn once for the whole exposure. */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { GrowableFloats, GrowableInts } from "../../support/growable.ts";
import { NORMAL } from "../blend.ts";
import type { Film } from "../channels.ts";
import * as L from "../display_list.ts";
import type { Target } from "../rasteriser.ts";
import { MAX_ROW, RowPoints } from "../shading/sampler.ts";
import { TILE, TILE_SHIFT } from "../tiles.ts";
import { type Marker, NO_GROUP } from "./marker.ts";
import type { Paints } from "./paints.ts";
import { PixelRun, storeBetween, storeOpaque, storeOpaqueBetween, storePacked } from "./quantise.ts";
import { StackRecipes, type TileRecipe } from "./recipe.ts";
import { setBits } from "./row_coverage.ts";
import { EMPTY } from "./stacks.ts";

// Fields of a stack: what all its samples add to a pixel's four sums, the pixel that they make, and its kind.
const PIXEL = 4, KIND = 5, SIZE = 6;
const UNKNOWN = 0, FLAT = 1, SHADED = 2;

/** The most pixels that are read at once. */
const LONGEST_READ = MAX_ROW - 1;

export class Plate {
  readonly #stacks = new GrowableInts();
  /** Four numbers a stack: the colour of one that is only constant colours over one another, or else NaN. */
  readonly #colors = new GrowableFloats();
  readonly #recipes: StackRecipes[] = [];
  readonly #points = new RowPoints();
  readonly #knots = new Float64Array(4 * MAX_ROW);
  readonly #packed = new Int32Array(2 * MAX_ROW);
  readonly #rgba = new Float64Array(4);
  readonly #run = new PixelRun();
  /** A row of pixels on its way to the sums. */
  readonly #row: Int32Array;
  readonly #wanted: Int32Array;
  #paints!: Paints;
  #film!: Film;
  #dither = false;
  #top = 0;

  constructor(readonly marker: Marker) {
    this.#row = new Int32Array(marker.width);
    this.#wanted = new Int32Array(marker.words);
  }

  /** Takes up the band that the marker has just marked. */
  begin(paints: Paints, film: Film, dither: boolean, top: number): void {
    const { count } = this.marker.stacks;
    this.#paints = paints;
    this.#film = film;
    this.#dither = dither;
    this.#top = top;
    this.#recipes.length = this.#stacks.length = this.#colors.length = 0;
    this.#stacks.claim(SIZE * count);
    this.#stacks.data.fill(0, 0, SIZE * count);
    this.#colors.claim(4 * count);
    this.#composeConstants();
  }

  draw(bottom: number, columns: readonly number[], target: Target): void {
    this.#forEachRun(bottom, columns, (stack, row, first, end) => {
      if (this.#kindOf(stack) === FLAT) this.#drawFlat(stack, row, first, end, target);
      else this.#drawShaded(this.#recipes[stack], row, first, end, target);
    });
  }

  /** Visits the settled pixels that are to be dithered, for an engine that draws them itself. */
  forEachDithered(
    bottom: number,
    columns: readonly number[],
    visit: (row: number, first: number, end: number) => void,
  ): void {
    this.#forEachRun(bottom, columns, (stack, row, first, end) => {
      if (this.#kindOf(stack) === FLAT) return;
      for (let x = first; x < end; x = (x | TILE - 1) + 1) {
        const { dithered } = this.#recipes[stack].inTile(x >> TILE_SHIFT, row >> TILE_SHIFT);
        if (dithered) visit(row, x, Math.min(end, (x | TILE - 1) + 1));
      }
    });
  }

  #forEachRun(
    bottom: number,
    columns: readonly number[],
    visit: (stack: number, row: number, first: number, end: number) => void,
  ): void {
    const { unsettled, words, stacks: { starts, atStart } } = this.marker, wanted = this.#wanted.fill(0);
    for (let i = 0; i < columns.length; i += 2) setBits(wanted, columns[i], columns[i + 1]);
    for (let row = this.#top, at = 0; row < bottom; row++) {
      let stack = EMPTY, since = -1, carry = 0;
      for (let word = 0; word < words; word++, at++) {
        const settled = wanted[word] & ~unsettled[at], own = starts[at];
        for (let rest = own | (settled ^ (settled << 1 | carry)); rest !== 0; rest = withoutLowestBit(rest)) {
          const bit = lowestBit(rest), x = word << 5 | bit;
          if (since >= 0) visit(stack, row, since, x);
          if ((own >>> bit & 1) !== 0) stack = atStart[at << 5 | bit];
          since = (settled >>> bit & 1) === 0 ? -1 : x;
        }
        carry = settled >>> 31;
      }
    }
  }

  /** Most stacks are of this sort, and each costs one step from the stack that is its front. */
  #composeConstants(): void {
    const { stacks, groups } = this.marker, paints = this.#paints, colors = this.#colors.data.fill(0, 0, 4);
    for (let stack = 1; stack < stacks.count; stack++) {
      const item = stacks.hindmostOf(stack), front = stacks.frontOf(stack) << 2, rest = 1 - colors[front | 3];
      const isPlain = groups[item] === NO_GROUP && paints.isConstant(item) &&
        paints.exposure.fieldOf(item, L.BLEND) === NORMAL;
      for (let i = 0; i < 4; i++) {
        colors[stack << 2 | i] = isPlain ? colors[front | i] + rest * paints.colors[4 * item + i] : NaN;
      }
    }
  }

  #kindOf(stack: number): number {
    const fields = this.#stacks.data, at = stack * SIZE;
    return fields[at + KIND] === UNKNOWN ? fields[at + KIND] = this.#study(stack) : fields[at + KIND];
  }

  #study(stack: number): number {
    const film = this.#film, fields = this.#stacks.data, at = stack * SIZE, { sampleCount } = this.#paints.exposure;
    const colors = this.#colors.data, rest = 1 - colors[stack << 2 | 3];
    if (Number.isNaN(rest)) {
      const { stacks, groups } = this.marker, shapes: number[] = [];
      for (let front = stack; front !== EMPTY; front = stacks.frontOf(front)) shapes.push(stacks.hindmostOf(front));
      const recipes = this.#recipes[stack] = new StackRecipes(this.#paints, groups, shapes, film, this.#dither);
      if (recipes.shaded) return SHADED;
      recipes.addTo(fields, at);
    } else {
      for (let i = 0; i < 4; i++) this.#rgba[i] = colors[stack << 2 | i] + rest * film.background[i];
      film.add(fields, at, sampleCount, this.#rgba, 0);
    }
    fields[at + PIXEL] = film.pixelOf(fields, at, sampleCount);
    return FLAT;
  }

  #drawFlat(stack: number, row: number, first: number, end: number, { pixels, sums }: Target): void {
    const fields = this.#stacks.data, at = stack * SIZE, origin = (row - this.#top) * this.marker.width;
    if (pixels) {
      const pixel = fields[at + PIXEL];
      if (end - first > 64) pixels.fill(pixel, origin + first, origin + end);
      else for (let to = origin + first; to < origin + end; to++) pixels[to] = pixel;
      return;
    }
    const r = fields[at], g = fields[at + 1], b = fields[at + 2], a = fields[at + 3];
    if ((r | g | b | a) === 0) return;
    for (let to = origin + first << 2, stop = origin + end << 2; to < stop; to += 4) {
      sums[to] += r;
      sums[to | 1] += g;
      sums[to | 2] += b;
      sums[to | 3] += a;
    }
  }

  #drawShaded(recipes: StackRecipes, row: number, first: number, end: number, { pixels, sums }: Target): void {
    const run = this.#run, band = row >> TILE_SHIFT, origin = (row - this.#top) * this.marker.width;
    run.pixels = pixels ?? this.#row;
    run.origin = pixels ? origin : 0;
    for (let x = first; x < end; x = run.end) {
      const own = recipes.inTile(x >> TILE_SHIFT, band), start = x & -TILE;
      const limit = Math.min(end, start + (LONGEST_READ << own.shift));
      let stop = start + TILE;
      while (stop < limit && areSame(recipes.inTile(stop >> TILE_SHIFT, band), own)) stop += TILE;
      run.first = x;
      run.end = Math.min(end, stop);
      this.#drawRun(own, row);
    }
    if (sums) this.#film.addPixels(sums, origin + first << 2, this.#paints.exposure.sampleCount, this.#row, first, end);
  }

  /** Knots lie on multiples of their gap, so a pixel does not depend on where its run starts. */
  #drawRun({ recipe, shift, dithered }: TileRecipe, row: number): void {
    const run = this.#run, knots = this.#knots, firstKnot = run.first >> shift;
    const count = (run.end - 1 >> shift) - firstKnot + (shift === 0 ? 1 : 2);
    const points = this.#points.set(row, firstKnot << shift, count, 1 << shift), { image } = recipe;
    if (image && shift === 0) {
      image.sampler.readPacked!(image.placing, points, this.#packed);
      return storePacked(this.#packed, run);
    }
    recipe.read(points, knots);
    run.row = row;
    run.dithered = dithered;
    if (!recipe.opaque) storeBetween(knots, shift, run);
    else if (shift === 0) storeOpaque(knots, run);
    else storeOpaqueBetween(knots, shift, run);
  }
}

function areSame(one: TileRecipe, other: TileRecipe): boolean {
  return one.recipe === other.recipe && one.shift === other.shift;
}
