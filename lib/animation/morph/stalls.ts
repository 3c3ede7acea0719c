/**
 * A cubic whose handle lies on its end stalls there. Mixed with any share of another curve, it would leave that end in
 * the other's direction at once, and the stroke's join would pop. So it is cut ever closer to the stall, into pieces
 * that each run at a fairly even speed, and the last speck is drawn straight.
 */

import type { Piece } from "./arithmetic.ts";

/** The speck is within a ten-millionth of the curve's size of being straight. */
export const SPECK = 1 / 256;
const CUTS = [SPECK, 1 / 64, 1 / 16, 1 / 4];

export function stallsAtStart(piece: Piece): boolean {
  return piece.length === 8 && piece[0] === piece[2] && piece[1] === piece[3];
}

export function stallsAtEnd(piece: Piece): boolean {
  return piece.length === 8 && piece[4] === piece[6] && piece[5] === piece[7];
}

/** The parameters to cut at, ascending. */
export function stallCuts(piece: Piece): number[] {
  const cuts = stallsAtStart(piece) ? [...CUTS] : [];
  if (stallsAtEnd(piece)) cuts.push(...CUTS.map((t) => 1 - t).reverse());
  return cuts;
}
