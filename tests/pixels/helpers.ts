import { raster } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { uniform } from "../helpers.ts";

export const anyPoint = fc.tuple(uniform(-8, 32), uniform(-8, 32));
export const anyPolygon = fc.array(anyPoint, { minLength: 3, maxLength: 9 });

/** A transparent image, wider than it is tall, after `paint`. */
export function painted(paint) {
  const image = raster.createImage(24, 20);
  paint(image);
  return image;
}

export function alphas({ data }) {
  return [...data].filter((_, i) => i % 4 === 3);
}

/** `value(x, y)` for each pixel of such an image. */
export function everyPixel(value) {
  return Array.from({ length: 24 * 20 }, (_, i) => value(i % 24, Math.floor(i / 24)));
}

export function areaOf(points) {
  return Math.abs(points.reduce((sum, [x, y], i) => sum + points.at(i - 1)[0] * y - points.at(i - 1)[1] * x, 0)) / 2;
}
