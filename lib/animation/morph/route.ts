/**
 * Routes: contours measured for matching. A place on one is a parameter (a segment's index plus its Bézier parameter)
 * or a share of the length. On a closed route both run on past the end, lap after lap.
 */

import { boxAround } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { cubicValue } from "../../geometry/cubic.ts";
import { IDENTITY, type Point } from "../../geometry/matrix.ts";
import type { Contour } from "../../geometry/path.ts";
import { isBareMove } from "../../geometry/segment.ts";
import { clamp, lastAtMost } from "../../support/numbers.ts";
import { DUST, fractionOf, lookUp, mix, type Piece } from "./arithmetic.ts";
import { SPECK, stallCuts, stallsAtEnd, stallsAtStart } from "./stalls.ts";

/** Chords only choose where to split. The splits themselves are exact. */
const CHORD_ENDS = Array.from({ length: 15 }, (_, i) => (i + 1) / 16);
/** An outline with less area than this share of its box, such as a figure of eight, turns neither way. */
const LEAST_AREA = 0.01;
/** How much of each axis's spread counts for the other, so that a thin shape is not stretched into a fat one. */
const CROSS_SPREAD = 0.1;

export class Route {
  readonly closed: boolean;
  /** Whether it is a move alone, which draws nothing. */
  readonly bare: boolean;
  /** With the closing line and those of no length, so that contours built alike have the same pieces. */
  readonly pieces: readonly Piece[];
  /** The ends of the chords, as x, y pairs. */
  readonly coords: readonly number[];
  readonly box: Box;
  readonly area: number;
  /** The way it goes round: 1, −1, or 0 when that is unclear or it is open. */
  readonly sense: number;
  /** The mean of the outline. */
  readonly center: Point;
  /** The root of the mean squared distance from `center`. */
  readonly radius: number;
  readonly #parameters = [0];
  readonly #shares: readonly number[];
  readonly #spread: Point;
  #latestChord = 0;

