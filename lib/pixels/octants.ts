/** Folds the octants together, so that a line routine need only step rightwards along a slope from −1 to 1. */

import type { Point } from "../geometry/matrix.ts";
import type { PixelImage } from "./inputs.ts";

/** A line with x0 ≤ x1 and |y1 − y0| ≤ x1 − x0, and the image as seen from it: x and y are swapped if it is steep. */
export interface ShallowLine {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  /** Whether the ends were swapped. Both directions fold to the same line, and so paint the same pixels. */
  readonly reversed: boolean;
  readonly columns: number;
  readonly rows: number;
  /** In bytes. */
  readonly columnStride: number;
  readonly rowStride: number;
}

/** Receives a pixel's first byte, how far along the folded line it is, and how much of it is covered, both in 0..1. */
export type PixelHandler = (at: number, share: number, coverage: number) => void;

export function fold({ width, height }: PixelImage, from: Point, to: Point): ShallowLine {
  const steep = Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]);
  const major = steep ? 1 : 0;
  const minor = 1 - major;
  const reversed = to[major] < from[major];
  const start = reversed ? to : from;
  const end = reversed ? from : to;
  return {
    x0: start[major],
    y0: start[minor],
    x1: end[major],
    y1: end[minor],
    reversed,
    columns: steep ? height : width,
    rows: steep ? width : height,
    columnStride: steep ? 4 * width : 4,
    rowStride: steep ? 4 : 4 * width,
  };
}
