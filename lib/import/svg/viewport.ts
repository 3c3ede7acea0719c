/** `viewBox` and `preserveAspectRatio`: how a drawing is fitted into a rectangle. */

import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import type { Rectangle } from "./boxes.ts";
import { parseNumbers, type Size } from "./lengths.ts";

export interface Aspect {
  readonly fit: "meet" | "slice" | "none";
  /** The share of the spare room that goes to the left, and above. */
  readonly alignX: number;
  readonly alignY: number;
}

export const XMID_YMID: Aspect = { fit: "meet", alignX: 0.5, alignY: 0.5 };

const ALIGNMENTS: Record<string, number> = { Min: 0, Mid: 0.5, Max: 1 };

export function parseViewBox(text: string): Rectangle | undefined {
  const { numbers, complete } = parseNumbers(text);
  const [x, y, width, height] = numbers;
  return complete && numbers.length === 4 && width >= 0 && height >= 0 ? { x, y, width, height } : undefined;
}

export function parseAspect(text: string): Aspect | undefined {
  const match = /^(?:defer\s+)?(?:none|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+(meet|slice))?$/.exec(text);
  if (match === null) return undefined;
  const [, x, y, fit] = match;
  if (x === undefined) return { fit: "none", alignX: 0, alignY: 0 };
  return { fit: fit === "slice" ? "slice" : "meet", alignX: ALIGNMENTS[x], alignY: ALIGNMENTS[y] };
}

/** The coordinate system inside a viewport. */
export interface Viewport {
  /** From inside to outside. */
  readonly matrix: Matrix;
  /** What percentages inside are of. */
  readonly size: Size;
  /** The part of the inside that shows; undefined if the viewport or its view box has no area. */
  readonly window: Rectangle | undefined;
}

/** The viewport that shows `viewBox` in the rectangle `frame`. */
export function fitViewport(frame: Rectangle, viewBox: Rectangle | null, { fit, alignX, alignY }: Aspect): Viewport {
  const view = viewBox ?? { ...frame, x: 0, y: 0 };
  let scaleX = frame.width / view.width;
  let scaleY = frame.height / view.height;
  if (!(scaleX * scaleY > 0 && scaleX * scaleY < Infinity)) return { matrix: IDENTITY, size: view, window: undefined };
  if (fit !== "none") scaleX = scaleY = (fit === "meet" ? Math.min : Math.max)(scaleX, scaleY);
  const width = frame.width / scaleX;
  const height = frame.height / scaleY;
  const x = view.x - alignX * (width - view.width);
  const y = view.y - alignY * (height - view.height);
  const matrix: Matrix = [scaleX, 0, 0, scaleY, frame.x - scaleX * x, frame.y - scaleY * y];
  const unmoved = matrix.every((entry, i) => entry === IDENTITY[i]);
  return { matrix: unmoved ? IDENTITY : matrix, size: view, window: { x, y, width, height } };
}

/** The size that the root asks for. A side that it leaves open follows from the view box, if there is one. */
export function intrinsicSize(
  width: number | undefined,
  height: number | undefined,
  viewBox: Rectangle | null,
): Partial<Size> {
  if (viewBox === null) return { width, height };
  const ratio = viewBox.width > 0 && viewBox.height > 0 ? viewBox.width / viewBox.height : 1;
  if (width !== undefined) return { width, height: height ?? width / ratio };
  return height === undefined ? viewBox : { width: height * ratio, height };
}
