/** Corners: the vertices where a route turns enough for the eye to follow them. */

import type { Point } from "../../geometry/matrix.ts";
import { DUST } from "./arithmetic.ts";
import type { Piece } from "./arithmetic.ts";
import type { Route } from "./route.ts";

export interface Corner {
  readonly share: number;
  /** In radians, clockwise. */
  readonly turn: number;
  /** The share of the route that is nearer to this corner than to any other. */
  readonly reach: number;
  readonly point: Point;
  /** See `Route.placeAt`. */
  readonly place: Point;
}

const LEAST_TURN = Math.PI / 24;

const known = new WeakMap<Route, readonly Corner[]>();

/** In order along the route. The ends of an open one are not corners. */
export function cornersOf(route: Route): readonly Corner[] {
  let corners = known.get(route);
  if (corners === undefined) known.set(route, corners = findCorners(route));
  return corners;
}

function findCorners(route: Route): Corner[] {
  const legs = route.pieces.map((piece, index) => ({ piece, index }))
    .filter(({ index }) => route.shareAt(index + 1) - route.shareAt(index) > DUST);
  const turns = legs.map(({ piece, index }, i) => ({
    share: route.shareAt(index),
    turn: i > 0 || route.closed ? turnBetween(legs.at(i - 1)!.piece, piece) : 0,
  })).filter(({ turn }) => Math.abs(turn) >= LEAST_TURN);

  return turns.map(({ share, turn }, i) => {
    const before = turns[i - 1]?.share ?? (route.closed ? turns.at(-1)!.share - 1 : 0);
    const after = turns[i + 1]?.share ?? (route.closed ? turns[0].share + 1 : 1);
    return { share, turn, reach: (after - before) / 2, point: route.pointAt(share), place: route.placeAt(share) };
  });
}

/** The `count` corners that do the most for the shape. */
export function boldest(corners: readonly Corner[], count: number): Corner[] {
  return corners.toSorted((a, b) => Math.abs(b.turn) * b.reach - Math.abs(a.turn) * a.reach).slice(0, count);
}

function turnBetween(arriving: Piece, leaving: Piece): number {
  const [backX, backY] = headingFrom(arriving, arriving.length - 2, -2);
  const [x, y] = headingFrom(leaving, 0, 2);
  if ((backX === 0 && backY === 0) || (x === 0 && y === 0)) return 0;
  return Math.atan2(backY * x - backX * y, -backX * x - backY * y);
}

/** From one end of a piece to the first control point that is somewhere else. */
function headingFrom(piece: Piece, end: number, step: number): Point {
  for (let at = end + step; at >= 0 && at < piece.length; at += step) {
    if (piece[at] !== piece[end] || piece[at + 1] !== piece[end + 1]) {
      return [piece[at] - piece[end], piece[at + 1] - piece[end + 1]];
    }
  }
  return [0, 0];
}
