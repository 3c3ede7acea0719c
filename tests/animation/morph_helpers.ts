import { assert } from "@std/assert";
import { pointsAlong } from "../geometry/outlines.ts";

/** The value at any share of the way between two neighbouring keys, always by way of `decode`. */
export function morphOf(kind, ...values) {
  const { vectors, decode } = kind(values);
  for (const vector of vectors) assert(vector.length === vectors[0].length && vector.every(Number.isFinite));
  return (share, key = 0) => decode(vectors[key].map((value, i) => (1 - share) * value + share * vectors[key + 1][i]));
}

export function signedArea(points) {
  return points.reduce((sum, [x, y], i) => sum + (points.at(i - 1)[0] * y - x * points.at(i - 1)[1]) / 2, 0);
}

export function lengthOf(points) {
  return points.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - points[i][0], y - points[i][1]), 0);
}

export function hasPoint(points, [x, y], tolerance = 1e-6) {
  return points.some((point) => Math.hypot(point[0] - x, point[1] - y) <= tolerance);
}

/** The signed area of each subpath. Extrapolation from two polygons leaves an error of the fourth order. */
export function areasOf(path) {
  const coarse = pointsAlong(path, 64).map(signedArea);
  return pointsAlong(path, 128).map((points, i) => (4 * signedArea(points) - coarse[i]) / 3);
}

export function regular(count, radius, turn = 0, [x, y] = [0, 0]) {
  return Array.from({ length: count }, (_, i) => turn + 2 * Math.PI * i / count)
    .map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}
