/**
 * The one rule by which both engines decide what is inside a shape. They must do the same float operations in the
 * same order, or they would disagree on samples that lie on an edge.
 *
 * Vertices are moved into sample space, where the sample of pixel (i, j) lies at exactly (i, j). An edge, taken from
 * its upper end, crosses the rows j with y0 ≤ j < y1, and on each it affects the columns i ≥ x. So a sample on a top
 * or left edge is inside, one on a bottom or right edge is not, and a horizontal edge crosses no row.
 */

import { type Box, clipPolygon } from "../../geometry/clip_polygon.ts";
import type { DisplayList } from "./display_list.ts";

/** Polygons are clipped to this distance from the origin: never to a band, which would make edges depend on bands. */
export const GUARD = 2 ** 24;

export const GUARD_BOX: Box = { left: -GUARD, top: -GUARD, right: GUARD, bottom: GUARD };

/** The first row or column at or after `position`. */
export function firstSampleFrom(position: number): number {
  return Math.ceil(position) | 0;
}

/** The first column on `row` that is on or right of an edge. Evaluated afresh on each row, so it cannot drift. */
export function crossingColumn(x0: number, y0: number, slope: number, row: number): number {
  return Math.ceil(x0 + (row - y0) * slope) | 0;
}

/** One polygon of a list in the sample space of `sample`, clipped to the guard box, as x, y pairs. */
export function placePolygon(list: DisplayList, polygon: number, matrix: number, sample: number): readonly number[] {
  const { matrices, vertices, polygons } = list;
  const a = matrices[matrix];
  const b = matrices[matrix + 1];
  const c = matrices[matrix + 2];
  const d = matrices[matrix + 3];
  const e = matrices[matrix + 4] - list.dx[sample];
  const f = matrices[matrix + 5] - list.dy[sample];
  const placed: number[] = [];
  for (let at = polygons[polygon]; at < polygons[polygon + 1] - 2; at += 2) {
    placed.push(a * vertices[at] + c * vertices[at + 1] + e, b * vertices[at] + d * vertices[at + 1] + f);
  }
  return clipPolygon(placed, GUARD_BOX);
}
