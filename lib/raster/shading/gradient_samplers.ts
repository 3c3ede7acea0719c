import { type GradientPaint, toUnitSpace } from "../../color/gradient.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { Ramp } from "./ramp.ts";
import type { RowPoints, Sampler } from "./sampler.ts";

export class LinearSampler implements Sampler {
  readonly prefiltered = false;
  readonly matrix: Matrix;
  readonly steepest: number;
  readonly opaque: boolean;
  readonly #ramp: Ramp;

  constructor(gradient: GradientPaint) {
    this.matrix = toUnitSpace(gradient);
    this.#ramp = new Ramp(gradient);
    this.steepest = this.#ramp.steepest;
    this.opaque = this.#ramp.opaque;
  }

  read(u: number, _v: number, rgba: Float64Array): void {
    this.#ramp.read(u, rgba, 0);
  }

  readRow(placing: Matrix, points: RowPoints, out: Float64Array): void {
    this.#ramp.readAlong(placing[2] * points.row + placing[4], placing[0], points, out);
  }

  steepestNear(u: number, _v: number, reach: number): number {
    return this.#ramp.steepestBetween(u - reach, u + reach);
  }

  errorAcross(u: number, _v: number, reach: number, gap: number): number {
    return this.#ramp.errorAcross(u - reach, u + reach, gap);
  }

  variation(u: number, _v: number, reach: number): number {
    return this.#ramp.travel(u + reach) - this.#ramp.travel(u - reach);
  }
}

/** The focal circle in unit space. */
export function focusOf({ geometry: [fx, fy, focalRadius, x, y, radius] }: GradientPaint): [number, number, number] {
  return [(fx - x) / radius, (fy - y) / radius, focalRadius / radius];
}

/** Circles that grow from the focal one (position 0) to the unit one (position 1); a point takes the last through it. */
export class RadialSampler implements Sampler {
  readonly prefiltered = false;
  readonly matrix: Matrix;
  readonly steepest: number;
  readonly opaque: boolean;
  readonly #ramp: Ramp;
  readonly #focus: Float64Array;
  /** How fast the position can change. With the focus outside, the circles make a cone, which has an edge. */
  readonly #pace: number;

  constructor(gradient: GradientPaint) {
    const [x, y, radius] = focusOf(gradient);
    const gap = 1 - radius - Math.hypot(x, y);
    this.matrix = toUnitSpace(gradient);
    this.#ramp = new Ramp(gradient);
    this.#focus = Float64Array.of(x, y, radius);
    this.#pace = gap > 0 ? 1 / gap : Infinity;
    this.steepest = gap > 0 ? this.#ramp.steepest / gap : Infinity;
    this.opaque = gap > 0 && this.#ramp.opaque;
  }

  read(u: number, v: number, rgba: Float64Array): void {
    this.#readTo(this.#positionAt(u, v), rgba, 0);
  }

  readRow(placing: Matrix, { row, first, count, step }: RowPoints, out: Float64Array): void {
    const du = placing[0];
    const dv = placing[1];
    const u = placing[2] * row + placing[4];
    const v = placing[3] * row + placing[5];
    for (let to = 0, column = first; to < 4 * count; to += 4, column += step) {
      this.#readTo(this.#positionAt(du * column + u, dv * column + v), out, to);
    }
  }

  steepestNear(u: number, v: number, reach: number): number {
    if (this.#pace === Infinity) return Infinity;
    const position = this.#positionAt(u, v);
    const leeway = reach * this.#pace;
    return this.#pace * this.#ramp.steepestBetween(position - leeway, position + leeway);
  }

  errorAcross(u: number, v: number, reach: number, gap: number): number {
    const pace = this.#pace;
    const position = this.#positionAt(u, v);
    const from = position - reach * pace;
    const to = position + reach * pace;
    if (pace === Infinity) return Infinity;
    // The circles curve more tightly towards the focus, where the position has the point of a cone.
    const bend = Math.min(pace * gap / 2, pace ** 3 * gap ** 2 / (8 * Math.max(0, from)));
    return this.#ramp.errorAcross(from, to, pace * gap) + bend * this.#ramp.steepestBetween(from, to);
  }

  #readTo(position: number, rgba: Float64Array, to: number): void {
    if (Number.isFinite(position)) this.#ramp.read(position, rgba, to);
    else {rgba[to] =
        rgba[to + 1] =
        rgba[to + 2] =
        rgba[to + 3] =
          0;}
  }

