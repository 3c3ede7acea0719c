/** What changed from one frame to the next. */

import type { Box } from "../../geometry/clip_polygon.ts";

/** A frame and the one before it, on shared memory. */
export interface FramePair {
  readonly pixels: Int32Array;
  readonly before: Int32Array | undefined;
  readonly width: number;
}

/** The least rectangle that holds every difference. A format wants a picture for each frame, so it is never empty. */
export function changedBox(pixels: Int32Array, before: Int32Array | undefined, width: number): Box {
  const height = pixels.length / width;
  if (before === undefined) return { left: 0, top: 0, right: width, bottom: height };
  let left = width;
  let top = height;
  let right = 0;
  let bottom = 0;
  for (let y = 0, row = 0; y < height; y++, row += width) {
    let first = 0;
    let end = width;
    while (first < width && pixels[row + first] === before[row + first]) first++;
    if (first === width) continue;
    while (end > right && pixels[row + end - 1] === before[row + end - 1]) end--;
    left = Math.min(left, first);
    right = Math.max(right, end);
    top = Math.min(top, y);
    bottom = y + 1;
  }
  return bottom > 0 ? { left, top, right, bottom } : { left: 0, top: 0, right: 1, bottom: 1 };
}
