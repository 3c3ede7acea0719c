import type { Contour, Path } from "./path.ts";

/** What the rasteriser fills: closed polygons, each a list of x, y pairs. */
export type Outline = readonly (readonly number[])[];

/** How far, in screen pixels, a flattened curve may stray from the true one. */
const SCREEN_TOLERANCE = 0.05;

/** Bounds the work for curves far larger than any frame. */
const MAX_SEGMENTS_PER_CURVE = 4096;

/** The tolerance in local units under a magnification. It moves in half octaves, so that outlines can be reused. */
export function toleranceAt(scale: number): number {
  return SCREEN_TOLERANCE / 2 ** (Math.ceil(2 * Math.log2(scale) - 1e-9) / 2);
}

export function flatten(path: Path, tolerance: number): Outline {
  return path.map((contour) => flattenContour(contour, tolerance));
}

function flattenContour({ coords, degrees }: Contour, tolerance: number): readonly number[] {
  if (coords.length === 2 * degrees.length + 2) return coords;
  const out = [coords[0], coords[1]];
  let at = 0;
  for (const degree of degrees) {
    if (degree === 3) appendCubicInterior(out, coords, at, tolerance);
    at += 2 * degree;
    out.push(coords[at], coords[at + 1]);
  }
  return out;
}

/** The number of equal parameter steps that keeps the chords of the cubic at `coords[at]` within `tolerance`. */
function cubicSteps(coords: readonly number[], at: number, tolerance: number): number {
  const ax = coords[at] - 2 * coords[at + 2] + coords[at + 4];
  const ay = coords[at + 1] - 2 * coords[at + 3] + coords[at + 5];
  const bx = coords[at + 2] - 2 * coords[at + 4] + coords[at + 6];
  const by = coords[at + 3] - 2 * coords[at + 5] + coords[at + 7];
  const bend = Math.sqrt(Math.max(ax * ax + ay * ay, bx * bx + by * by));
  return Math.min(MAX_SEGMENTS_PER_CURVE, Math.ceil(Math.sqrt(0.75 * bend / tolerance))) || 1;
}

/**
 * Chords all fall on the inside of a curve, which would thin every letter and dot. Each point is therefore moved
 * outwards by the mean gap between chord and curve (the second derivative × step² / 12), which keeps the area.
 */
function appendCubicInterior(out: number[], coords: readonly number[], at: number, tolerance: number): void {
  const steps = Math.max(2, cubicSteps(coords, at, tolerance));
  // The two end points stay put, so the others make up for them.
  const lift = 1 / (2 * steps * (steps - 1));
  for (let step = 1; step < steps; step++) {
    const t = step / steps;
    const s = 1 - t;
    for (let axis = at; axis < at + 2; axis++) {
      const p0 = coords[axis];
      const p1 = coords[axis + 2];
      const p2 = coords[axis + 4];
      const p3 = coords[axis + 6];
      const onCurve = s * s * s * p0 + 3 * s * t * (s * p1 + t * p2) + t * t * t * p3;
      out.push(onCurve - lift * (s * (p0 - 2 * p1 + p2) + t * (p1 - 2 * p2 + p3)));
    }
  }
}

const unitCircles = new Map<number, number[]>();

/** A polygon with the area of the ellipse, centred on the origin. */
export function flattenEllipse(rx: number, ry: number, tolerance: number): Outline {
  const perQuarter = Math.ceil(Math.PI / 4 * Math.sqrt(Math.max(rx, ry) / (3 * tolerance)));
  const unit = unitCircle(4 * Math.min(MAX_SEGMENTS_PER_CURVE, Math.max(2, perQuarter)));
  const coords: number[] = [];
  for (let i = 0; i < unit.length; i += 2) coords.push(rx * unit[i], ry * unit[i + 1]);
  return [coords];
}

function unitCircle(corners: number): number[] {
  let coords = unitCircles.get(corners);
  if (coords) return coords;
  const step = 2 * Math.PI / corners;
  const radius = Math.sqrt(step / Math.sin(step));
  coords = [];
  // Half a step round, the flats face the axes, so the polygon stays inside the circle's bounding box.
  for (let i = 0.5; i < corners; i++) coords.push(radius * Math.cos(i * step), radius * Math.sin(i * step));
  if (corners <= 512) unitCircles.set(corners, coords);
  return coords;
}
