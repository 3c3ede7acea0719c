/** Sutherland–Hodgman clipping, to a box or to any convex window. */

import { clipPolygon as clipToBox } from "../geometry/clip_polygon.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Checks, fields, reject } from "../support/check.ts";
import { ShutterlineError } from "../support/errors.ts";
import { signedArea } from "../geometry/area.ts";
import { checkCoordinate, checkPoints } from "./inputs.ts";

/** An upright window, by the coordinates of its sides. */
export interface ClipBox {
  /** The least x. */
  left: number;
  /** The least y. */
  top: number;
  /** The greatest x. */
  right: number;
  /** The greatest y. */
  bottom: number;
}

const SIDES: Checks<ClipBox> = {
  left: checkCoordinate,
  top: checkCoordinate,
  right: checkCoordinate,
  bottom: checkCoordinate,
};

/** A turn of fewer radians than this is float dust on a straight side. */
const STRAIGHT = 1e-9;

/**
 * The part of a polygon inside `window`: a box, or the corners of a convex polygon in either direction. The result is
 * empty when nothing is left. Pieces that come apart stay joined by edges along the window, which enclose nothing.
 *
 * ```ts
 * import { raster } from "shutterline";
 *
 * raster.clipPolygon([[0, 0], [8, 0], [0, 8]], { left: 0, top: 0, right: 4, bottom: 6 });
 * raster.clipPolygon([[0, 0], [8, 0], [0, 8]], [[4, 0], [8, 4], [4, 8], [0, 4]]);
 * ```
 */
export function clipPolygon(points: readonly Point[], window: ClipBox | readonly Point[]): Point[] {
  let kept = checkPoints(points, "points");
  if (Array.isArray(window)) {
    const corners = clockwiseCorners(window);
    corners.forEach((corner, i) => kept = clipToSide(kept, corners.at(i - 1)!, corner));
  } else {
    const coords = clipToBox(kept.flat(), checkBox(window));
    kept = Array.from({ length: coords.length / 2 }, (_, i) => [coords[2 * i], coords[2 * i + 1]]);
  }
  const distinct = withoutRepeats(kept);
  return distinct.length < 3 ? [] : distinct;
}

function checkBox(value: unknown): ClipBox {
  if (typeof value !== "object" || value === null) {
    reject("window", value, "{ left, top, right, bottom } or a list of points");
  }
  const given = fields(SIDES, value, "window");
  const side = (name: keyof ClipBox): number => checkCoordinate(given[name], `window.${name}`);
  const box = { left: side("left"), top: side("top"), right: side("right"), bottom: side("bottom") };
  if (box.right < box.left) reject("window.right", box.right, `at least window.left, ${box.left}`);
  if (box.bottom < box.top) reject("window.bottom", box.bottom, `at least window.top, ${box.top}`);
  return box;
}

function clockwiseCorners(value: unknown): Point[] {
  const corners = withoutRepeats(checkPoints(value, "window"));
  const area = signedArea(corners.flat());
  if (area === 0) throw new ShutterlineError("window encloses no area; expected the corners of a convex polygon");
  if (area < 0) corners.reverse();
  let turned = 0;
  corners.forEach(([x, y], i) => {
    const before = corners.at(i - 1)!;
    const after = corners[(i + 1) % corners.length];
    const inX = x - before[0];
    const inY = y - before[1];
    const outX = after[0] - x;
    const outY = after[1] - y;
    const turn = Math.atan2(inX * outY - inY * outX, inX * outX + inY * outY);
    if (turn < -STRAIGHT) throw new ShutterlineError(`window is not convex at [${x}, ${y}]; cut it into convex parts`);
    turned += turn;
  });
  // A pentagram turns the same way at every corner, but goes round twice.
  if (turned > 3 * Math.PI) throw new ShutterlineError("window crosses itself; expected a convex polygon");
  return corners;
}

/** Without vertices that coincide with the next, such as a last one that closes the outline, or nearly does. */
function withoutRepeats(points: readonly Point[]): Point[] {
  return points.filter(([x, y], i) => {
    const next = points[(i + 1) % points.length];
    return Math.hypot(next[0] - x, next[1] - y) > 1e-12;
  });
}

/** Keeps what is on the inner side of one side of a clockwise window. */
function clipToSide(points: readonly Point[], start: Point, end: Point): Point[] {
  // Here and in `crossing`, measuring from the nearer end keeps a huge vertex from bending anything.
  const [originX, originY] = Math.hypot(...start) <= Math.hypot(...end) ? start : end;
  const depths = points.map(([x, y]) => (end[0] - start[0]) * (y - originY) - (end[1] - start[1]) * (x - originX));
  const kept: Point[] = [];
  points.forEach((point, i) => {
    const before = depths.at(i - 1)!;
    const depth = depths[i];
    if (before * depth < 0) kept.push(crossing(points.at(i - 1)!, before, point, depth));
    if (depth >= 0) kept.push(point);
  });
  return kept;
}

/** The same for either direction of the edge, so that neighbours stay watertight. */
function crossing(a: Point, depthOfA: number, b: Point, depthOfB: number): Point {
  const lead = Math.abs(depthOfA) - Math.abs(depthOfB);
  if (lead > 0 || (lead === 0 && depthOfA < 0)) return crossing(b, depthOfB, a, depthOfA);
  const share = depthOfA / (depthOfA - depthOfB);
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}
