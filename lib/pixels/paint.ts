/** Finding one pixel, and putting colour on it. */

import type { Color } from "../color/color.ts";
import type { Point } from "../geometry/matrix.ts";
import type { PixelImage } from "./inputs.ts";

/** A point on the border of two pixels belongs to the right or lower one. */
export function nearestPixel([x, y]: Point): Point {
  return [Math.round(x), Math.round(y)];
}

/** The index of the first byte of the pixel at `point`, if that is on the image. */
export function offsetOf({ width, height }: PixelImage, point: Point): number | undefined {
  const [x, y] = nearestPixel(point);
  return x >= 0 && x < width && y >= 0 && y < height ? 4 * (y * width + x) : undefined;
}

export function store(data: PixelImage["data"], at: number, { r, g, b, a }: Color): void {
  data[at] = Math.round(255 * r);
  data[at + 1] = Math.round(255 * g);
  data[at + 2] = Math.round(255 * b);
  data[at + 3] = Math.round(255 * a);
}

/** Source over, in sRGB values. It rounds before storing, since the two kinds of byte array round differently. */
export function composite(data: PixelImage["data"], at: number, color: Color, coverage = 1): void {
  const over = color.a * coverage;
  if (over === 1) return store(data, at, color);
  const under = data[at + 3] / 255 * (1 - over);
  const alpha = over + under;
  const level = Math.round(255 * alpha);
  if (level === 0) return;
  data[at] = Math.round((255 * color.r * over + data[at] * under) / alpha);
  data[at + 1] = Math.round((255 * color.g * over + data[at + 1] * under) / alpha);
  data[at + 2] = Math.round((255 * color.b * over + data[at + 2] * under) / alpha);
  data[at + 3] = level;
}

/** Weighted by alpha, so that a fade to "transparent" does not pass through grey. */
export function mix(from: Color, to: Color, share: number): Color {
  if (from === to) return from;
  const a = from.a + (to.a - from.a) * share;
  const weight = a === 0 ? 0 : to.a * share / a;
  const between = (start: number, end: number): number => start + (end - start) * weight;
  return { r: between(from.r, to.r), g: between(from.g, to.g), b: between(from.b, to.b), a };
}

/** The pixels as words. Unlike an `Int32Array`, a view may start at any byte. */
export function viewOf({ data }: PixelImage): DataView {
  return new DataView(data.buffer, data.byteOffset, data.length);
}
