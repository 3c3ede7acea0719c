/** From a stack of items to what must be composited for it in each slice of the exposure. */

import { ADD, NORMAL } from "../blend.ts";
import type { Film } from "../channels.ts";
import * as L from "../display_list.ts";
import { addGroup, addTerm, flatTerm, isFlat, isOpaque, type Term } from "./composite.ts";
import { type Cut, Recipe } from "./cuts.ts";
import { MAX_DEPTH, MAX_SHIFT } from "./item_paint.ts";
import { NO_GROUP } from "./marker.ts";
import type { Paints } from "./paints.ts";
import type { Slice } from "./slices.ts";

/** How to draw a stack in one tile. */
export interface TileRecipe {
  readonly recipe: Recipe;
  /** It is read at knots that are 2^shift columns apart. */
  readonly shift: number;
  readonly dithered: boolean;
  /** Whether any few of a pixel's samples have about the colour of all. */
  readonly calm: boolean;
}

/** The recipes of one stack, in one band. */
export class StackRecipes {
  readonly shaded: boolean;
  readonly #paints: Paints;
  readonly #groups: Int32Array;
  /** Back to front. */
  readonly #shapes: readonly number[];
  /** The shapes and the groups round them, other than those of one flat colour. */
  readonly #varying: readonly number[];
  readonly #adds: boolean;
  readonly #recipes = new Map<string, Recipe>();
  readonly #tiles: TileRecipe[] = [];
  /** Neighbouring tiles mostly share this, and are then drawn together. */
  #latest: { depths: number[]; tile: TileRecipe } | undefined;
  readonly #calm: boolean;

  constructor(
    paints: Paints,
    groups: Int32Array,
    shapes: readonly number[],
    readonly film: Film,
    readonly dither: boolean,
  ) {
    const items = new Set<number>();
    for (const shape of shapes) for (let item = shape; item !== NO_GROUP; item = groups[item]) items.add(item);
    this.#paints = paints;
    this.#groups = groups;
    this.#shapes = shapes;
    this.#varying = [...items].filter((item) => !paints.isConstant(item));
    this.#adds = [...items].some((item) => paints.exposure.fieldOf(item, L.BLEND) === ADD);
    this.shaded = this.#varying.some((item) => paints.of(item).shaded);
    this.#calm = this.#varying.every((item) => paints.isCalm(item));
  }

  /** Adds all the samples of a stack that is not shaded to one pixel's sums. */
  addTo(sums: Int32Array, at: number): void {
    // An opaque colour on its own is followed sample by sample, which makes it exact.
    const depth = this.#shapes.length === 1 && this.#paints.isOpaque(this.#shapes[0]) ? MAX_DEPTH : 0;
    for (const { samples, terms } of this.#cutsAt(this.#varying.map(() => depth), false)) {
      this.film.add(sums, at, samples, terms[0].tint, 0);
    }
  }

  inTile(column: number, band: number): TileRecipe {
    return this.#tiles[column] ??= this.#study(column, band);
  }

  #study(column: number, band: number): TileRecipe {
    const depths: number[] = [];
    let shift = MAX_SHIFT, dithered = false, calm = this.#calm;
    for (const item of this.#varying) {
      const own = this.#paints.of(item).inTile(column, band);
      depths.push(own.depth);
      shift = Math.min(shift, own.shift);
      dithered ||= own.graded && this.dither;
      calm &&= own.depth === 0 && !own.rough;
    }
    // A sum has a corner where it reaches white.
    if (this.#adds) shift = Math.max(0, shift - 2);
    const latest = this.#latest, isSame = latest?.depths.every((depth, i) => depth === depths[i]);
    if (isSame && latest!.tile.shift === shift && latest!.tile.dithered === dithered && latest!.tile.calm === calm) {
      return latest!.tile;
    }
    const key = `${dithered} ${depths}`;
    if (!this.#recipes.has(key)) this.#recipes.set(key, new Recipe(this.#cutsAt(depths, dithered), this.film));
    return (this.#latest = { depths, tile: { recipe: this.#recipes.get(key)!, shift, dithered, calm } }).tile;
  }

  #cutsAt(depths: readonly number[], dithered: boolean): Cut[] {
    const paints = this.#paints,
      slices = new Map(this.#varying.map((item, i) => [item, paints.of(item).slicesAt(depths[i])]));
    const borders = new Set([paints.exposure.sampleCount]);
    for (const own of slices.values()) for (const { end } of own) borders.add(end);
    return [...borders].sort((a, b) => a - b).map((end, i, ends) => {
      const terms = [flatTerm(this.film.background, NORMAL)];
      this.#addShapes(terms, this.#shapes, NO_GROUP, (item) => slices.get(item)?.find((slice) => slice.end >= end));
      // Where a shadow fades to nothing, the flat colour under it must come out of the dither as it is elsewhere.
      if (dithered && isFlat(terms[0]) && isOpaque(terms[0])) {
        terms[0] = flatTerm(terms[0].tint.map(toWholeLevel), NORMAL);
      }
      return { samples: end - (ends[i - 1] ?? 0), terms };
    });
  }

  /** All of `shapes` lie within `group`. */
  #addShapes(
    terms: Term[],
    shapes: readonly number[],
    group: number,
    sliceOf: (item: number) => Slice | undefined,
  ): void {
    const { exposure, colors } = this.#paints;
    for (let first = 0, end = 1; first < shapes.length; first = end++) {
      let item = shapes[first];
      while (this.#groups[item] !== group) item = this.#groups[item];
      while (end < shapes.length && shapes[end] < item) end++;
      const slice = sliceOf(item), tint = slice?.tint ?? colors.subarray(4 * item, 4 * item + 4);
      const mode = exposure.fieldOf(item, L.BLEND);
      if (item === shapes[first]) {
        addTerm(terms, { tint, mode, shading: slice?.shading, content: undefined });
        continue;
      }
      const content: Term[] = [];
      this.#addShapes(content, shapes.slice(first, end), item, sliceOf);
      addGroup(terms, content, tint, mode);
    }
  }
}

function toWholeLevel(value: number): number {
  return Math.floor(255 * value + 17 / 32) / 255;
}
