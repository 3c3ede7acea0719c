/**
 * How the plate draws one item. Tile by tile, it finds into how many slices the exposure must be cut for the paint to
 * stand still in each, how far apart it may be read, and in which pixels it is too rough for the plate at all.
 */

import type { Box } from "../../geometry/clip_polygon.ts";
import { TILE, TILE_SHIFT } from "../channels/tiles.ts";
import { isPicture } from "../list/display_list.ts";
import { type PlacedSampler, readRow, RowPoints } from "../shading/sampler.ts";
import { type PaintHistory, reachOf, type Slice, stretchOf } from "./slices.ts";

/** How much paint may vary among the samples that one reading stands for. The errors mostly cancel. */
const VARIATION = 6 / 255;
const UNIFORM_RANGE = 3 / 255;
/** What reading at knots may cost in accuracy. */
const KNOT_ERROR = 0.35 / 255;
/** An image that strays no farther than this from its mean, in pixels or texels, is blurred by less than its filter. */
const UNSEEN_REACH = 0.375;

/** At depth d, the exposure is cut into 2^d slices. At the last, each is one sample. */
export const MAX_DEPTH = 6;
/** Paint that is not filtered may vary within a pixel, and then no depth helps. */
const MAX_UNFILTERED_DEPTH = 3;

/** Knots are 2^shift columns apart. */
export const MAX_SHIFT = 4;

const SMALLEST_BLOCK = 4;

export interface TilePaint {
  readonly depth: number;
  readonly shift: number;
  /** Whether it is a gradient or a blur, and not flat here. */
  readonly graded: boolean;
  /** A word a row, with a bit for each pixel that must be left to the mask engine. */
  readonly rough?: Int32Array;
  /** The one colour that its shading has all over the tile. */
  readonly level?: Float64Array;
}

const FLAT: TilePaint = { depth: 0, shift: MAX_SHIFT, graded: false };

/** What may take the place of a moving image in a slice, having its motion blur built in. */
export type StreakMaker = (slice: Slice) => PlacedSampler | undefined;

export class ItemPaint {
  readonly opaque: boolean;
  readonly shaded: boolean;
  /** Whether its colour hardly changes during the exposure. */
  readonly uniform: boolean;
  readonly mayBeRough: boolean;
  readonly hasFilter: boolean;
  readonly #history: PaintHistory;
  readonly #streakOf: StreakMaker | undefined;
  readonly #slices: (readonly Slice[])[] = [];
  readonly #streaks = new Set<Slice>();
  /** Whether one reading a slice will do everywhere, with no more cuts. */
  readonly #steady: boolean;
  #tiles: TilePaint[] = [];
  #band = -1;

  /** With a `streakOf`, images are drawn for a continuous exposure, and need not match their samples one by one. */
  constructor(history: PaintHistory, streakOf: StreakMaker | undefined) {
    this.#history = history;
    this.#streakOf = streakOf;
    this.#slices[0] = history.borders.slice(1).flatMap((end, i) => this.#firstSlices(history.borders[i], end));
    this.opaque = history.isOpaque();
    this.shaded = this.slicesAt(0).some((slice) => slice.shading);
    this.hasFilter = this.slicesAt(0).some((slice) => slice.filter);
    this.#steady = this.slicesAt(0).every((slice) => this.#isSteadyIn(slice, history.box));
    this.uniform = this.#slices[0].length === 1 && history.tintRange() <= UNIFORM_RANGE;
    this.mayBeRough = !this.#steady && !this.#isFiltered();
  }

