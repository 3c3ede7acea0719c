/** The textbook scanline fill: an edge table, an active edge table, and spans between crossings. */

import type { Box } from "../../geometry/clip_polygon.ts";
import { crossingColumn, firstSampleFrom } from "../list/edge_rule.ts";

interface Edge {
  /** The upper end. */
  readonly x0: number;
  readonly y0: number;
  readonly slope: number;
  /** The first row below the edge. */
  readonly endRow: number;
  /** +1 if the polygon runs down this edge, −1 if up. */
  readonly winding: number;
  /** Where it crosses the current row. */
  column: number;
}

/** Receives the columns [left, right) of one row. */
export type SpanHandler = (row: number, left: number, right: number) => void;

/** Reports the samples inside `polygons` (x, y pairs in sample space) and inside `scissor`, row by row. */
export function scanPolygons(
  polygons: readonly (readonly number[])[],
  nonzero: boolean,
  scissor: Box,
  onSpan: SpanHandler,
): void {
  const table = buildEdgeTable(polygons, scissor);
  let firstRow = scissor.bottom;
  for (const row of table.keys()) firstRow = Math.min(firstRow, row);

  let active: Edge[] = [];
  for (let row = firstRow; row < scissor.bottom && table.size + active.length > 0; row++) {
    active = active.filter((edge) => edge.endRow > row).concat(table.get(row) ?? []);
    table.delete(row);
    for (const edge of active) edge.column = crossingColumn(edge.x0, edge.y0, edge.slope, row);
    active.sort((a, b) => a.column - b.column);

    let winding = 0;
    for (let i = 0; i + 1 < active.length; i++) {
      winding += active[i].winding;
      const inside = nonzero ? winding !== 0 : winding % 2 !== 0;
      const left = Math.max(active[i].column, scissor.left);
      const right = Math.min(active[i + 1].column, scissor.right);
      if (inside && left < right) onSpan(row, left, right);
    }
  }
}

/** The edges that cross a row of the scissor, keyed by the first such row. */
function buildEdgeTable(polygons: readonly (readonly number[])[], scissor: Box): Map<number, Edge[]> {
  const table = new Map<number, Edge[]>();
  for (const coords of polygons) {
    for (let from = coords.length - 2, to = 0; to < coords.length; from = to, to += 2) {
      const downward = coords[from + 1] < coords[to + 1];
      const upper = downward ? from : to;
      const lower = downward ? to : from;
      const x0 = coords[upper];
      const y0 = coords[upper + 1];
      const x1 = coords[lower];
      const y1 = coords[lower + 1];
      const firstRow = Math.max(firstSampleFrom(y0), scissor.top);
      const endRow = Math.min(firstSampleFrom(y1), scissor.bottom);
      if (firstRow >= endRow) continue;

      const edge = { x0, y0, slope: (x1 - x0) / (y1 - y0), endRow, winding: downward ? 1 : -1, column: 0 };
      const bucket = table.get(firstRow);
      if (bucket) bucket.push(edge);
      else table.set(firstRow, [edge]);
    }
  }
  return table;
}
