/** Blank images, and single pixels. */

import type { Point } from "../geometry/matrix.ts";
import type { RgbaImage } from "../support/image.ts";
import { checkColor, checkImage, checkPoint, checkSide, type PixelColor, type PixelImage } from "./inputs.ts";
import { composite, offsetOf, store } from "./paint.ts";

/** A new image of one colour, transparent by default. A side may be from 1 to 16,384 pixels. */
export function createImage(width: number, height: number, color: PixelColor = "transparent"): RgbaImage {
  const paint = checkColor(color, "color");
  const data = new Uint8Array(4 * checkSide(width, "width") * checkSide(height, "height"));
  store(data, 0, paint);
  const words = new Int32Array(data.buffer);
  words.fill(words[0]);
  return { width, height, data };
}

/** The red, green, blue and alpha bytes of the pixel at `point`. Outside the image they are all 0. */
export function getPixel(image: PixelImage, point: Point): [number, number, number, number] {
  const at = offsetOf(checkImage(image), checkPoint(point, "point"));
  const { data } = image;
  return at === undefined ? [0, 0, 0, 0] : [data[at], data[at + 1], data[at + 2], data[at + 3]];
}

/** Replaces the pixel at `point`, alpha included. To paint over what is there, use `drawPoint`. */
export function setPixel(image: PixelImage, point: Point, color: PixelColor): void {
  const at = offsetOf(checkImage(image), checkPoint(point, "point"));
  const paint = checkColor(color, "color");
  if (at !== undefined) store(image.data, at, paint);
}

/** Paints over the pixel at `point`, which shows through a translucent colour. */
export function drawPoint(image: PixelImage, point: Point, color: PixelColor): void {
  const at = offsetOf(checkImage(image), checkPoint(point, "point"));
  const paint = checkColor(color, "color");
  if (at !== undefined) composite(image.data, at, paint);
}
