/**
 * Antialiased lines. The line is a band one pixel wide that runs half a pixel past each end, so that a level one
 * between pixel centres is the same as a one-pixel line. Pixels are turned into the band's space, where it is a box.
 */

import { type Box, clipPolygon } from "../geometry/clip_polygon.ts";
import { clamp } from "../support/numbers.ts";
import { signedArea } from "../geometry/area.ts";
import type { PixelHandler, ShallowLine } from "./octants.ts";

/** How much of a pixel is in `band`. It is centred on (u, v), and its sides are (cos, −sin) and (sin, cos). */
type Meter = (band: Box, u: number, v: number, cos: number, sin: number) => number;

/** How many columns past an end the band can touch: half its diagonal, and half a pixel. */
const REACH = 0.5 + Math.SQRT1_2;

export function byArea(band: Box, u: number, v: number, cos: number, sin: number): number {
  const p = (cos + sin) / 2;
  const q = (cos - sin) / 2;
  const square = [u - p, v - q, u + q, v - p, u + p, v + q, u - q, v + p];
  return Math.min(1, Math.abs(signedArea(clipPolygon(square, band))));
}

/** Counts the points of a `side` × `side` grid. */
export function bySamples(side: number): Meter {
  const offsets = Array.from({ length: side }, (_, i) => (i + 0.5) / side - 0.5);
  return ({ left, top, right, bottom }, u, v, cos, sin) => {
    let inside = 0;
    for (const y of offsets) {
      for (const x of offsets) {
        const along = u + x * cos + y * sin;
        const across = v - x * sin + y * cos;
        if (along >= left && along < right && across >= top && across < bottom) inside++;
      }
    }
    return inside / side ** 2;
  };
}

export function traceSmoothLine(line: ShallowLine, measure: Meter, onPixel: PixelHandler): void {
  const { x0, y0, x1, y1, columns, rows, columnStride, rowStride } = line;
  const length = Math.hypot(x1 - x0, y1 - y0);
  const cos = length === 0 ? 1 : (x1 - x0) / length;
  const sin = length === 0 ? 0 : (y1 - y0) / length;
  // Measuring from the end nearer to the image keeps a huge coordinate from bending the line.
  const fromStart = Math.hypot(x0, y0) <= Math.hypot(x1, y1);
  const originX = fromStart ? x0 : x1;
  const originY = fromStart ? y0 : y1;
  const start = fromStart ? 0 : -length;
  const band = { left: start - 0.5, top: -0.5, right: start + length + 0.5, bottom: 0.5 };
  const rowReach = 0.5 + (1 + Math.abs(sin)) / (2 * cos);

  const last = Math.min(x1 + REACH, columns - 1);
  for (let x = Math.max(Math.ceil(x0 - REACH), 0); x <= last; x++) {
    const middle = originY + (x - originX) * sin / cos;
    const lastRow = Math.min(middle + rowReach, rows - 1);
    for (let y = Math.max(Math.ceil(middle - rowReach), 0); y <= lastRow; y++) {
      const u = (x - originX) * cos + (y - originY) * sin;
      const v = (y - middle) * cos;
      const coverage = measure(band, u, v, cos, sin);
      const share = length === 0 ? 0 : clamp((u - start) / length, 0, 1);
      if (coverage > 0) onPixel(x * columnStride + y * rowStride, share, coverage);
    }
  }
}
