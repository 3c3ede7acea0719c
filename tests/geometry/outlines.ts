/** Ways to look at outlines that need no renderer. */

import { assertEquals } from "@std/assert";
import { parsePathData } from "../../lib/geometry/path_data.ts";
import { strokeOutline } from "../../lib/geometry/stroke.ts";

export const PEN = { width: 10, cap: "butt", join: "miter", miterLimit: 4, dash: [], dashOffset: 0, trim: [0, 1] };

export function parsed(d) {
  const { path, error } = parsePathData(d);
  assertEquals(error, undefined);
  return path;
}

export function stroked(d, pen = {}, tolerance = 0.05) {
  return strokeOutline(parsed(d), { ...PEN, ...pen }, tolerance);
}

function* edgesOf(outline) {
  for (const coords of outline) {
    for (let from = coords.length - 2, to = 0; to < coords.length; from = to, to += 2) {
      yield [coords[from], coords[from + 1], coords[to], coords[to + 1]];
    }
  }
}

/** Where a row crosses the outline, from left to right, and how the winding number changes there. */
function crossingsAt(edges, y) {
  return edges.filter(([, y0, , y1]) => (y0 <= y) !== (y1 <= y))
    .map(([x0, y0, x1, y1]) => [x0 + (y - y0) * (x1 - x0) / (y1 - y0), Math.sign(y0 - y1)])
    .sort((a, b) => a[0] - b[0]);
}

/** A function that gives the winding number at a point. */
export function windingOf(outline) {
  const edges = [...edgesOf(outline)];
  return (x, y) => crossingsAt(edges, y).reduce((sum, [at, step]) => at <= x ? sum + step : sum, 0);
}

/** The middle of every stretch of a row between two edges, however thin, and whether it is filled. */
export function probesOfRow(outline, y) {
  const crossings = crossingsAt([...edgesOf(outline)], y);
  const probes = [];
  for (let i = 1, winding = 0; i < crossings.length; i++) {
    const [left, step] = crossings[i - 1];
    const [right] = crossings[i];
    winding += step;
    if (right - left > 1e-6) probes.push({ x: (left + right) / 2, filled: winding !== 0 });
  }
  return probes;
}

/** The area that the nonzero rule fills. It is exact but for rows in which edges cross. */
export function filledArea(outline) {
  const edges = [...edgesOf(outline)];
  const levels = [...new Set(edges.map((edge) => edge[1]))].sort((a, b) => a - b);
  let area = 0;
  for (let i = 1; i < levels.length; i++) {
    const rows = Math.ceil((levels[i] - levels[i - 1]) * 8);
    const height = (levels[i] - levels[i - 1]) / rows;
    for (let row = 0.5; row < rows; row++) {
      let winding = 0;
      let left = 0;
      for (const [x, step] of crossingsAt(edges, levels[i - 1] + row * height)) {
        if (winding !== 0) area += (x - left) * height;
        [winding, left] = [winding + step, x];
      }
    }
  }
  return area;
}

/** The least and the most x of each polygon, to six places. */
export function columnsOf(outline) {
  return outline.map((coords) => {
    const xs = coords.filter((_, i) => i % 2 === 0);
    return [Math.min(...xs), Math.max(...xs)].map((x) => +x.toFixed(6) + 0);
  });
}

export function cornerCounts(outline) {
  return outline.map((coords) => coords.length / 2);
}

/** Points along each contour, `steps` to a segment, by de Casteljau's construction. */
export function pointsAlong(path, steps) {
  const pointAt = (controls, t) =>
    controls.length === 2 ? controls : pointAt(controls.slice(2).map((to, i) => (1 - t) * controls[i] + t * to), t);
  return path.map(({ coords, degrees, closed }) => {
    const all = closed ? [...coords, coords[0], coords[1]] : coords;
    const points = [all.slice(0, 2)];
    let at = 0;
    for (const degree of closed ? [...degrees, 1] : degrees) {
      for (let i = 1; i <= steps; i++) points.push(pointAt(all.slice(at, at + 2 * degree + 2), i / steps));
      at += 2 * degree;
    }
    return points;
  });
}

/** Lines and curves in a box. A coarse `grid` makes repeated points, reversals and cusps common. */
export function randomPathData(random, size, grid = 1e6) {
  const numbers = (count) => Array.from({ length: count }, () => size * Math.round(random() * grid) / grid).join(" ");
  let d = `M${numbers(2)}`;
  for (let left = 1 + Math.floor(3 * random()); left > 0; left--) {
    d += random() < 0.35 ? `L${numbers(2)}` : `C${numbers(6)}`;
  }
  return random() < 0.3 ? `${d}Z` : d;
}
