/** How, and where, two images of one size differ. */

import type { Point } from "../geometry/matrix.ts";
import type { RgbaImage } from "../support/image.ts";

export interface Comparison {
  /** For each pixel, the largest error of its channels in levels, rounded up so that no difference is lost. */
  readonly errors: Uint8Array;
  /** How many are above the tolerance. */
  readonly differing: number;
  readonly largestError: number;
  /** The first pixel that has it, unless it is 0. */
  readonly largestAt: Point | undefined;
  /** In decibels, over red, green and blue, and alpha too unless both images are opaque. Infinite for equal ones. */
  readonly psnr: number;
}

/** Colours are multiplied by their alpha first, so they count as much as they show. */
export function compareImages({ width, data: a }: RgbaImage, { data: b }: RgbaImage, tolerance: number): Comparison {
  const errors = new Uint8Array(a.length / 4);
  let differing = 0;
  let worst = 0;
  let squares = 0;
  let sharedAlpha = 255;
  for (let pixel = 0, at = 0; pixel < errors.length; pixel++, at += 4) {
    const alphaOfA = a[at + 3];
    const alphaOfB = b[at + 3];
    let most = Math.abs(alphaOfA - alphaOfB);
    squares += most * most;
    sharedAlpha &= alphaOfA & alphaOfB;
    for (let i = at; i < at + 3; i++) {
      const error = Math.abs(a[i] * alphaOfA - b[i] * alphaOfB) / 255;
      squares += error * error;
      most = Math.max(most, error);
    }
    errors[pixel] = Math.ceil(most);
    if (errors[pixel] > tolerance) differing++;
    if (errors[pixel] > errors[worst]) worst = pixel;
  }
  const largestError = errors[worst];
  const values = errors.length * (sharedAlpha === 255 ? 3 : 4);
  const largestAt: Point | undefined = largestError > 0 ? [worst % width, Math.floor(worst / width)] : undefined;
  return { errors, differing, largestError, largestAt, psnr: 10 * Math.log10(255 ** 2 * values / squares) };
}

const DIMMING = 0.3;
const TOLERATED = [40, 90, 220];

/** `base` in dim grey, with tolerated errors in blue, and the others from red to yellow for the largest. */
export function pictureOfErrors(base: RgbaImage, { errors, largestError }: Comparison, tolerance: number): RgbaImage {
  const { width, height, data: source } = base;
  const data = new Uint8Array(source.length).fill(255);
  for (let pixel = 0, at = 0; pixel < errors.length; pixel++, at += 4) {
    if (errors[pixel] > tolerance) {
      data[at + 1] = 255 * (errors[pixel] - tolerance - 1) / Math.max(largestError - tolerance - 1, 1);
      data[at + 2] = 0;
    } else if (errors[pixel] > 0) data.set(TOLERATED, at);
    else {
      const luma = 0.2126 * source[at] + 0.7152 * source[at + 1] + 0.0722 * source[at + 2];
      data[at] = data[at + 1] = data[at + 2] = DIMMING * luma * source[at + 3] / 255;
    }
  }
  return { width, height, data };
}
