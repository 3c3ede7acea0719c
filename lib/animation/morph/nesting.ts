/** How the subpaths of one key lie in and over each other. */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { Point } from "../../geometry/matrix.ts";
import { hasCurves } from "../../geometry/path.ts";
import { clamp } from "../../support/numbers.ts";
import { cheapest, DUST, mix, squaredDistance } from "./arithmetic.ts";
import type { Route } from "./route.ts";

/** A subpath and those directly inside it: the holes of an outline, or the islands in a hole. */
export interface Nest {
  readonly index: number;
  readonly route: Route;
  readonly children: Nest[];
}

/** The outermost subpaths. */
export function nestsOf(routes: readonly Route[]): Nest[] {
  const nests = routes.map((route, index): Nest => ({ index, route, children: [] }));
  const parents = new Array<Nest | undefined>(routes.length);
  forEachOverlap(routes, (i, j) => {
    const [inner, outer] = routes[i].area < routes[j].area ? [i, j] : [j, i];
    const isTighter = routes[outer].area < (parents[inner]?.route.area ?? Infinity);
    if (isTighter && encloses(routes[outer], routes[inner])) parents[inner] = nests[outer];
  });
  for (const nest of nests) parents[nest.index]?.children.push(nest);
  return nests.filter(({ index }) => parents[index] === undefined);
}

/**
 * A number for each subpath of some keys that are built alike, shared by those whose fills may overlap in any of the
 * keys. Reversing all of a cluster only negates its winding numbers, which neither fill rule can see.
 */
export function clustersOf(keys: readonly (readonly Route[])[]): number[] {
  const leaders = keys[0].map((_, i) => i);
  const leaderOf = (i: number): number => {
    while (leaders[i] !== i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  for (const routes of keys) {
    const fills = routes.map((route) => !isStraight(route));
    forEachOverlap(routes, (i, j) => {
      if (fills[i] && fills[j]) leaders[leaderOf(i)] = leaderOf(j);
    });
  }
  return leaders.map((_, i) => leaderOf(i));
}

/** A sweep from left to right over the pairs whose boxes overlap. */
function forEachOverlap(routes: readonly Route[], visit: (i: number, j: number) => void): void {
  const boxes = routes.map(({ box, contour }) => hasCurves([contour]) ? widened(box) : box);
  const order = routes.map((_, i) => i).sort((i, j) => boxes[i].left - boxes[j].left);
  order.forEach((i, at) => {
    const { top, right, bottom } = boxes[i];
    for (let next = at + 1; next < order.length && boxes[order[next]].left < right; next++) {
      const j = order[next];
      if (boxes[j].top < bottom && boxes[j].bottom > top) visit(i, j);
    }
  });
}

/** Curves bulge a little beyond the box of their chords. */
function widened({ left, top, right, bottom }: Box): Box {
  const x = (right - left) / 100;
  const y = (bottom - top) / 100;
  return { left: left - x, top: top - y, right: right + x, bottom: bottom + y };
}

function isStraight({ coords, center, radius }: Route): boolean {
  for (let at = 2; at < coords.length; at += 2) {
    const x0 = coords[at - 2] - center[0];
    const y0 = coords[at - 1] - center[1];
    const swept = x0 * (coords[at + 1] - center[1]) - y0 * (coords[at] - center[0]);
    if (Math.abs(swept) > DUST * radius * radius) return false;
  }
  return true;
}

/** A hole may touch its outline, so most of a few probes decide. */
function encloses(outer: Route, inner: Route): boolean {
  const { left, top, right, bottom } = widened(outer.box);
  const { box } = inner;
  if (outer.area <= inner.area || box.left < left || box.top < top || box.right > right || box.bottom > bottom) {
    return false;
  }
  if (!outer.closed) return false;
  const probes = [0.1, 0.43, 0.77].map((share) => inner.pointAt(share));
  return probes.filter(([x, y]) => crossingsOf([outer], y).filter((at) => at < x).length % 2 === 1).length >= 2;
}

function crossingsOf(routes: readonly Route[], y: number): number[] {
  const crossings: number[] = [];
  for (const { coords } of routes) {
    for (let at = 2; at < coords.length; at += 2) {
      const y0 = coords[at - 1];
      const y1 = coords[at + 1];
      if ((y0 <= y) !== (y1 <= y)) crossings.push(mix(coords[at - 2], coords[at], (y - y0) / (y1 - y0)));
    }
  }
  return crossings;
}

/** A stretch of one row. */
type Span = readonly [left: number, right: number, y: number];

const ROWS = 15;
const SPAN_MARGIN = 0.25;
const interiors = new WeakMap<Nest, Span[]>();

/** A point near `target` that is well inside a subpath and outside its holes, or on it if it has no inside. */
export function pointInside(nest: Nest, target: Point): Point {
  let spans = interiors.get(nest);
  if (spans === undefined) interiors.set(nest, spans = interiorOf(nest));
  const nearestIn = ([left, right, y]: Span): Point => [clamp(target[0], left, right), y];
  return nearestIn(cheapest(spans, (span) => squaredDistance(nearestIn(span), target)));
}

function interiorOf({ route, children }: Nest): Span[] {
  const walls = [route, ...children.map((child) => child.route).filter(({ closed }) => closed)];
  const spans: Span[] = [];
  for (let row = 1; route.closed && row <= ROWS; row++) {
    const y = mix(route.box.top, route.box.bottom, row / (ROWS + 1));
    const xs = crossingsOf(walls, y).sort((a, b) => a - b);
    for (let i = 1; i < xs.length; i += 2) {
      spans.push([mix(xs[i - 1], xs[i], SPAN_MARGIN), mix(xs[i], xs[i - 1], SPAN_MARGIN), y]);
    }
  }
  if (spans.length > 0) return spans;
  return Array.from({ length: ROWS }, (_, i) => route.pointAt((i + 0.5) / ROWS)).map(([x, y]) => [x, x, y]);
}
