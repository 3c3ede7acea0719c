/**
 * What is drawn while one glyph group turns into another. Each side is drawn as its own node, with its place, effects and
 * timeline. What both have is drawn by the first until halfway, and then by the second.
 */

import { segmentBetween } from "../../animation/curve.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, invert, mapped as mappedPoints, type Matrix, multiply, type Point } from "../../geometry/matrix.ts";
import { clamp } from "../../support/numbers.ts";
import { same } from "../../support/same.ts";
import { inkOf } from "../../text/glyphs.ts";
import type { Node } from "../node.ts";
import { groupOfTracks } from "../nodes/group.ts";
import { PAINT, type PaintValue } from "../nodes/paint.ts";
import { chained, derive, mapped, type Track, varies } from "../track.ts";
import { type GlyphGroupContent, merged, mergeKeyOf, type Shape } from "./glyph_group.ts";
import { centreOf, type GlyphSet } from "./glyph_set.ts";
import { type Item, match } from "./matching.ts";
import type { Glyphs } from "./typeset.ts";

export interface Side {
  readonly content: GlyphGroupContent;
  /** From its own space to that of the rearrangement. */
  readonly matrix: Track<Matrix>;
  /** Its node, with other children. */
  holding(children: readonly Node[]): Node;
}

/** A shape's match on the other side. */
interface Partner {
  readonly index: number;
  readonly lane: number;
}

interface Swerve {
  /** From a side's space to the shared one. */
  readonly matrix: Matrix;
  readonly most: number;
}

/** The share of the way in which what is left over fades out, and at the other end fades in. */
const FADE = 0.6;
/** In ems: how far what overtakes rises or dips, to get past. */
const SWERVE = 1.1;

const smooth = (share: number): number => clamp(share, 0, 1) ** 2 * (3 - 2 * clamp(share, 0, 1));

export function travelling(sides: readonly [Side, Side], progress: Track<number>): Node[] {
  const [from, to] = sides.map(({ content }) => itemsOf(content.set));
  const partners: Partner[][] = [[], []];
  for (const { from: i, to: j, lane } of match(from, to)) {
    partners[0][i] = { index: j, lane };
    partners[1][j] = { index: i, lane };
  }
  const shapes = sides.map(({ content }) => {
    const all: Shape[] = [];
    content.dressed((shapes) => shapes.flatMap((shape) => (all[shape.index] = shape).node));
    return all;
  });
  const ems = shapes.map((own) => own.reduce((most, { node }) => Math.max(most, firstGlyphs(node)[0]?.size ?? 0), 0));
  // It is worked out in the space that the sides share, or what changes sides halfway would jump.
  const swerveOf = (side: Side): Track<Swerve> =>
    derive([side.matrix, sides[0].matrix, sides[1].matrix], (matrix: Matrix, ...both: Matrix[]): Swerve => {
      const sizes = both.map(([a, b, c, d], k) => ems[k] * Math.sqrt(Math.abs(a * d - b * c)));
      return { matrix, most: SWERVE * (sizes[0] + sizes[1]) / 2 };
    });
  return sides.map((side, k) => {
    const relative = derive([side.matrix, sides[1 - k].matrix], (own: Matrix, other: Matrix) => {
      const matrix = multiply(invert(own), other);
      return matrix.every(Number.isFinite) ? matrix : IDENTITY;
    });
    // Halfway belongs to the second side.
    const away = k === 0 ? progress : mapped(progress, (share) => Math.min(1 - share, share < 0.5 ? 1 : 0.5 - 1e-12));
    const journey = new Journey([from, to][k], partners[k], shapes[k], shapes[1 - k], relative, away, swerveOf(side));
    return side.holding(side.content.dressed((shapes) => journey.dress(shapes)));
  });
}

function itemsOf({ recipe, first }: GlyphSet): Item[] {
  return recipe.labelsOf(first).map((label, i) => ({
    ...label,
    centre: centreOf(first[i]),
    line: first[i][0]?.line ?? 0,
  }));
}

