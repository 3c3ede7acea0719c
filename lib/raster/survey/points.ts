/** Helpers for flat lists of x, y pairs. */

import type { Matrix } from "../../geometry/matrix.ts";

export function placed(points: ArrayLike<number>, [a, b, c, d, e, f]: Matrix): Float64Array {
  const result = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 2) {
    result[at] = a * points[at] + c * points[at + 1] + e;
    result[at + 1] = b * points[at] + d * points[at + 1] + f;
  }
  return result;
}

/** The greatest distance between points that correspond. */
export function farthest(from: ArrayLike<number>, to: ArrayLike<number>): number {
  let most = 0;
  for (let at = 0; at < from.length; at += 2) {
    most = Math.max(most, (to[at] - from[at]) ** 2 + (to[at + 1] - from[at + 1]) ** 2);
  }
  return Math.sqrt(most);
}
