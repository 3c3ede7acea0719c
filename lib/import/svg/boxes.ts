/** Upright rectangles: view boxes and bounding boxes. Undefined stands for the bounds of nothing. */

import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import type { Size } from "./lengths.ts";

export interface Rectangle extends Size {
  readonly x: number;
  readonly y: number;
}

export function between(left: number, top: number, right: number, bottom: number): Rectangle {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function union(a: Rectangle | undefined, b: Rectangle | undefined): Rectangle | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  const right = Math.max(a.x + a.width, b.x + b.width);
  const bottom = Math.max(a.y + a.height, b.y + b.height);
  return between(Math.min(a.x, b.x), Math.min(a.y, b.y), right, bottom);
}

export function intersection(a: Rectangle | undefined, b: Rectangle | undefined): Rectangle | undefined {
  if (a === undefined || b === undefined) return undefined;
  const right = Math.min(a.x + a.width, b.x + b.width);
  const bottom = Math.min(a.y + a.height, b.y + b.height);
  const common = between(Math.max(a.x, b.x), Math.max(a.y, b.y), right, bottom);
  return common.width >= 0 && common.height >= 0 ? common : undefined;
}

export function grown({ x, y, width, height }: Rectangle, margin: number): Rectangle {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function contains(outer: Rectangle, inner: Rectangle): boolean {
  return inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width &&
    inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}

/** The bounds of a rectangle after `matrix`. */
export function transformed(box: Rectangle | undefined, matrix: Matrix): Rectangle | undefined {
  if (box === undefined || matrix === IDENTITY) return box;
  const [a, b, c, d, e, f] = matrix;
  const cx = box.x + box.width / 2;
  const cy = box.y + box.height / 2;
  const width = Math.abs(a) * box.width + Math.abs(c) * box.height;
  const height = Math.abs(b) * box.width + Math.abs(d) * box.height;
  return { x: a * cx + c * cy + e - width / 2, y: b * cx + d * cy + f - height / 2, width, height };
}

/** The map from `objectBoundingBox` units; undefined for a box without area, which has none. */
export function fromUnitSquare(box: Rectangle | undefined): Matrix | undefined {
  return box && box.width > 0 && box.height > 0 ? [box.width, 0, 0, box.height, box.x, box.y] : undefined;
}
