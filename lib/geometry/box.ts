/** Upright rectangles. One whose sides have crossed holds nothing. */

import type { Box } from "./clip_polygon.ts";
import type { Matrix } from "./matrix.ts";

export const NO_BOX: Box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
export const EVERYWHERE: Box = { left: -1e300, top: -1e300, right: 1e300, bottom: 1e300 };

export function isEmpty({ left, top, right, bottom }: Box): boolean {
  return !(left <= right && top <= bottom);
}

export function union(a: Box, b: Box): Box {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? b : a;
  const left = Math.min(a.left, b.left);
  const top = Math.min(a.top, b.top);
  return { left, top, right: Math.max(a.right, b.right), bottom: Math.max(a.bottom, b.bottom) };
}

export function intersection(a: Box, b: Box): Box {
  const left = Math.max(a.left, b.left);
  const top = Math.max(a.top, b.top);
  return { left, top, right: Math.min(a.right, b.right), bottom: Math.min(a.bottom, b.bottom) };
}

export function padded({ left, top, right, bottom }: Box, margin: number): Box {
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function cornersOf({ left, top, right, bottom }: Box): number[] {
  return [left, top, right, top, right, bottom, left, bottom];
}

/** The box round some x, y pairs after `matrix`. */
export function boxAround(coords: ArrayLike<number>, [a, b, c, d, e, f]: Matrix): Box {
  const box = { ...NO_BOX };
  for (let i = 0; i < coords.length; i += 2) {
    const x = a * coords[i] + c * coords[i + 1] + e;
    const y = b * coords[i] + d * coords[i + 1] + f;
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}