  slicesAt(depth: number): readonly Slice[] {
    if (this.#slices[depth]) return this.#slices[depth];
    const count = this.#history.borders.at(-1)!;
    const borders = Array.from({ length: 1 << depth }, (_, i) => i * count >> depth);
    const cut = ({ first, end }: Slice): Slice[] => {
      const own = [...new Set([first, ...borders.filter((border) => border > first && border < end), end])];
      return own.slice(1).map((end, i) => this.#history.slice(own[i], end));
    };
    // A streak has its blur built in, and gains nothing from being cut.
    return this.#slices[depth] = this.#slices[0].flatMap((slice) => this.#streaks.has(slice) ? slice : cut(slice));
  }

  /** What may stand for a filtered paint in all the samples of a pixel, or in any few of them. */
  get steadyShading(): PlacedSampler | undefined {
    const [slice, ...others] = this.slicesAt(0);
    return this.#steady && others.length === 0 && slice.shading?.sampler.prefiltered ? slice.shading : undefined;
  }

  get isStreaked(): boolean {
    return this.slicesAt(0).some((slice) => this.#streaks.has(slice));
  }

  inTile(column: number, band: number): TilePaint {
    if (!this.shaded) return FLAT;
    if (band !== this.#band) this.#tiles = [];
    this.#band = band;
    return this.#tiles[column] ??= this.#study(column << TILE_SHIFT, band << TILE_SHIFT);
  }

  /** `inTile`, with the `level` if there is one. */
  levelledInTile(column: number, band: number): TilePaint {
    const paint = this.inTile(column, band);
    const slices = this.slicesAt(paint.depth);
    if (paint.graded || paint.rough || slices.some((slice) => !slice.shading || this.#isImage(slice))) return paint;
    const middle = new RowPoints().set((band << TILE_SHIFT) + TILE / 2, (column << TILE_SHIFT) + TILE / 2, 1, 1);
    const [level, ...others] = slices.map(({ shading }) => {
      const color = new Float64Array(4);
      readRow(shading!, middle, color);
      return color;
    });
    return others.every((color) => color.every((value, i) => value === level[i])) ? { ...paint, level } : paint;
  }

  /** An image that slides, but eases or turns back, is halved until each part is steady enough to be a streak. */
  #firstSlices(first: number, end: number): Slice[] {
    const slice = this.#history.slice(first, end);
    const middle = first + end >> 1;
    if (!this.#streakOf || !this.#isImage(slice)) return [slice];
    const streak = this.#streakOf(slice);
    if (streak) {
      const streaked = { ...slice, shading: streak, strays: [] };
      this.#streaks.add(streaked);
      return [streaked];
    }
    const { left, top, right, bottom } = this.#history.box;
    const x = (left + right) / 2;
    const y = (top + bottom) / 2;
    const slides = reachOf(slice, x, y, Math.hypot(right - x, bottom - y)) < 1.5 * reachOf(slice, x, y, 0);
    if (!slides || !slice.shading!.sampler.packs || this.#isSteadyIn(slice, this.#history.box)) return [slice];
    return [...this.#firstSlices(first, middle), ...this.#firstSlices(middle, end)];
  }

  #isFiltered(): boolean {
    return this.slicesAt(0).every(({ shading }) => !shading || shading.sampler.prefiltered);
  }

  #isImage({ first }: Slice): boolean {
    return isPicture(this.#history.shaderAt(first));
  }

  #study(left: number, top: number): TilePaint {
    const x = left + TILE / 2;
    const y = top + TILE / 2;
    const radius = TILE * Math.SQRT1_2;
    const depth = this.#steady ? 0 : this.#depthNear(x, y, radius);
    const slices = this.slicesAt(depth ?? 0);
    let shift = MAX_SHIFT;
    let graded = false;
    for (const slice of slices) {
      if (!slice.shading) continue;
      const { sampler, placing } = slice.shading;
      const u = uAt(slice, x, y);
      const v = vAt(slice, x, y);
      const reach = radius * stretchOf(placing);
      const gap = Math.hypot(placing[0], placing[1]);
      if (!sampler.errorAcross) shift = 0;
      const alpha = slice.tint[3];
      const slope = shift === 0 ? 0 : alpha * (sampler.steepestNear?.(u, v, reach) ?? sampler.steepest);
      // Even a straight paint bends, once it is multiplied by another.
      const errorAt = (gap: number): number => alpha * sampler.errorAcross!(u, v, reach, gap) + (slope * gap) ** 2 / 4;
      while (shift > 0 && !(errorAt(gap * 2 ** shift) <= KNOT_ERROR)) shift--;
      graded ||= !this.#isImage(slice) && sampler.variation(u, v, reach) > 0;
    }
    if (depth !== undefined) return { depth, shift, graded };
    const rough = new Int32Array(TILE);
    for (const slice of slices) this.#markRough(slice, left, top, TILE, rough);
    return { depth: 0, shift, graded, rough };
  }

  #depthNear(x: number, y: number, radius: number): number | undefined {
    for (let depth = 0; depth <= (!this.mayBeRough ? MAX_DEPTH : MAX_UNFILTERED_DEPTH); depth++) {
      if (this.slicesAt(depth).every((slice) => this.#isSteadyNear(slice, x, y, radius))) return depth;
    }
  }

  #markRough(slice: Slice, left: number, top: number, size: number, rough: Int32Array): void {
    const half = size / 2;
    const middle = half - 0.5;
    if (this.#isSteadyNear(slice, left + middle, top + middle, middle * Math.SQRT2)) return;
    if (size > SMALLEST_BLOCK) {
      for (let i = 0; i < 4; i++) this.#markRough(slice, left + half * (i & 1), top + half * (i >> 1), half, rough);
      return;
    }
    for (let row = top % TILE; row < top % TILE + size; row++) rough[row] |= (1 << size) - 1 << left % TILE;
  }

  #isSteadyIn(slice: Slice, { left, top, right, bottom }: Box): boolean {
    const corners = [[left, top], [right, top], [left, bottom], [right, bottom]];
    const reach = Math.max(...corners.map(([x, y]) => reachOf(slice, x, y, 0)));
    const radius = Math.hypot(right - left, bottom - top) / 2;
    return this.#isSteadyNear(slice, (left + right) / 2, (top + bottom) / 2, radius, reach);
  }

  /** Whether the slice's mean will do for the pixels within `radius` of one. */
  #isSteadyNear(slice: Slice, x: number, y: number, radius: number, reach = reachOf(slice, x, y, radius)): boolean {
    if (!slice.shading || reach === 0) return true;
    const { sampler, placing } = slice.shading;
    const scale = stretchOf(placing);
    const tolerance = VARIATION / slice.tint[3];
    if (this.#streakOf && sampler.prefiltered && this.#isImage(slice)) {
      const narrowest = Math.abs(placing[0] * placing[3] - placing[1] * placing[2]) / scale;
      if (reach <= UNSEEN_REACH * Math.max(1, narrowest)) return true;
    }
    const u = uAt(slice, x, y);
    const v = vAt(slice, x, y);
    const around = reach + radius * scale;
    if (2 * reach * (sampler.steepestNear?.(u, v, around) ?? sampler.steepest) <= tolerance) return true;
    return sampler.variation(u, v, around) <= tolerance;
  }
}

function uAt({ shading }: Slice, x: number, y: number): number {
  return shading!.placing[0] * x + shading!.placing[2] * y + shading!.placing[4];
}

function vAt({ shading }: Slice, x: number, y: number): number {
  return shading!.placing[1] * x + shading!.placing[3] * y + shading!.placing[5];
}
