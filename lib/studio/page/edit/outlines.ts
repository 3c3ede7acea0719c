/** Geometry for the editor's tools. */

import type { Point } from "../../../geometry/matrix.ts";

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

function nearestOnSegment([x, y]: Point, a: Point, b: Point): Point {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const share = Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0));
  return [a[0] + share * dx, a[1] + share * dy];
}

export function vertexNear(candidates: readonly Point[], point: Point, reach: number): number | undefined {
  let best: number | undefined;
  candidates.forEach((candidate, index) => {
    if (distance(candidate, point) <= reach) {
      best = index;
      reach = distance(candidate, point);
    }
  });
  return best;
}

/** The outline with a new vertex where an edge passes within `reach` of the point, and that vertex's index. */
export function withVertexNear(
  outline: readonly Point[],
  point: Point,
  reach: number,
): { outline: Point[]; index: number } | undefined {
  const feet = outline.map((from, i) => nearestOnSegment(point, from, outline[(i + 1) % outline.length]));
  const edge = vertexNear(feet, point, reach);
  return edge === undefined ? undefined : { outline: outline.toSpliced(edge + 1, 0, feet[edge]), index: edge + 1 };
}

/** Holes count as inside, since a polygon should be easy to pick. */
export function surrounds(outline: readonly Point[], [x, y]: Point): boolean {
  let winding = 0;
  outline.forEach(([x0, y0], i) => {
    const [x1, y1] = outline[(i + 1) % outline.length];
    if (y0 <= y !== y1 <= y && x0 + (y - y0) * (x1 - x0) / (y1 - y0) > x) winding += y1 > y0 ? 1 : -1;
  });
  return winding !== 0;
}

export function centerOf(outline: readonly Point[]): Point {
  const middle = (values: number[]): number => (Math.min(...values) + Math.max(...values)) / 2;
  return [middle(outline.map(([x]) => x)), middle(outline.map(([, y]) => y))];
}

export function moved(outline: readonly Point[], dx: number, dy: number): Point[] {
  return outline.map(([x, y]) => [x + dx, y + dy]);
}

/** Turned clockwise by `radians`, and scaled, about the pivot. */
export function turned(outline: readonly Point[], [px, py]: Point, radians: number, factor = 1): Point[] {
  const cos = factor * Math.cos(radians);
  const sin = factor * Math.sin(radians);
  return outline.map(([x, y]) => [px + cos * (x - px) - sin * (y - py), py + sin * (x - px) + cos * (y - py)]);
}

/** Drops points for as long as the stroke stays within `tolerance` of each (Ramer, Douglas and Peucker). */
export function thinned(stroke: readonly Point[], tolerance: number): Point[] {
  const kept = new Set([0, stroke.length - 1]);
  const spans = [[0, stroke.length - 1]];
  for (const [first, last] of spans) {
    let farthest = -1;
    let most = tolerance;
    for (let i = first + 1; i < last; i++) {
      const away = distance(stroke[i], nearestOnSegment(stroke[i], stroke[first], stroke[last]));
      if (away > most) {
        farthest = i;
        most = away;
      }
    }
    if (farthest >= 0) {
      kept.add(farthest);
      spans.push([first, farthest], [farthest, last]);
    }
  }
  const closes = stroke.length > 1 && distance(stroke[0], stroke.at(-1)!) <= tolerance;
  return stroke.filter((_, i) => kept.has(i) && !(closes && i === stroke.length - 1));
}
