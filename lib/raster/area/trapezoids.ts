/**
 * Divides a pixel into trapezoids that no edge passes through. It is cut into strips wherever an edge starts, ends or
 * crosses another; within a strip the edges keep their order, so the fill rules can be applied from left to right.
 */

import type { AreaCoverage } from "./cover.ts";
import type { Edge } from "./instant.ts";
import { xAt } from "./pieces.ts";
import { sortBy } from "./sort.ts";

/** Measured from the top left corner of its pixel. It starts as the whole pixel. */
export class Trapezoid {
  top = 0;
  bottom = 1;
  topLeft = 0;
  topRight = 1;
  bottomLeft = 0;
  bottomRight = 1;

  /** The y at a share of the way down. */
  yAt(down: number): number {
    return this.top + down * (this.bottom - this.top);
  }

  /** The x at a share of the way across and a share of the way down. */
  xAt(across: number, down: number): number {
    const upper = this.topLeft + across * (this.topRight - this.topLeft);
    return upper + down * (this.bottomLeft + across * (this.bottomRight - this.bottomLeft) - upper);
  }

  get area(): number {
    return (this.bottom - this.top) * (this.topRight - this.topLeft + this.bottomRight - this.bottomLeft) / 2;
  }
}

/** A piece where it passes through one strip. */
interface Side {
  readonly upper: number;
  readonly lower: number;
  readonly piece: Edge;
}

/** Crossings grow with the square of the edges, so a pixel that needs more cuts than this gets even strips instead. */
const MAX_CUTS = 1024;
const EVEN_CUTS: readonly number[] = Array.from({ length: 257 }, (_, i) => i / 256);
/** Areas below this are float dust, such as the gap between two copies of one edge. */
const DUST = 1e-12;

const ascending = (a: number, b: number): number => a - b;
const byTop = (a: Edge, b: Edge): number => a.y0 - b.y0;
const leftToRight = (a: Side, b: Side): number => a.upper + a.lower - (b.upper + b.lower);

const part = new Trapezoid();

/** During each visit `cover.inside` holds the shapes that cover the trapezoid. Afterwards it is as it was. */
export function forEachTrapezoid(pieces: Edge[], cover: AreaCoverage, visit: (part: Trapezoid) => void): void {
  const { steps } = cover;
  const exact = exactCuts(pieces, cover);
  const cuts = exact ?? EVEN_CUTS;
  let taken = 0;
  for (let i = 1; i < cuts.length; i++) {
    const top = cuts[i - 1];
    const bottom = cuts[i];
    const middle = (top + bottom) / 2;
    const sides: Side[] = [];
    if (bottom - top < DUST) continue;
    for (; taken < steps.length && steps[taken].y <= middle; taken++) {
      cover.wind(steps[taken].shape, steps[taken].winding);
    }
    for (const piece of pieces) {
      if (piece.y0 > middle || piece.y1 <= middle) continue;
      sides.push({ upper: xAt(piece, exact ? top : middle), lower: xAt(piece, exact ? bottom : middle), piece });
    }
    part.top = top;
    part.bottom = bottom;
    crossStrip(sides, cover, visit);
  }
  while (taken-- > 0) cover.wind(steps[taken].shape, -steps[taken].winding);
}

function crossStrip(sides: Side[], cover: AreaCoverage, visit: (part: Trapezoid) => void): void {
  sortBy(sides, leftToRight);
  part.topLeft = part.bottomLeft = 0;
  for (const { upper, lower, piece } of sides) {
    part.topRight = upper;
    part.bottomRight = lower;
    if (part.area > DUST) visit(part);
    cover.wind(piece.shape, piece.winding);
    part.topLeft = upper;
    part.bottomLeft = lower;
  }
  part.topRight = part.bottomRight = 1;
  if (part.area > DUST) visit(part);
  for (const { piece } of sides) cover.wind(piece.shape, -piece.winding);
}

/** The heights of all ends and crossings, in order; undefined if there are too many. */
function exactCuts(pieces: Edge[], { steps }: AreaCoverage): number[] | undefined {
  const cuts = [0, 1];
  for (const { y } of steps) cuts.push(y);
  for (const { y0, y1 } of pieces) {
    if (y0 > 0) cuts.push(y0);
    if (y1 < 1) cuts.push(y1);
  }
  if (pieces.length > MAX_CUTS) return undefined;
  sortBy(pieces, byTop);
  for (let i = 0; i < pieces.length && cuts.length <= MAX_CUTS; i++) {
    for (let j = i + 1; j < pieces.length && pieces[j].y0 < pieces[i].y1; j++) {
      const one = pieces[i];
      const other = pieces[j];
      const top = other.y0;
      const bottom = Math.min(one.y1, other.y1);
      const above = xAt(one, top) - xAt(other, top);
      const below = xAt(one, bottom) - xAt(other, bottom);
      if (above * below < 0) cuts.push(top + (bottom - top) * above / (above - below));
    }
  }
  if (cuts.length > MAX_CUTS) return undefined;
  sortBy(cuts, ascending);
  return cuts;
}
