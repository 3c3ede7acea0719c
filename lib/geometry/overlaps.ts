/**
 * The border of what a path covers by the nonzero rule. The path is flattened onto a grid of whole numbers, where every
 * test is exact. Its edges are cut where they meet, and those with the outside on just one side are kept. Curves are then
 * put back. It takes time with the square of the edges, which suits a glyph.
 */

import { pathBounds } from "./bounds.ts";
import { cubicSlope, cubicValue } from "./cubic.ts";
import { type Contour, type Path, PathBuilder } from "./path.ts";

/** Across the path. Products of two such numbers, and sums of those, are exact. */
const GRID = 2 ** 20;
/** How far a chord may stray from its curve, and how near a point must be to an edge to lie on it, in grid units. */
const FLATNESS = GRID / 4000;
const TOUCH = 1.5;

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Edge {
  readonly from: Point;
  readonly to: Point;
  /** The eight numbers of its cubic, if it is part of one, and the parameters of its ends. */
  readonly curve: readonly number[] | undefined;
  readonly start: number;
  readonly end: number;
}

/** A path that has no overlaps is returned as it is. */
export function withoutOverlaps(path: Path): Path {
  const box = pathBounds(path);
  const extent = box && Math.max(-box.left, -box.top, box.right, box.bottom);
  if (!extent) return path;
  const scale = GRID / extent;
  const edges = cutAtMeetings(path.flatMap((contour) => edgesOf(contour, scale)));
  const border = borderOf(edges);
  if (border.length === edges.length) return path;
  const loops = loopsOf(border);
  return loops ? loops.map((loop) => contourOf(loop, scale)) : path;
}

const keyOf = ({ x, y }: Point): number => x * 8 * GRID + y;
const cross = (o: Point, a: Point, b: Point): number => (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x);

function edgesOf({ coords, degrees }: Contour, scale: number): Edge[] {
  const edges: Edge[] = [];
  const snapped = (x: number, y: number): Point => ({ x: Math.round(scale * x), y: Math.round(scale * y) });
  let from = snapped(coords[0], coords[1]);
  const add = (to: Point, curve?: readonly number[], start = 0, end = 1): void => {
    if (keyOf(to) !== keyOf(from)) edges.push({ from, to, curve, start, end });
    from = to;
  };
  let at = 0;
  for (const degree of degrees) {
    const p = coords.slice(at, (at += 2 * degree) + 2);
    if (degree === 1) {
      add(snapped(p[2], p[3]));
      continue;
    }
    const bend = Math.max(
      ...[0, 2].map((i) => Math.hypot(p[i] - 2 * p[i + 2] + p[i + 4], p[i + 1] - 2 * p[i + 3] + p[i + 5])),
    );
    const steps = Math.ceil(Math.sqrt(0.75 * bend * scale / FLATNESS)) || 1;
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      add(
        snapped(cubicValue(p[0], p[2], p[4], p[6], t), cubicValue(p[1], p[3], p[5], p[7], t)),
        p,
        (step - 1) / steps,
        t,
      );
    }
  }
  add(snapped(coords[0], coords[1]));
  return edges;
}

/** How far along an edge a point is, from 0 to 1. */
function shareAlong({ from, to }: Edge, { x, y }: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy);
}

function liesOn(edge: Edge, point: Point): boolean {
  const { from, to } = edge;
  const share = shareAlong(edge, point);
  return share >= 0 && share <= 1 &&
    Math.abs(cross(from, to, point)) <= TOUCH * Math.hypot(to.x - from.x, to.y - from.y);
}

