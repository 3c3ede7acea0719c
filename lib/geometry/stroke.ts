/** Strokes: the area that a pen covers along a path, as polygons. */

import { piecesOf } from "./dash.ts";
import type { Outline } from "./flatten.ts";
import type { Path } from "./path.ts";
import { ribsOf } from "./ribs.ts";
import type { Pose } from "./segment.ts";
import { StrokeSide } from "./stroke_side.ts";

export interface Pen {
  width: number;
  cap: "butt" | "round" | "square";
  join: "miter" | "round" | "bevel";
  /** A miter longer than this many widths is bevelled. */
  miterLimit: number;
  /** Lengths of dashes and gaps in turn. An odd list is repeated; with no length above 0 the stroke is solid. */
  dash: readonly number[];
  /** How far into the pattern each contour starts. */
  dashOffset: number;
  /** The part that is drawn, as shares of the length of the whole path. */
  trim: readonly [number, number];
}

/**
 * The stroke in the path's own space, to be filled as one shape by the nonzero rule: one polygon for each open piece
 * and two for each closed one. A dash pattern that would make over a million pieces throws.
 */
export function strokeOutline(path: Path, pen: Pen, tolerance: number): Outline {
  const polygons: number[][] = [];
  const halfWidth = pen.width / 2;
  if (!(halfWidth > 0)) return polygons;
  for (const piece of piecesOf(path, pen.dash, pen.dashOffset, pen.trim)) {
    if ("dot" in piece) {
      if (pen.cap !== "butt") polygons.push(dotPolygon(piece.dot, pen, tolerance));
      continue;
    }
    const spans = piece.spans.map((span) => ribsOf(span, halfWidth, tolerance));
    if (piece.closed) polygons.push(...closedPolygons(spans, pen, tolerance));
    else polygons.push(openPolygon(spans, pen, tolerance));
  }
  return polygons;
}

function sidesOf(pen: Pen, tolerance: number): [left: StrokeSide, right: StrokeSide] {
  return [new StrokeSide(-pen.width / 2, pen, tolerance), new StrokeSide(pen.width / 2, pen, tolerance)];
}

function closedPolygons(spans: readonly Pose[][], pen: Pen, tolerance: number): number[][] {
  const [left, right] = sidesOf(pen, tolerance);
  for (const side of [left, right]) {
    for (let i = 0; i < spans.length; i++) {
      side.addJoin(spans.at(i - 1)!, spans[i]);
      side.addSpan(spans[i]);
    }
  }
  return [left.coords, appendReversed([], right.coords)];
}

function openPolygon(spans: readonly Pose[][], pen: Pen, tolerance: number): number[] {
  const [left, right] = sidesOf(pen, tolerance);
  const start = spans[0][0];
  const end = spans.at(-1)!.at(-1)!;
  for (const side of [left, right]) {
    addCap(side, start, -1, pen);
    side.addEnd(start);
    for (let i = 0; i < spans.length; i++) {
      if (i > 0) side.addJoin(spans[i - 1], spans[i]);
      side.addSpan(spans[i]);
    }
    side.addEnd(end);
    addCap(side, end, 1, pen);
  }
  return appendReversed(left.coords, right.coords);
}

function dotPolygon(dot: Pose, pen: Pen, tolerance: number): number[] {
  const [left, right] = sidesOf(pen, tolerance);
  for (const side of [left, right]) {
    addCap(side, dot, -1, pen);
    if (pen.cap === "round") side.addEnd(dot);
    addCap(side, dot, 1, pen);
  }
  return appendReversed(left.coords, right.coords);
}

/** The cap that faces forwards (`way` is 1) or backwards (−1). The left side draws the whole of a round one. */
function addCap(side: StrokeSide, rib: Pose, way: number, { cap, width }: Pen): void {
  if (cap === "square") side.addEnd(rib, 0, way * width / 2);
  if (cap !== "round" || side.offset > 0) return;
  side.addArc({ x: rib.x, y: rib.y, tangentX: way * rib.tangentX, tangentY: way * rib.tangentY }, Math.PI);
}

function appendReversed(out: number[], coords: readonly number[]): number[] {
  for (let at = coords.length - 2; at >= 0; at -= 2) out.push(coords[at], coords[at + 1]);
  return out;
}
