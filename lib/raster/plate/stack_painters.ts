/** From a stack of items to what must be composited for it in each slice of the exposure. */

import { ADD, ERASE, isAssociative, NORMAL } from "../channels/blend.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import * as L from "../list/display_list.ts";
import { NO_GROUP } from "../mark/marker.ts";
import { MAX_DEPTH, MAX_SHIFT, type TilePaint } from "../slices/item_paint.ts";
import type { Paints } from "../slices/paints.ts";
import { addGroup, addTerm, flatTerm, isFlat, isOpaque, type Term } from "./composite.ts";
import { type Cut, StackPainter } from "./stack_painter.ts";

/** How to draw a stack in one tile. */
export interface TilePainter {
  readonly painter: StackPainter;
  /** It is read at knots that are 2^shift columns apart. */
  readonly shift: number;
  readonly dithered: boolean;
  /** Whether any few of a pixel's samples have about the colour of all. */
  readonly uniform: boolean;
}

/** The painters of one stack, in one band. */
export class StackPainters {
  readonly shaded: boolean;
  readonly #paints: Paints;
  readonly #groups: Int32Array;
  /** Back to front. */
  readonly #shapes: readonly number[];
  /** The shapes and the groups round them, other than those of one flat colour. */
  readonly #varying: readonly number[];
  /** By how many halvings knots must be closer than its paints alone would have them. */
  readonly #bend: number;
  readonly #painters = new Map<string, StackPainter>();
  readonly #tiles: TilePainter[] = [];
  /** Neighbouring tiles mostly share this, and are then drawn together. */
  #latest: { paintsHere: TilePaint[]; tile: TilePainter } | undefined;
  readonly #uniform: boolean;
  readonly #isMasked: boolean;

  constructor(
    paints: Paints,
    groups: Int32Array,
    shapes: readonly number[],
    readonly channels: ChannelFormat,
    readonly dither: boolean,
  ) {
    const items = new Set<number>();
    for (const shape of shapes) for (let item = shape; item !== NO_GROUP; item = groups[item]) items.add(item);
    this.#paints = paints;
    this.#groups = groups;
    this.#shapes = shapes;
    this.#varying = [...items].filter((item) => !paints.isConstant(item));
    this.#bend = [...items].reduce((most, item) => Math.max(most, bendOf(paints, item)), 0);
    this.shaded = this.#varying.some((item) => paints.of(item).shaded);
    this.#isMasked = [...items].some((item) => paints.exposure.fieldOf(item, L.BLEND) === ERASE);
    this.#uniform = this.#varying.every((item) => paints.isUniform(item));
  }

  /** Adds all the samples of a stack that is not shaded to one pixel's sums. */
  addTo(sums: Int32Array, at: number): void {
    // An opaque colour on its own is followed sample by sample, which makes it exact.
    const depth = this.#shapes.length === 1 && this.#paints.isOpaque(this.#shapes[0]) ? MAX_DEPTH : 0;
    for (const { samples, terms } of this.#cutsAt(this.#varying.map(() => ({ depth, shift: 0 })), false)) {
      this.channels.add(sums, at, samples, terms[0].tint, 0);
    }
  }

  inTile(column: number, band: number): TilePainter {
    return this.#tiles[column] ??= this.#study(column, band);
  }

  #study(column: number, band: number): TilePainter {
    // Where a mask is level, it mostly shows or hides all, and much of the stack drops out.
    const paintsHere = this.#varying.map((item) => {
      const paint = this.#paints.of(item);
      return this.#isMasked ? paint.levelledInTile(column, band) : paint.inTile(column, band);
    });
    const latest = this.#latest;
    if (latest?.paintsHere.every((paint, i) => areSame(paint, paintsHere[i]))) return latest.tile;
    const shift = Math.min(MAX_SHIFT, ...paintsHere.map((paint) => paint.shift));
    const dithered = this.dither && paintsHere.some((paint) => paint.graded);
    const uniform = this.#uniform && paintsHere.every(({ depth, rough }) => depth === 0 && !rough);
    const key = `${dithered} ${paintsHere.map(({ depth, shift, level }) => `${depth}:${shift}:${level}`)}`;
    if (!this.#painters.has(key)) {
      this.#painters.set(key, new StackPainter(this.#cutsAt(paintsHere, dithered), this.channels));
    }
    const tile = {
      painter: this.#painters.get(key)!,
      shift: Math.max(0, shift - this.#bend),
      dithered,
      uniform,
    };
    this.#latest = { paintsHere, tile };
    return tile;
  }

  /** There is one of `paintsHere` for each varying item. */
  #cutsAt(paintsHere: readonly Pick<TilePaint, "depth" | "shift" | "level">[], dithered: boolean): Cut[] {
    const paints = this.#paints;
    const slices = new Map(this.#varying.map((item, i) => [item, paints.of(item).slicesAt(paintsHere[i].depth)]));
    const here = new Map(this.#varying.map((item, i) => [item, paintsHere[i]]));
    const borders = new Set([paints.exposure.sampleCount]);
    for (const own of slices.values()) for (const { end } of own) borders.add(end);
    return [...borders].sort((a, b) => a - b).map((end, i, ends) => {
      const terms = [flatTerm(this.channels.background, NORMAL)];
      this.#addShapes(terms, this.#shapes, NO_GROUP, (item) => {
        const slice = slices.get(item)?.find((slice) => slice.end >= end);
        const tint = slice?.tint ?? paints.colors.subarray(4 * item, 4 * item + 4);
        const mode = paints.exposure.fieldOf(item, L.BLEND);
        const { shading, filter } = slice ?? {};
        const { shift = 0, level } = here.get(item) ?? {};
        if (level) return flatTerm(tint.map((value, i) => value * level[i]), mode);
        return { tint, mode, shading, shift, content: undefined, filter };
      });
      if (terms.length === 0) terms.push(flatTerm(new Float64Array(4), NORMAL));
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
    termOf: (item: number) => Term,
  ): void {
    for (let first = 0, end = 1; first < shapes.length; first = end++) {
      let item = shapes[first];
      while (this.#groups[item] !== group) item = this.#groups[item];
      while (end < shapes.length && shapes[end] < item) end++;
      const term = termOf(item);
      if (item === shapes[first]) {
        addTerm(terms, term);
        continue;
      }
      const content: Term[] = [];
      this.#addShapes(content, shapes.slice(first, end), item, termOf);
      addGroup(terms, content, term);
    }
  }
}

/** A sum has a corner where it reaches white, as a filter has. The other modes that are not associative may jump. */
function bendOf(paints: Paints, item: number): number {
  const mode = paints.exposure.fieldOf(item, L.BLEND);
  if (!isAssociative(mode) && mode !== ERASE) return MAX_SHIFT;
  return mode === ADD || !paints.isConstant(item) && paints.of(item).hasFilter ? 2 : 0;
}

function areSame(one: TilePaint, other: TilePaint): boolean {
  return one.depth === other.depth && one.shift === other.shift && one.graded === other.graded &&
    !one.rough === !other.rough && (one.level === other.level || `${one.level}` === `${other.level}`);
}

function toWholeLevel(value: number): number {
  return Math.floor(255 * value + 17 / 32) / 255;
}