/** One side's shapes on their way to the other's. */
class Journey {
  /** For each shape that has no partner, how the stretch of such shapes that it is in moves. */
  readonly #drifts: Track<Matrix>[] = [];
  readonly #em: number;

  constructor(
    readonly items: readonly Item[],
    readonly partners: readonly Partner[],
    readonly own: readonly Shape[],
    readonly others: readonly Shape[],
    /** From the other side's space to this one's. */
    readonly relative: Track<Matrix>,
    /** 0 at home, and 1 at the other side. */
    readonly away: Track<number>,
    readonly swerve: Track<Swerve>,
  ) {
    this.#em = own.reduce((most, { node }) => Math.max(most, firstGlyphs(node)[0]?.size ?? 0), 0);
    for (const line of Map.groupBy(items.keys(), (i) => items[i].line).values()) {
      let before: number | undefined;
      let stretch: number[] = [];
      for (const index of [...line, undefined]) {
        if (index !== undefined && !partners[index]) stretch.push(index);
        else if (index === undefined || partners[index].lane === 0) {
          const drift = stretch.length > 0 ? this.#driftOf(stretch, before, index) : IDENTITY;
          for (const member of stretch) this.#drifts[member] = drift;
          [before, stretch] = [index, []];
        }
      }
    }
  }