function cutAtMeetings(edges: readonly Edge[]): Edge[] {
  const cuts = edges.map((): Point[] => []);
  const tops = edges.map(({ from, to }) => Math.min(from.y, to.y));
  const order = [...edges.keys()].sort((i, j) => tops[i] - tops[j]);
  order.forEach((i, rank) => {
    const one = edges[i];
    const bottom = Math.max(one.from.y, one.to.y) + TOUCH;
    for (let next = rank + 1; next < order.length && tops[order[next]] <= bottom; next++) {
      const j = order[next];
      const other = edges[j];
      const onOne = [other.from, other.to].filter((point) => liesOn(one, point));
      const onOther = [one.from, one.to].filter((point) => liesOn(other, point));
      const crossing = onOne.length + onOther.length === 0 ? crossingOf(one, other) : [];
      cuts[i].push(...onOne, ...crossing);
      cuts[j].push(...onOther, ...crossing);
    }
  });
  return edges.flatMap((edge, i) => {
    const points = [edge.from, ...cuts[i].sort((a, b) => shareAlong(edge, a) - shareAlong(edge, b)), edge.to];
    const parameter = (point: Point): number => edge.start + (edge.end - edge.start) * shareAlong(edge, point);
    return points.slice(1)
      .map((to, k) => ({ from: points[k], to, curve: edge.curve, start: parameter(points[k]), end: parameter(to) }))
      .filter(({ from, to }) => keyOf(from) !== keyOf(to));
  });
}

function crossingOf({ from: a, to: b }: Edge, { from: c, to: d }: Edge): Point[] {
  const [before, after] = [cross(c, d, a), cross(c, d, b)];
  if (before * after >= 0 || cross(a, b, c) * cross(a, b, d) >= 0) return [];
  const share = before / (before - after);
  return [{ x: Math.round(a.x + share * (b.x - a.x)), y: Math.round(a.y + share * (b.y - a.y)) }];
}

/** Each has the inside on its right. Edges that lie on one another count once. */
function borderOf(edges: readonly Edge[]): Edge[] {
  const nameOf = ({ from, to }: Edge): string => [keyOf(from), keyOf(to)].sort().join();
  return [...Map.groupBy(edges, nameOf).values()].flatMap((twins) => {
    const [edge] = twins;
    const { from, to } = edge;
    const net = twins.reduce((sum, twin) => sum + (keyOf(twin.from) === keyOf(from) ? 1 : -1), 0);
    // A ray goes from the edge's middle to the right, from a hair below. It misses the edge itself, or else starts on it.
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    let winding = 0;
    for (const other of edges) {
      const descends = other.to.y > middle.y;
      if (other.from.y > middle.y === descends) continue;
      const side = cross(other.from, other.to, middle);
      if (descends ? side > 0 : side < 0) winding += descends ? 1 : -1;
    }
    const isOnItsRight = from.y === to.y ? to.x > from.x : to.y < from.y;
    const [left, right] = isOnItsRight ? [winding - net, winding] : [winding, winding + net];
    if ((left === 0) === (right === 0)) return [];
    return [left === 0 ? edge : { from: to, to: from, curve: edge.curve, start: edge.end, end: edge.start }];
  });
}

/** Gives nothing if rounding has left a gap. */
function loopsOf(border: readonly Edge[]): Edge[][] | undefined {
  const leaving = Map.groupBy(border, ({ from }) => keyOf(from));
  const loops: Edge[][] = [];
  for (const [start, choices] of leaving) {
    while (choices.length > 0) {
      const loop = [choices.pop()!];
      while (keyOf(loop.at(-1)!.to) !== start) {
        const next = leaving.get(keyOf(loop.at(-1)!.to))?.pop();
        if (!next) return undefined;
        loop.push(next);
      }
      loops.push(loop);
    }
  }
  return loops;
}

function contourOf(loop: readonly Edge[], scale: number): Contour {
  const pen = new PathBuilder().moveTo(loop[0].from.x / scale, loop[0].from.y / scale);
  for (let first = 0, last = 0; first < loop.length; first = ++last) {
    const { curve: p, start, from } = loop[first];
    while (p && loop[last + 1]?.curve === p && Math.abs(loop[last + 1].start - loop[last].end) < 1e-9) last++;
    const { to, end } = loop[last];
    const [x0, y0, x, y] = [from.x, from.y, to.x, to.y].map((value) => value / scale);
    const handle = (axis: number, t: number): number =>
      cubicSlope(p![axis], p![axis + 2], p![axis + 4], p![axis + 6], t) * (end - start) / 3;
    if (p) pen.cubicTo(x0 + handle(0, start), y0 + handle(1, start), x - handle(0, end), y - handle(1, end), x, y);
    else if (last + 1 < loop.length) pen.lineTo(x, y);
  }
  return pen.close().path[0];
}
