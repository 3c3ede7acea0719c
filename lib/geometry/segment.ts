/** Segments: the lines and cubics of a contour, each with a length and so a direction everywhere. */

import { cubicSlope, cubicTurningPoints, cubicValue } from "./cubic.ts";
import type { Contour } from "./path.ts";

/** A point on a path, and the unit vector along which the path runs there. */
export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly tangentX: number;
  readonly tangentY: number;
}

export type Segment = Line | Curve;

/** The part of a segment between two parameters. */
export interface Span {
  readonly segment: Segment;
  readonly from: number;
  readonly to: number;
}

export class Line {
  readonly length: number;

  constructor(readonly x0: number, readonly y0: number, readonly x1: number, readonly y1: number) {
    this.length = Math.hypot(x1 - x0, y1 - y0);
  }

  poseAt(t: number): Pose {
    const { x0, y0, x1, y1, length } = this;
    const s = 1 - t;
    return { x: s * x0 + t * x1, y: s * y0 + t * y1, tangentX: (x1 - x0) / length, tangentY: (y1 - y0) / length };
  }
}

type Controls = readonly [number, number, number, number];

/** A curve whose speed is below this share of its size stands still. */
const STANDSTILL = 1e-10;

export class Curve {
  readonly #xs: Controls;
  readonly #ys: Controls;
  /** The length of the control polygon, which the curve's own never exceeds. */
  readonly size: number;

  constructor(coords: readonly number[], at: number) {
    const xs = this.#xs = [coords[at], coords[at + 2], coords[at + 4], coords[at + 6]];
    const ys = this.#ys = [coords[at + 1], coords[at + 3], coords[at + 5], coords[at + 7]];
    this.size = 0;
    for (let i = 1; i < 4; i++) this.size += Math.hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]);
  }

  slopeX(t: number): number {
    return cubicSlope(this.#xs[0], this.#xs[1], this.#xs[2], this.#xs[3], t);
  }

  slopeY(t: number): number {
    return cubicSlope(this.#ys[0], this.#ys[1], this.#ys[2], this.#ys[3], t);
  }

  speed(t: number): number {
    const dx = this.slopeX(t);
    const dy = this.slopeY(t);
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** The parameters where x or y turns back, ascending. Every cusp is among them. */
  turningPoints(): number[] {
    return [...cubicTurningPoints(...this.#xs), ...cubicTurningPoints(...this.#ys)].sort((a, b) => a - b);
  }

  /** Where the curve stands still, the tangent is the one with which it leaves, or else the one it is `arriving` by. */
  poseAt(t: number, arriving: boolean = t === 1): Pose {
    const xs = this.#xs;
    const ys = this.#ys;
    let dx = this.slopeX(t);
    let dy = this.slopeY(t);
    let speed = Math.sqrt(dx * dx + dy * dy);
    for (let order = 2; order <= 3 && speed <= STANDSTILL * this.size; order++) {
      // The first derivative that does not vanish leads; the second points backwards on the way in.
      const sign = order === 2 && arriving ? -1 : 1;
      dx = sign * higherDerivative(xs, order, t);
      dy = sign * higherDerivative(ys, order, t);
      speed = Math.hypot(dx, dy);
    }
    const x = cubicValue(xs[0], xs[1], xs[2], xs[3], t);
    const y = cubicValue(ys[0], ys[1], ys[2], ys[3], t);
    return { x, y, tangentX: dx / speed, tangentY: dy / speed };
  }
}

function higherDerivative([p0, p1, p2, p3]: Controls, order: number, t: number): number {
  const first = p0 - 2 * p1 + p2;
  const last = p1 - 2 * p2 + p3;
  return 6 * (order === 2 ? first + t * (last - first) : last - first);
}

/** With the closing line, and without segments so short that their direction is only float dust. */
export function segmentsOf({ coords, degrees, closed }: Contour): Segment[] {
  let largest = 0;
  for (const value of coords) largest = Math.max(largest, Math.abs(value));
  const dust = Math.min(1e-11 * largest, 1e-6);
  const segments: Segment[] = [];
  const addLine = (from: number, to: number): void => {
    const line = new Line(coords[from], coords[from + 1], coords[to], coords[to + 1]);
    if (line.length > dust) segments.push(line);
  };
  let at = 0;
  for (const degree of degrees) {
    if (degree === 1) addLine(at, at + 2);
    else {
      const curve = new Curve(coords, at);
      if (curve.size > dust) segments.push(curve);
    }
    at += 2 * degree;
  }
  if (closed) addLine(at, 0);
  return segments;
}

/** Whether the contour is a move that nothing follows. Unlike a contour of no length, it leaves no mark. */
export function isBareMove({ degrees, closed }: Contour): boolean {
  return degrees.length === 0 && !closed;
}

/** A contour of no length faces along the x axis, as in SVG. */
export function poseOfDot({ coords }: Contour): Pose {
  return { x: coords[0], y: coords[1], tangentX: 1, tangentY: 0 };
}