  constructor(readonly contour: Contour, readonly backwards = false) {
    this.closed = contour.closed;
    this.bare = isBareMove(contour);
    this.pieces = backwards ? piecesOf(contour).map(reversedPiece).reverse() : piecesOf(contour);
    this.coords = this.#chords();
    const { length, distances, center, variance: [alongX, alongY], area } = momentsOf(this.coords);
    const { left, top, right, bottom } = this.box = boxAround(this.coords, IDENTITY);
    this.#shares = length > 0
      ? distances.map((at) => at / length)
      : this.#parameters.map((at) => at / this.pieces.length);
    this.center = center;
    this.radius = Math.sqrt(alongX + alongY);
    this.#spread = [
      Math.sqrt(2 * (alongX + CROSS_SPREAD * alongY)) || 1,
      Math.sqrt(2 * (alongY + CROSS_SPREAD * alongX)) || 1,
    ];
    this.area = Math.abs(area);
    this.sense = this.closed && this.area > LEAST_AREA * (right - left) * (bottom - top) ? Math.sign(area) : 0;
  }

  reversed(): Route {
    return new Route(this.contour, !this.backwards);
  }

  shareAt(parameter: number): number {
    const lap = this.closed ? Math.floor(parameter / this.pieces.length) : 0;
    return lap + lookUp(this.#parameters, this.#shares, parameter - lap * this.pieces.length);
  }

  parameterAt(share: number): number {
    const lap = this.closed ? Math.floor(share) : 0;
    return lap * this.pieces.length + lookUp(this.#shares, this.#parameters, share - lap);
  }

  pointAt(share: number): Point {
    const place = this.placeAt(share);
    return [this.center[0] + place[0] * this.#spread[0], this.center[1] + place[1] * this.#spread[1]];
  }

  /** The point with the outline's position and size taken out, so that only shape decides a match. */
  placeAt(share: number): Point {
    const shares = this.#shares;
    const { coords, center } = this;
    const within = this.closed ? share - Math.floor(share) : share;
    // Searches walk along the route, so the chord is mostly the same as last time.
    let i = this.#latestChord;
    if (!(shares[i] <= within && within < shares[i + 1])) {
      i = this.#latestChord = clamp(lastAtMost(shares, within), 0, shares.length - 2);
    }
    const t = fractionOf(within, shares[i], shares[i + 1]);
    return [
      (mix(coords[2 * i], coords[2 * i + 2], t) - center[0]) / this.#spread[0],
      (mix(coords[2 * i + 1], coords[2 * i + 3], t) - center[1]) / this.#spread[1],
    ];
  }

  /** What lies between two parameters in one segment. */
  pieceBetween(from: number, to: number): Piece {
    const count = this.pieces.length;
    const middle = Math.floor((from + to) / 2);
    const index = this.closed ? middle : Math.min(middle, count - 1);
    const piece = this.pieces[(index % count + count) % count];
    const a = clamp(from - index, 0, 1);
    const b = clamp(to - index, 0, 1);
    if (piece.length === 4) {
      return [
        mix(piece[0], piece[2], a),
        mix(piece[1], piece[3], a),
        mix(piece[0], piece[2], b),
        mix(piece[1], piece[3], b),
      ];
    }
    if ((stallsAtStart(piece) && b <= SPECK + DUST) || (stallsAtEnd(piece) && a >= 1 - SPECK - DUST)) {
      return [...blossom(piece, a, a, a), ...blossom(piece, b, b, b)];
    }
    return [
      ...blossom(piece, a, a, a),
      ...blossom(piece, a, a, b),
      ...blossom(piece, a, b, b),
      ...blossom(piece, b, b, b),
    ];
  }

  #chords(): number[] {
    const coords = this.pieces[0].slice(0, 2);
    this.pieces.forEach((p, index) => {
      for (const t of chordEndsInside(p)) {
        coords.push(cubicValue(p[0], p[2], p[4], p[6], t), cubicValue(p[1], p[3], p[5], p[7], t));
        this.#parameters.push(index + t);
      }
      coords.push(p[p.length - 2], p[p.length - 1]);
      this.#parameters.push(index + 1);
    });
    return coords;
  }
}

function chordEndsInside(piece: Piece): readonly number[] {
  return piece.length === 4 ? [] : [...new Set([...CHORD_ENDS, ...stallCuts(piece)])].sort((a, b) => a - b);
}

function piecesOf({ coords, degrees, closed }: Contour): Piece[] {
  let at = 0;
  const pieces = degrees.map((degree) => coords.slice(at, (at += 2 * degree) + 2));
  if (closed || pieces.length === 0) pieces.push([coords[at], coords[at + 1], coords[0], coords[1]]);
  return pieces;
}

function reversedPiece(piece: Piece): Piece {
  return piece.map((_, i) => piece[piece.length - 2 - i + 2 * (i % 2)]);
}

/** De Casteljau's construction with a parameter for each round, which gives the control points of any part. */
function blossom(cubic: Piece, r: number, s: number, t: number): number[] {
  return [0, 1].map((axis) => {
    const [a, b, c] = [axis, axis + 2, axis + 4].map((at) => mix(cubic[at], cubic[at + 2], r));
    return mix(mix(a, b, s), mix(b, c, s), t);
  });
}

interface Moments {
  readonly length: number;
  readonly distances: number[];
  readonly center: Point;
  readonly variance: Point;
  readonly area: number;
}

/** Exact integrals along the chords, so that extra vertices on an edge change nothing. */
function momentsOf(coords: readonly number[]): Moments {
  const [originX, originY] = coords;
  const distances = [0];
  let length = 0;
  let area = 0;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumYY = 0;
  for (let at = 2; at < coords.length; at += 2) {
    const x0 = coords[at - 2] - originX;
    const y0 = coords[at - 1] - originY;
    const x1 = coords[at] - originX;
    const y1 = coords[at + 1] - originY;
    const step = Math.hypot(x1 - x0, y1 - y0);
    distances.push(length += step);
    area += (x0 * y1 - x1 * y0) / 2;
    sumX += step * (x0 + x1) / 2;
    sumY += step * (y0 + y1) / 2;
    sumXX += step * (x0 * x0 + x0 * x1 + x1 * x1) / 3;
    sumYY += step * (y0 * y0 + y0 * y1 + y1 * y1) / 3;
  }
  const weight = length || 1;
  const x = sumX / weight;
  const y = sumY / weight;
  const variance: Point = [Math.max(0, sumXX / weight - x * x), Math.max(0, sumYY / weight - y * y)];
  return { length, distances, center: [originX + x, originY + y], variance, area };
}
