import type { Matrix, Point } from "./matrix.ts";

/** One subpath: a start point and a run of lines and cubic Béziers. */
export interface Contour {
  /** x, y pairs: the start, then one point for each line and three for each cubic. */
  readonly coords: readonly number[];
  /** The degree of each segment: 1 for a line, 3 for a cubic. */
  readonly degrees: readonly number[];
  /** A closed contour ends with a line back to its start, which is not stored. */
  readonly closed: boolean;
}

export type Path = readonly Contour[];

/** A contour of straight lines through `points`. */
export function polylinePath(points: readonly Point[], closed: boolean): Path {
  if (points.length === 0) return [];
  const coords: number[] = [];
  for (const point of points) coords.push(point[0], point[1]);
  return [{ coords, degrees: new Array<number>(points.length - 1).fill(1), closed }];
}

/** `coords` are x, y pairs. */
export function transformedCoords(coords: ArrayLike<number>, [a, b, c, d, e, f]: Matrix): number[] {
  return Array.from(
    coords,
    (value, i) => i % 2 ? b * coords[i - 1] + d * value + f : a * value + c * coords[i + 1] + e,
  );
}

export function transformedPath(path: Path, matrix: Matrix): Path {
  return path.map((contour) => ({ ...contour, coords: transformedCoords(contour.coords, matrix) }));
}

export function hasCurves(path: Path): boolean {
  return path.some(({ coords, degrees }) => coords.length > 2 * degrees.length + 2);
}

/** Builds a path with the pen commands of a canvas. */
export class PathBuilder {
  readonly path: { coords: number[]; degrees: number[]; closed: boolean }[] = [];

  moveTo(x: number, y: number): this {
    this.path.push({ coords: [x, y], degrees: [], closed: false });
    return this;
  }

  lineTo(x: number, y: number): this {
    const contour = this.#openContour();
    contour.coords.push(x, y);
    contour.degrees.push(1);
    return this;
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    const contour = this.#openContour();
    contour.coords.push(x1, y1, x2, y2, x, y);
    contour.degrees.push(3);
    return this;
  }

  /**
   * Continues along an upright ellipse from the angle `start`, where the pen must be, through `sweep` radians.
   * Cubics of at most 45° keep within 0.0005% of the radius.
   */
  arc(cx: number, cy: number, rx: number, ry: number, start: number, sweep: number): this {
    const unit = unitArc(start, sweep);
    const { coords, degrees } = this.#openContour();
    for (let at = 0; at < unit.length; at += 2) coords.push(cx + rx * unit[at], cy + ry * unit[at + 1]);
    for (let at = 0; at < unit.length; at += 6) degrees.push(3);
    return this;
  }

  close(): this {
    this.path[this.path.length - 1].closed = true;
    return this;
  }

  /** Drawing on after a close starts a new contour at the same point, as in SVG. */
  #openContour(): PathBuilder["path"][number] {
    const last = this.path[this.path.length - 1];
    if (last.closed) this.moveTo(last.coords[0], last.coords[1]);
    return this.path[this.path.length - 1];
  }
}

/** A shape that changes size asks for the same few arcs in every sample. */
const recentArcs: { start: number; sweep: number; coords: readonly number[] }[] = [];
const RECENT_ARCS = 8;

/** The points of an arc's cubics on the unit circle, after its start. */
function unitArc(start: number, sweep: number): readonly number[] {
  for (const arc of recentArcs) if (arc.start === start && arc.sweep === sweep) return arc.coords;
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / (Math.PI / 4) - 1e-9));
  const handle = 4 / 3 * Math.tan(sweep / count / 4);
  const coords: number[] = [];
  for (let i = 0; i < count; i++) {
    const from = start + sweep * i / count;
    const to = start + sweep * (i + 1) / count;
    const cos0 = Math.cos(from);
    const sin0 = Math.sin(from);
    const cos1 = Math.cos(to);
    const sin1 = Math.sin(to);
    coords.push(cos0 - handle * sin0, sin0 + handle * cos0, cos1 + handle * sin1, sin1 - handle * cos1, cos1, sin1);
  }
  if (recentArcs.push({ start, sweep, coords }) > RECENT_ARCS) recentArcs.shift();
  return coords;
}
