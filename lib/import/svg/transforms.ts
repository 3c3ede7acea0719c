/** `transform` and `transform-origin`, in the syntax of attributes and of CSS. */

import { cosDegrees, IDENTITY, type Matrix, multiply, RADIANS_PER_DEGREE, sinDegrees } from "../../geometry/matrix.ts";
import {
  type Dimension,
  type Length,
  lengthOf,
  type Metrics,
  parseDimensions,
  parseLength,
  percent,
  resolve,
  ZERO,
} from "./lengths.ts";

/** Two lengths, which cannot become numbers until the element is placed. */
export interface Offset {
  readonly x: Length;
  readonly y: Length;
}

/** The steps of a transform, outermost first. */
export type Transform = readonly (Matrix | Offset)[];

/** The default `transform-origin`. */
export const CORNER: Offset = { x: ZERO, y: ZERO };

const CALL = /([a-z3]+)\s*\(([^()]*)\)[\s,]*/iy;

const DEGREES_PER_UNIT = new Map([["", 1], ["deg", 1], ["grad", 0.9], ["rad", 1 / RADIANS_PER_DEGREE], ["turn", 360]]);

/** In degrees. */
export function parseAngle(text: string): number | undefined {
  const { items: [angle, other], complete } = parseDimensions(text);
  const unit = angle && !other && complete ? DEGREES_PER_UNIT.get(angle.unit) : undefined;
  return unit && unit * angle.value;
}

export function translation(x: number, y: number): Matrix {
  return x === 0 && y === 0 ? IDENTITY : [1, 0, 0, 1, x, y];
}

/** The product, outermost first. It is `IDENTITY` itself if every factor is, which spares a node its matrix. */
export function compose(...matrices: Matrix[]): Matrix {
  return matrices.reduce((outer, inner) =>
    outer === IDENTITY ? inner : inner === IDENTITY ? outer : multiply(outer, inner)
  );
}

/** Whether a matrix leaves anything to see. */
export function isInvertible([a, b, c, d, e, f]: Matrix): boolean {
  return a * d - b * c !== 0 && Number.isFinite(a * d - b * c + e + f);
}

export function parseTransform(text: string): Transform | undefined {
  const steps: (Matrix | Offset)[] = [];
  if (text.toLowerCase() === "none") return steps;
  for (CALL.lastIndex = 0; CALL.lastIndex < text.length;) {
    const call = CALL.exec(text);
    if (call === null) return undefined;
    const { items, complete } = parseDimensions(call[2]);
    const step = complete && stepOf(call[1].toLowerCase(), items);
    if (!step || (!("x" in step) && step.some(Number.isNaN))) return undefined;
    const last = steps.at(-1);
    if (last && !("x" in last) && !("x" in step)) steps[steps.length - 1] = multiply(last, step);
    else steps.push(step);
  }
  return steps;
}

/** An argument of the wrong kind comes out as NaN. */
function stepOf(name: string, items: readonly Dimension[]): Matrix | Offset | undefined {
  const numbers = items.map(({ value, unit }) => unit === "" ? value : NaN);
  const factors = items.map(({ value, unit }, i) => unit === "%" ? value / 100 : numbers[i]);
  const angles = items.map(({ value, unit }) => value * (DEGREES_PER_UNIT.get(unit) ?? NaN));
  const slopes = angles.map((angle) => Math.tan(angle * RADIANS_PER_DEGREE));
  switch (`${name} ${items.length}`) {
    case "matrix 6":
      return numbers as unknown as Matrix;
    case "translate 1":
    case "translatex 1":
      return shift(lengthOf(items[0]), ZERO);
    case "translatey 1":
      return shift(ZERO, lengthOf(items[0]));
    case "translate 2":
    case "translate3d 3":
      return shift(lengthOf(items[0]), lengthOf(items[1]));
    case "scale 1":
    case "scale 2":
      return [factors[0], 0, 0, factors.at(-1)!, 0, 0];
    case "scalex 1":
      return [factors[0], 0, 0, 1, 0, 0];
    case "scaley 1":
      return [1, 0, 0, factors[0], 0, 0];
    case "rotate 1":
    case "rotatez 1":
      return rotation(angles[0]);
    case "rotate 3":
      return about(numbers[1], numbers[2], rotation(angles[0]));
    case "skew 1":
    case "skewx 1":
      return [1, 0, slopes[0], 1, 0, 0];
    case "skewy 1":
      return [1, slopes[0], 0, 1, 0, 0];
    case "skew 2":
      return [1, slopes[1], slopes[0], 1, 0, 0];
  }
}

function shift(x: Length | undefined, y: Length | undefined): Matrix | Offset | undefined {
  return x && y && (x.unit === "px" && y.unit === "px" ? translation(x.value, y.value) : { x, y });
}

function rotation(degrees: number): Matrix {
  const sin = sinDegrees(degrees);
  const cos = cosDegrees(degrees);
  return [cos, sin, -sin, cos, 0, 0];
}

function about(x: number, y: number, matrix: Matrix): Matrix {
  return compose(translation(x, y), matrix, translation(-x, -y));
}

const SIDES = new Map([["left", 0], ["top", 0], ["center", 50], ["right", 100], ["bottom", 100]]);

export function parseOrigin(text: string): Offset | undefined {
  const [first, second = "center", depth = "0", ...rest] = text.toLowerCase().split(/\s+/);
  const isVertical = (word: string): boolean => word === "top" || word === "bottom";
  const isHorizontal = (word: string): boolean => word === "left" || word === "right";
  const swapped = (isVertical(first) || isHorizontal(second)) && SIDES.has(first) && SIDES.has(second);
  const words = swapped ? [second, first] : [first, second];
  if (isVertical(words[0]) || isHorizontal(words[1]) || !parseLength(depth) || rest.length > 0) return undefined;
  const [x, y] = words.map((word) => SIDES.has(word) ? percent(SIDES.get(word)!) : parseLength(word));
  return x && y && { x, y };
}

/** The matrix of a transform. Percentages are of `metrics.viewport`, whose corner is at (`left`, `top`). */
export function matrixOf(transform: Transform, origin: Offset, metrics: Metrics, left = 0, top = 0): Matrix {
  if (transform.length === 0) return IDENTITY;
  const resolved = (
    { x, y }: Offset,
  ): [number, number] => [resolve(x, "width", metrics), resolve(y, "height", metrics)];
  const product = transform.reduce(
    (outer: Matrix, step) => compose(outer, "x" in step ? translation(...resolved(step)) : step),
    IDENTITY,
  );
  const [x, y] = resolved(origin);
  return about(left + x, top + y, product);
}
