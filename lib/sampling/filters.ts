/**
 * Filters as warps of evenly spread numbers in (0, 1). Samples are placed by the filter's density, so all weights stay
 * equal and the channels can count them in integers.
 */

import { lastAtMost } from "../support/numbers.ts";

export type Warp = (even: number) => number;

/** The inverse of the cumulative triangle on −1..1. */
function triangle(even: number): number {
  return even < 0.5 ? Math.sqrt(2 * even) - 1 : 1 - Math.sqrt(2 - 2 * even);
}

const SIGMA = 0.5, REACH = 3 * SIGMA, STEPS = 2048;
let halfBell: Float64Array | undefined;

/** The inverse of the cumulative Gaussian, cut off at three σ, from a table of its right half. */
function gaussian(even: number): number {
  if (halfBell === undefined) {
    halfBell = new Float64Array(STEPS + 1);
    for (let i = 0; i < STEPS; i++) {
      halfBell[i + 1] = halfBell[i] + Math.exp(-0.5 * ((i + 0.5) / STEPS * REACH / SIGMA) ** 2);
    }
  }
  const area = Math.abs(2 * even - 1) * halfBell[STEPS], i = Math.min(STEPS - 1, lastAtMost(halfBell, area));
  return Math.sign(even - 0.5) * REACH * (i + (area - halfBell[i]) / (halfBell[i + 1] - halfBell[i])) / STEPS;
}

/** To a position in the pixel, whose centre is 0.5. */
export const PIXEL_FILTERS: Record<"box" | "tent" | "gaussian", Warp> = {
  box: (even) => even,
  tent: (even) => 0.5 + triangle(even),
  gaussian: (even) => 0.5 + gaussian(even),
};

/** To a share of the exposure. */
export const SHUTTER_SHAPES: Record<"box" | "triangle", Warp> = {
  box: (even) => even,
  triangle: (even) => 0.5 + triangle(even) / 2,
};
