/** What the pixel routines take, and the checks for it. */

import type { Color } from "../color/color.ts";
import { parseColor } from "../color/css.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Check, listOf, plainObject, reject, tuple, wholeNumber } from "../support/check.ts";
import { MAX_SIDE } from "../support/limits.ts";

/** Pixels to paint on: an `RgbaImage`, or a canvas's `ImageData`. */
export interface PixelImage {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** Red, green, blue and straight alpha: a byte each, in sRGB, row by row from the top. */
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** A CSS colour, or `[red, green, blue, alpha]` as whole numbers from 0 to 255. Alpha may be left out. */
export type PixelColor = string | readonly number[] | Uint8Array | Uint8ClampedArray;

/** Up to here a line's error term, at most eight times a coordinate, is a whole number that a double holds exactly. */
const MAX_COORDINATE = 1e15;

export const checkSide: Check<number> = wholeNumber(1, MAX_SIDE);

const levels = listOf(wholeNumber(0, 255));
const pair = tuple<Point>(2, "[x, y]");

function isBytes(value: unknown): value is Uint8Array | Uint8ClampedArray {
  return value instanceof Uint8Array || value instanceof Uint8ClampedArray;
}

export function checkImage(value: unknown): PixelImage {
  if (value instanceof Promise) reject("image", value, "an image; await it first");
  if (typeof value !== "object" || value === null) reject("image", value, "an image: { width, height, data }");
  const { width, height, data } = plainObject(value, "image");
  const length = 4 * checkSide(width, "image.width") * checkSide(height, "image.height");
  if (!isBytes(data)) reject("image.data", data, "a Uint8Array or a Uint8ClampedArray");
  if (data.length !== length) reject("image.data.length", data.length, `${length}, four bytes for each pixel`);
  return value as PixelImage;
}

export function checkColor(value: unknown, name: string): Color {
  if (typeof value === "string") return parseColor(value, name);
  if (!(Array.isArray(value) || isBytes(value)) || value.length < 3 || value.length > 4) {
    reject(name, value, "a CSS colour or [red, green, blue, alpha]");
  }
  const [r, g, b, a = 255] = levels([...value], name);
  return { r: r / 255, g: g / 255, b: b / 255, a: a / 255 };
}

export function checkCoordinate(value: unknown, name: string): number {
  const fits = typeof value === "number" && Math.abs(value) <= MAX_COORDINATE;
  return fits ? value : reject(name, value, "a number from -1e15 to 1e15");
}

const coordinates = listOf(checkCoordinate);

export function checkPoint(value: unknown, name: string): Point {
  const point = pair(value, name);
  coordinates(point, name);
  return point;
}

export const checkPoints: Check<Point[]> = listOf(checkPoint);