  variation(u: number, v: number, reach: number): number {
    if (this.#pace === Infinity) return Infinity;
    const position = this.#positionAt(u, v);
    const leeway = reach * this.#pace;
    return this.#ramp.travel(position + leeway) - this.#ramp.travel(position - leeway);
  }

  /** Solves |point − centre(t)| = radius(t) for the larger t whose radius is not negative. */
  #positionAt(u: number, v: number): number {
    const focus = this.#focus;
    const fx = focus[0];
    const fy = focus[1];
    const radius = focus[2];
    const growth = 1 - radius;
    const x = u - fx;
    const y = v - fy;
    const a = fx * fx + fy * fy - growth * growth;
    const b = radius * growth - x * fx - y * fy;
    const c = x * x + y * y - radius * radius;
    if (Math.abs(a) < 1e-12) return radius + growth * c / (2 * b) >= 0 ? c / (2 * b) : NaN;
    if (a < 0 && growth > 0) return (b - Math.sqrt(Math.max(0, b * b - a * c))) / a;
    const spread = Math.sqrt(b * b - a * c) / Math.abs(a);
    const larger = b / a + spread;
    const smaller = b / a - spread;
    return radius + growth * larger >= 0 ? larger : radius + growth * smaller >= 0 ? smaller : NaN;
  }
}

/** The position is the share of a turn, clockwise from straight up. */
export class ConicSampler implements Sampler {
  readonly prefiltered = false;
  readonly steepest = Infinity;
  readonly matrix: Matrix;
  readonly opaque: boolean;
  readonly #ramp: Ramp;

  constructor(gradient: GradientPaint) {
    this.matrix = toUnitSpace(gradient);
    this.#ramp = new Ramp({ ...gradient, spread: "repeat" });
    this.opaque = this.#ramp.opaque;
  }

  read(u: number, v: number, rgba: Float64Array): void {
    this.#ramp.read(turnsAt(u, v), rgba, 0);
  }

  readRow(placing: Matrix, { row, first, count, step }: RowPoints, out: Float64Array): void {
    const u = placing[2] * row + placing[4];
    const v = placing[3] * row + placing[5];
    for (let to = 0, column = first; to < 4 * count; to += 4, column += step) {
      this.#ramp.read(turnsAt(placing[0] * column + u, placing[1] * column + v), out, to);
    }
  }

  steepestNear(u: number, v: number, reach: number): number {
    const pace = paceNear(u, v, reach);
    const position = turnsAt(u, v);
    return pace === Infinity
      ? pace
      : pace * this.#ramp.steepestBetween(position - pace * reach, position + pace * reach);
  }

  errorAcross(u: number, v: number, reach: number, gap: number): number {
    const pace = paceNear(u, v, reach);
    const [from, to] = [turnsAt(u, v) - pace * reach, turnsAt(u, v) + pace * reach];
    if (pace === Infinity) return pace;
    const bend = Math.PI * (pace * gap) ** 2 / 4;
    return this.#ramp.errorAcross(from, to, pace * gap) + bend * this.#ramp.steepestBetween(from, to);
  }

  variation(u: number, v: number, reach: number): number {
    const leeway = Math.min(0.5, reach * paceNear(u, v, reach)) || 0;
    return this.#ramp.travel(turnsAt(u, v) + leeway) - this.#ramp.travel(turnsAt(u, v) - leeway);
  }
}

function turnsAt(u: number, v: number): number {
  return Math.atan2(u, -v) / (2 * Math.PI);
}

/** The most turns to a unit of length, within `reach` of a point. */
function paceNear(u: number, v: number, reach: number): number {
  return 1 / (2 * Math.PI * Math.max(0, Math.sqrt(u * u + v * v) - reach));
}
