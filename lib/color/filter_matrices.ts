/** The colour matrices of the W3C's Filter Effects: for red, green and blue, three weights and a constant. */

import { cosDegrees, sinDegrees } from "../geometry/matrix.ts";
import { clamp } from "../support/numbers.ts";

export type ColorMatrix = readonly number[];

const UNCHANGED: ColorMatrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
const SEPIA: ColorMatrix = [0.393, 0.769, 0.189, 0, 0.349, 0.686, 0.168, 0, 0.272, 0.534, 0.131, 0];
const QUARTER_TURN: ColorMatrix = [-0.213, -0.715, 0.928, 0, 0.143, 0.14, -0.283, 0, -0.787, 0.715, 0.072, 0];

const gray = (...weights: number[]): ColorMatrix => [0, 1, 2].flatMap(() => [...weights, 0]);
const towards = (goal: ColorMatrix, share: number): ColorMatrix =>
  UNCHANGED.map((value, i) => value + share * (goal[i] - value));
const linear = (slope: number, intercept: number): ColorMatrix =>
  UNCHANGED.map((value, i) => i % 4 === 3 ? intercept : slope * value);

/** An ease may take an amount past its range. */
export const COLOR_MATRICES = {
  brightness: (amount: number): ColorMatrix => linear(Math.max(0, amount), 0),
  contrast: (amount: number): ColorMatrix => linear(Math.max(0, amount), (1 - Math.max(0, amount)) / 2),
  grayscale: (share: number): ColorMatrix => towards(gray(0.2126, 0.7152, 0.0722), clamp(share, 0, 1)),
  "hue-rotate": (degrees: number): ColorMatrix =>
    towards(gray(0.213, 0.715, 0.072), 1 - cosDegrees(degrees)).map((value, i) =>
      value + sinDegrees(degrees) * QUARTER_TURN[i]
    ),
  invert: (share: number): ColorMatrix => linear(1 - 2 * clamp(share, 0, 1), clamp(share, 0, 1)),
  saturate: (amount: number): ColorMatrix => towards(gray(0.213, 0.715, 0.072), 1 - Math.max(0, amount)),
  sepia: (share: number): ColorMatrix => towards(SEPIA, clamp(share, 0, 1)),
};

export function changesNothing(matrix: ColorMatrix): boolean {
  return matrix.every((value, i) => value === UNCHANGED[i]);
}
