import type { Box } from "../../geometry/clip_polygon.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import { crossingColumn, firstSampleFrom } from "../list/edge_rule.ts";
import type { SpanHandler } from "../scan/edge_table.ts";

/** Reports the samples inside a convex polygon (x, y pairs in sample space) and inside `scissor`. */
export type ConvexScan = (coords: readonly number[], scissor: Box, onSpan: SpanHandler) => void;

/** Where each row meets the polygon's downward side, and its upward side. */
const downs = new Int32Array(MAX_SIDE);
const ups = new Int32Array(MAX_SIDE);

/** A row crosses just two edges of a convex polygon, so the edge rule needs no table and no sort. */
export const scanConvex: ConvexScan = (coords, { left, top, right, bottom }, onSpan) => {
  let firstRow = bottom;
  let endRow = top;
  for (let from = coords.length - 2, to = 0; to < coords.length; from = to, to += 2) {
    const downward = coords[from + 1] < coords[to + 1];
    const upper = downward ? from : to;
    const lower = downward ? to : from;
    const x0 = coords[upper];
    const y0 = coords[upper + 1];
    const y1 = coords[lower + 1];
    const first = Math.max(firstSampleFrom(y0), top);
    const end = Math.min(firstSampleFrom(y1), bottom);
    if (first >= end) continue;
    const slope = (coords[lower] - x0) / (y1 - y0);
    const side = downward ? downs : ups;
    for (let row = first; row < end; row++) side[row - top] = crossingColumn(x0, y0, slope, row);
    firstRow = Math.min(firstRow, first);
    endRow = Math.max(endRow, end);
  }
  for (let row = firstRow; row < endRow; row++) {
    const a = downs[row - top];
    const b = ups[row - top];
    const from = Math.max(left, Math.min(a, b));
    const to = Math.min(right, Math.max(a, b));
    if (from < to) onSpan(row, from, to);
  }
};
