/** Arc length: how long a path is, and where it is after some distance. Nothing here depends on a tolerance. */

import { clamp, lastAtMost } from "../support/numbers.ts";
import type { Contour, Path } from "./path.ts";
import { type Curve, isBareMove, Line, type Pose, poseOfDot, type Segment, segmentsOf, type Span } from "./segment.ts";

/** Lengths are right to about this share of a curve's size. */
const PRECISION = 1e-10;
/** Distances that differ by less than this share of a contour's length are one place. */
const DUST = 1e-9;

const measures = new WeakMap<Path, PathMeasure>();

/** The answer is kept for as long as the path lives. */
export function measurePath(path: Path): PathMeasure {
  let measure = measures.get(path);
  if (measure === undefined) measures.set(path, measure = new PathMeasure(path));
  return measure;
}

/** Distance runs through the contours in order; the moves between them add none. */
export class PathMeasure {
  readonly contours: readonly ContourMeasure[];
  /** The distance at which each contour starts. */
  readonly starts: readonly number[];
  readonly length: number;

  constructor(path: Path) {
    this.contours = path.filter((contour) => !isBareMove(contour)).map((contour) => new ContourMeasure(contour));
    [this.starts, this.length] = endToEnd(this.contours);
  }

  /** Distances beyond the ends give the ends. An empty path gives nothing. */
  poseAt(distance: number): Pose | undefined {
    const index = Math.max(0, lastAtMost(this.starts, distance));
    return this.contours[index]?.poseAt(distance - this.starts[index]);
  }
}

export class ContourMeasure {
  readonly #segments: readonly Segment[];
  readonly #rulers: readonly Ruler[];
  readonly #starts: readonly number[];
  readonly length: number;
  /** Distances closer than this are one place. */
  readonly dust: number;

  constructor(readonly contour: Contour) {
    this.#segments = segmentsOf(contour);
    this.#rulers = this.#segments.map((each) => each instanceof Line ? new LineRuler(each) : new CurveRuler(each));
    [this.#starts, this.length] = endToEnd(this.#rulers);
    this.dust = DUST * this.length;
  }

  /** At a corner, the tangent is that of the segment which leaves it. */
  poseAt(distance: number): Pose {
    if (this.#segments.length === 0) return poseOfDot(this.contour);
    const index = this.#indexAt(distance + this.dust);
    return this.#segments[index].poseAt(this.#parameterAt(index, distance));
  }

  /** What lies between two distances. A range that only touches a corner does not go round it. */
  spansBetween(from: number, to: number): Span[] {
    const first = this.#indexAt(from + this.dust);
    const last = Math.max(first, this.#indexAt(to - this.dust));
    return this.#segments.slice(first, last + 1).map((segment, i) => ({
      segment,
      from: i === 0 ? this.#parameterAt(first, from) : 0,
      to: first + i === last ? this.#parameterAt(last, to) : 1,
    }));
  }

  #indexAt(distance: number): number {
    return Math.max(0, lastAtMost(this.#starts, distance));
  }

  #parameterAt(index: number, distance: number): number {
    const ruler = this.#rulers[index];
    const along = distance - this.#starts[index];
    return along <= 0 ? 0 : along >= ruler.length ? 1 : ruler.parameterAt(along);
  }
}

/** Where each part starts when they are laid end to end, and the length of them all. */
function endToEnd(parts: readonly { length: number }[]): [starts: number[], length: number] {
  const starts: number[] = [];
  let length = 0;
  for (const part of parts) {
    starts.push(length);
    length += part.length;
  }
  return [starts, length];
}

/** Turns distances inside one segment into its parameter. */
interface Ruler {
  readonly length: number;
  parameterAt(distance: number): number;
}

class LineRuler implements Ruler {
  readonly length: number;

  constructor(line: Line) {
    this.length = line.length;
  }

  parameterAt(distance: number): number {
    return distance / this.length;
  }
}

const MAX_HALVINGS = 16;
const MAX_NEWTON_STEPS = 40;

/** Marks along a curve, close enough that one quadrature is exact from each to any place before the next. */
class CurveRuler implements Ruler {
  readonly #parameters = [0];
  readonly #distances = [0];
  length = 0;

  constructor(readonly curve: Curve) {
    // The speed has a kink at a cusp, which quadrature could step over unawares.
    for (const to of [...curve.turningPoints(), 1]) {
      const from = this.#parameters.at(-1)!;
      if (to > from) this.#mark(from, to, lengthBetween(curve, from, to), 0);
    }
  }

  /** Newton's method, falling back on bisection where the curve is too slow for it. */
  parameterAt(distance: number): number {
    const mark = clamp(lastAtMost(this.#distances, distance), 0, this.#distances.length - 2);
    const start = this.#parameters[mark];
    const wanted = distance - this.#distances[mark];
    let low = start;
    let high = this.#parameters[mark + 1];
    let t = low + (high - low) * wanted / (this.#distances[mark + 1] - this.#distances[mark]);
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      const excess = lengthBetween(this.curve, start, t) - wanted;
      if (Math.abs(excess) <= PRECISION * this.curve.size) break;
      if (excess > 0) high = t;
      else low = t;
      t -= excess / this.curve.speed(t);
      if (!(t > low && t < high)) t = (low + high) / 2;
    }
    return t;
  }

  #mark(from: number, to: number, estimate: number, halvings: number): void {
    const middle = (from + to) / 2;
    const before = lengthBetween(this.curve, from, middle);
    const after = lengthBetween(this.curve, middle, to);
    if (halvings < MAX_HALVINGS && Math.abs(before + after - estimate) > PRECISION * this.curve.size) {
      this.#mark(from, middle, before, halvings + 1);
      this.#mark(middle, to, after, halvings + 1);
    } else {
      this.#parameters.push(to);
      this.#distances.push(this.length += before + after);
    }
  }
}

const INNER_NODE = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 3;
const OUTER_NODE = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 3;
const INNER_WEIGHT = (322 + 13 * Math.sqrt(70)) / 900;
const OUTER_WEIGHT = (322 - 13 * Math.sqrt(70)) / 900;
const MIDDLE_WEIGHT = 128 / 225;

/** Five-point Gauss–Legendre quadrature of the speed. */
function lengthBetween(curve: Curve, from: number, to: number): number {
  const middle = (from + to) / 2;
  const reach = (to - from) / 2;
  const inner = curve.speed(middle - INNER_NODE * reach) + curve.speed(middle + INNER_NODE * reach);
  const outer = curve.speed(middle - OUTER_NODE * reach) + curve.speed(middle + OUTER_NODE * reach);
  return reach * (MIDDLE_WEIGHT * curve.speed(middle) + INNER_WEIGHT * inner + OUTER_WEIGHT * outer);
}
