import { IDENTITY, invert, type Matrix, multiply, poseMatrix } from "../geometry/matrix.ts";
import type { Color } from "./color.ts";

/** A gradient as plain data, in the local space of the shape that it paints. */
export interface GradientPaint {
  readonly kind: "linear" | "radial" | "conic";
  /**
   * Linear: x and y of the start, then of the end. Radial: x, y and radius of the focus, then of the outer circle.
   * Conic: x and y of the centre, and the degrees at which it starts.
   */
  readonly geometry: readonly number[];
  readonly transform: Matrix;
  /** Ascending, in 0..1, one for each colour. */
  readonly offsets: readonly number[];
  readonly colors: readonly Color[];
  readonly spread: "pad" | "repeat" | "reflect";
  readonly premultiplied: boolean;
}

/** Whether it has no extent, and so paints its last colour everywhere. */
export function isDegenerate(gradient: GradientPaint): boolean {
  return !toUnitSpace(gradient).every(Number.isFinite) || (gradient.kind === "radial" && gradient.geometry[5] < 0);
}

/** To where a linear gradient runs from x = 0 to x = 1, a radial one ends on the unit circle, and a conic one starts upwards. */
export function toUnitSpace({ kind, geometry, transform }: GradientPaint): Matrix {
  let own: Matrix;
  if (kind === "radial") {
    const [, , , x, y, radius] = geometry;
    own = [1 / radius, 0, 0, 1 / radius, -x / radius, -y / radius];
  } else if (kind === "conic") {
    own = invert(poseMatrix(geometry[0], geometry[1], geometry[2], [1, 1], [0, 0]));
  } else {
    const [x0, y0, x1, y1] = geometry;
    const squared = (x1 - x0) ** 2 + (y1 - y0) ** 2;
    const a = (x1 - x0) / squared;
    const c = (y1 - y0) / squared;
    own = [a, 0, c, 0, -(a * x0 + c * y0), 0];
  }
  return transform === IDENTITY ? own : multiply(own, invert(transform));
}