  /** Between two neighbours that close up, it shrinks into the gap. Otherwise it goes with the nearer one. */
  #driftOf(stretch: readonly number[], before: number | undefined, after: number | undefined): Track<Matrix> {
    const neighbours = [before, after].filter((index) => index !== undefined);
    if (neighbours.length === 0) return derive([this.relative], invert);
    const boxes = [
      stretch.map((i) => this.own[i]),
      ...neighbours.flatMap((i) => [[this.own[i]], [this.#partnerOf(i)]]),
    ];
    const isOneLine = new Set(neighbours.map((i) => firstGlyphs(this.#partnerOf(i).node)[0]?.line)).size === 1;
    return derive(
      boxes.map(inkOfShapes),
      (...[box, left, newLeft, right = left, newRight = newLeft]: Box[]): Matrix => {
        const [x, y] = middleOf(box);
        const isBetween = isOneLine && left.right <= box.left + this.#em / 8 && box.right <= right.left + this.#em / 8;
        const isLeftNearer = Math.abs(box.left - left.right) <= Math.abs(right.left - box.right);
        const [from, to] = (isLeftNearer || isBetween ? [left, newLeft] : [right, newRight]).map(middleOf);
        const lost = (right.left - left.right) - (newRight.left - newLeft.right);
        if (!isBetween || !(lost > 0)) return [1, 0, 0, 1, to[0] - from[0], to[1] - from[1]];
        const scale = clamp(1 - lost / (box.right - box.left), 0, 1);
        return [scale, 0, 0, scale, x + to[0] - from[0] - lost / 2 - scale * x, y + to[1] - from[1] - scale * y];
      },
    );
  }

  #partnerOf(index: number): Shape {
    return this.others[this.partners[index].index];
  }

  /** Shapes that move and change alike are drawn as one. */
  dress(shapes: readonly Shape[]): Node[] {
    const convoys = Map.groupBy(shapes, (shape) => {
      const { index } = shape;
      const partner = this.partners[index];
      const goal = this.#goalOf(index);
      const keys = [mergeKeyOf(shape), partner ? mergeKeyOf(this.others[partner.index]) : ""];
      if (varies(goal) || keys.includes(undefined)) return index;
      return [goal.map((value) => Math.round(1e4 * value)), partner?.lane, partner && this.#isSame(index), keys]
        .join();
    });
    return Array.from(convoys.values(), (convoy) => this.#travel(convoy));
  }

  #travel(convoy: readonly Shape[]): Node {
    const [{ index, node }] = convoy;
    const { away } = this;
    const partner = this.partners[index];
    const { centre } = this.items[index];
    const transform = derive(
      [this.#goalOf(index), this.relative, away, partner?.lane ? this.swerve : undefined],
      (goal: Matrix, relative: Matrix, share: number, swerve: Swerve | undefined) => {
        const end = multiply(relative, goal);
        const [a, b, c, d, e, f] = IDENTITY.map((value, i) => value + share * (end[i] - value));
        const [x, y] = swerve ? detour(swerve, centre, end, share) : [0, 0];
        return [a, b, c, d, e + x * (partner?.lane ?? 0), f + y * (partner?.lane ?? 0)];
      },
    );
    const opacity = mapped(
      away,
      !partner
        ? (share) => 1 - smooth(share / FADE)
        : this.#isSame(index)
        ? (share) => share < 0.5 ? 1 : 0
        : (share) => 1 - smooth(4 * share - 2),
    );
    const fill = partner
      ? this.#mixed(node.tracks.fill, this.others[partner.index].node.tracks.fill)
      : node.tracks.fill;
    const drawn = merged(convoy).map((node) => node.withTracks({ fill }));
    return groupOfTracks({ transform, opacity, children: drawn });
  }

  /** From this side's space to the other's: what takes a shape onto its partner. */
  #goalOf(index: number): Track<Matrix> {
    if (!this.partners[index]) return this.#drifts[index];
    return derive(
      [inkOfShapes([this.own[index]]), inkOfShapes([this.#partnerOf(index)])],
      (one: Box, other: Box): Matrix => {
        const ratio = (from: number, to: number): number => from > 0 && to > 0 ? to / from : 1;
        const across = ratio(one.right - one.left, other.right - other.left);
        const down = ratio(one.bottom - one.top, other.bottom - other.top);
        const [[x0, y0], [x1, y1]] = [one, other].map(middleOf);
        return [across, 0, 0, down, x1 - across * x0, y1 - down * y0];
      },
    );
  }

  /** Whether a shape and its partner differ only in place, size and flat colour. */
  #isSame(index: number): boolean {
    const [one, other] = [this.own[index], this.#partnerOf(index)].map(({ node }) => firstGlyphs(node));
    const isBar = this.items[index].key === "rect";
    return isBar || one.length === other.length && one.every(({ outline }, i) => same(outline, other[i].outline));
  }

  #mixed(own: unknown, other: unknown): unknown {
    if (same(own, other)) return own;
    type Paint = PaintValue | null;
    return chained(
      derive([own as Track<Paint>, other as Track<Paint>], (a: Paint, b: Paint) => [a, b]),
      ([a, b]) =>
        a && b && !("kind" in a) && !("kind" in b) ? mapped(this.away, segmentBetween<Paint>(a, b, PAINT.kind)) : a,
    );
  }
}

/** How far below the straight way to `end` a point is, in its side's own space. What changes lines gets past anyway. */
function detour({ matrix, most }: Swerve, point: Point, end: Matrix, share: number): Point {
  const [[[x0, y0]], [[x1, y1]]] = [matrix, multiply(matrix, end)].map((to) => mappedPoints(to, [point]));
  const height = Math.min(Math.abs(x1 - x0), most) * clamp(1.5 - Math.abs(y1 - y0) / most, 0, 1);
  const depth = height * Math.max(0, Math.sin(Math.PI * share)) ** 0.7;
  const [, , c, d] = invert(matrix);
  return [c * depth || 0, d * depth || 0];
}

function firstGlyphs({ tracks }: Node): Glyphs {
  const glyphs = tracks.glyphs as Track<Glyphs>;
  return varies(glyphs) ? glyphs(0, 0) : glyphs;
}

function inkOfShapes(shapes: readonly Shape[]): Track<Box> {
  return derive(shapes.map(({ node }) => node.tracks.glyphs as Track<Glyphs>), (...all: Glyphs[]) => inkOf(all.flat()));
}

function middleOf({ left, top, right, bottom }: Box): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}
