import { cosDegrees, type Point, sinDegrees } from "./matrix.ts";
import { type Contour, PathBuilder } from "./path.ts";

/** An elliptical arc as path data gives it: by its ends, with flags that choose among the four that fit. */
export interface EndpointArc {
  from: Point;
  to: Point;
  rx: number;
  ry: number;
  /** Of the ellipse, in degrees. */
  rotation: number;
  large: boolean;
  clockwise: boolean;
}

/** An arc is drawn in several curves. For a contour: the places in `coords` of the points between them. */
export const arcJoints = new WeakMap<Contour, Set<number>>();

/** Draws the arc with a pen that stands at `from`. Radii too small to reach grow until they do. */
export function appendArc(pen: PathBuilder, { from, to, rx, ry, rotation, large, clockwise }: EndpointArc): void {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  if (dx === 0 && dy === 0) return;
  // The chord, in the space where the ellipse is a unit circle.
  const cos = cosDegrees(rotation);
  const sin = sinDegrees(rotation);
  const u = (cos * dx + sin * dy) / Math.abs(rx);
  const v = (cos * dy - sin * dx) / Math.abs(ry);
  const halfChord = Math.hypot(u, v) / 2;
  if (!(halfChord > 0 && halfChord < Infinity)) return void pen.lineTo(...to);

  // The arcsine is steep at 1, where float dust would make a half turn lopsided.
  const isHalfTurn = halfChord > 1 - 1e-14;
  const growth = isHalfTurn ? halfChord : 1;
  const smallSweep = isHalfTurn ? Math.PI : 2 * Math.asin(halfChord);
  const way = clockwise ? 1 : -1;
  const sweep = way * (large ? 2 * Math.PI - smallSweep : smallSweep);
  const start = Math.atan2(v, u) - way * Math.PI / 2 - sweep / 2;
  const { coords } = new PathBuilder().moveTo(0, 0).arc(-Math.cos(start), -Math.sin(start), 1, 1, start, sweep).path[0];
  for (let i = 2; i < coords.length; i += 2) {
    const x = coords[i] * Math.abs(rx) * growth;
    const y = coords[i + 1] * Math.abs(ry) * growth;
    coords[i] = from[0] + cos * x - sin * y;
    coords[i + 1] = from[1] + sin * x + cos * y;
  }
  coords.splice(-2, 2, ...to);
  for (let i = 2; i < coords.length; i += 6) {
    pen.cubicTo(coords[i], coords[i + 1], coords[i + 2], coords[i + 3], coords[i + 4], coords[i + 5]);
    if (i === 2) continue;
    const contour = pen.path.at(-1)!;
    arcJoints.set(contour, (arcJoints.get(contour) ?? new Set<number>()).add(contour.coords.length - 8));
  }
}
