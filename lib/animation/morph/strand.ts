/** Strands: one subpath followed from key to key, with every key cut into the same number of pieces. */

import type { Point } from "../../geometry/matrix.ts";
import { clamp, lastAtMost } from "../../support/numbers.ts";
import { DUST, fractionOf, interleave, mix, valueAt } from "./arithmetic.ts";
import type { Piece } from "./arithmetic.ts";
import { linkBetween } from "./link.ts";
import type { Route } from "./route.ts";

/** A strand as numbers. */
export interface Weave {
  readonly degrees: readonly number[];
  /** For each key: 1 if the subpath is there and 0 if not, 1 if it is closed and 0 if not, then its coordinates. */
  readonly vectors: readonly (readonly number[])[];
}

export class Strand {
  readonly #routes: Route[];
  /** For each route, the parameters at which it is cut. Cuts with the same index move to each other. */
  #cuts: number[][];
  /** Where it shrinks to, if it ends before the last key. */
  sink: Point;

  /** It grows from `source`, unless `firstKey` is 0. */
  constructor(route: Route, readonly firstKey: number, readonly source: Point) {
    this.#routes = [route];
    this.#cuts = [Array.from({ length: route.pieces.length + 1 }, (_, i) => i)];
    this.sink = source;
  }

  get latest(): Route {
    return this.#routes[this.#routes.length - 1];
  }

  /** Adds a key that is built like the latest, vertex to vertex. */
  follow(route: Route): void {
    this.#routes.push(route);
    this.#cuts.push(this.#cuts.at(-1)!);
  }

  /** Adds a key that is built in any way. Its vertices cut all earlier keys as well. */
  match(route: Route): void {
    const { latest } = this;
    const seam = this.#cuts.at(-1)![0];
    // The seam can move only until an open key has put its ends there.
    const seamIsFree = this.#routes.every(({ closed }) => closed);
    let link: number[][] = linkBetween(latest, route, latest.closed && !route.closed && !seamIsFree ? seam : undefined);
    if (latest.closed && route.closed) link = restarted(link, [latest, route], 0, seam);
    else if (seamIsFree) this.#cuts = restarted(this.#cuts, this.#routes, this.#routes.length - 1, link[0][0]);

    const indices = interleave(this.#cuts.at(-1)!, link[0]);
    this.#cuts = this.#cuts.map((cuts) => indices.map(([i]) => valueAt(cuts, i)));
    this.#cuts.push(indices.map(([, j]) => valueAt(link[1], j)));
    this.#routes.push(route);
  }

  weave(keyCount: number): Weave {
    const routes = this.#routes;
    const rows = this.#cuts.map((cuts, key) => cuts.slice(1).map((to, i) => routes[key].pieceBetween(cuts[i], to)));
    const kept = rows[0].map((_, i) => i)
      .filter((i) => rows.some((pieces, key) => !isSpeck(pieces[i], DUST * routes[key].radius)));
    if (kept.length === 0) kept.push(0);
    const degrees = kept.map((i) => rows.some((pieces, key) => isCurve(pieces[i], routes[key])) ? 3 : 1);

    const vectors = rows.map((pieces, key) => {
      const vector = [Number(!routes[key].bare), Number(routes[key].closed), ...pieces[kept[0]].slice(0, 2)];
      kept.forEach((i, at) => appendPiece(vector, pieces[i], degrees[at]));
      // The two ends of a lap are computed apart, and float dust between them would be a segment.
      if (routes[key].closed) vector.splice(-2, 2, vector[2], vector[3]);
      return vector;
    });
    const speck = (like: readonly number[], point: Point): number[] =>
      like.map((value, i) => i === 0 ? 0 : i === 1 ? value : point[i % 2]);
    const before = speck(vectors[0], this.source);
    const after = speck(vectors.at(-1)!, this.sink);
    return {
      degrees,
      vectors: Array.from(
        { length: keyCount },
        (_, key) => key < this.firstKey ? before : vectors[key - this.firstKey] ?? after,
      ),
    };
  }
}

/** The same cuts of some closed routes, with the lap starting where the row `lead` is at `start`. */
function restarted(rows: readonly number[][], routes: readonly Route[], lead: number, start: number): number[][] {
  const leader = rows[lead];
  const laps = Math.floor((start - leader[0]) / routes[lead].pieces.length);
  const within = start - laps * routes[lead].pieces.length;
  const before = clamp(lastAtMost(leader, within), 0, leader.length - 2);
  const index = before + fractionOf(within, leader[before], leader[before + 1]);
  return rows.map((row, i) => {
    const lap = routes[i].pieces.length;
    const first = valueAt(row, index);
    // A row's first cut is its last one a lap earlier.
    const wrapped = [...row.slice(1, before + 1), first].map((cut) => cut + lap);
    return [first, ...row.slice(before + 1), ...wrapped].map((cut) => cut + laps * lap);
  });
}

function isSpeck(piece: Piece, dust: number): boolean {
  return piece.every((value, i) => Math.abs(value - piece[i % 2]) <= dust);
}

function isCurve(piece: Piece, route: Route): boolean {
  return piece.length === 8 && !isSpeck(piece, DUST * route.radius);
}

/** All but the start, which the piece before has given. */
function appendPiece(vector: number[], piece: Piece, degree: number): void {
  const x = piece[piece.length - 2];
  const y = piece[piece.length - 1];
  if (degree === 3 && piece.length === 8) vector.push(piece[2], piece[3], piece[4], piece[5]);
  else if (degree === 3) {
    for (const t of [1 / 3, 2 / 3]) vector.push(mix(piece[0], x, t), mix(piece[1], y, t));
  }
  vector.push(x, y);
}
