/**
 * Filters as warps of evenly spread numbers in (0, 1). Samples are placed by the filter's density, so all weights stay
 * equal and the channels can count them in integers. Area sampling integrates the same filters, as kernels.
 */

import { lastAtMost } from "../support/numbers.ts";

export type Warp = (even: number) => number;

export type FilterName = "box" | "tent" | "gaussian";

/** A filter along one axis, by the offset from the pixel's centre. Its whole weight is 1. */
export interface Kernel {
  density(offset: number): number;
  /** The weight between the centre and `offset`, negative on the left. */
  integral(offset: number): number;
}

/** The inverse of the cumulative triangle on −1..1. */
function triangle(even: number): number {
  return even < 0.5 ? Math.sqrt(2 * even) - 1 : 1 - Math.sqrt(2 - 2 * even);
}

const SIGMA = 0.5;
const REACH = 3 * SIGMA;
const STEPS = 2048;
let bellSums: Float64Array | undefined;

function bell(offset: number): number {
  return Math.exp(-0.5 * (offset / SIGMA) ** 2);
}

/** Running sums of the right half of the Gaussian, cut off at three σ. */
function halfBellSums(): Float64Array {
  if (bellSums === undefined) {
    bellSums = new Float64Array(STEPS + 1);
    for (let i = 0; i < STEPS; i++) bellSums[i + 1] = bellSums[i] + bell((i + 0.5) / STEPS * REACH);
  }
  return bellSums;
}

/** The inverse of the cumulative Gaussian. */
function gaussian(even: number): number {
  const halfBell = halfBellSums();
  const area = Math.abs(2 * even - 1) * halfBell[STEPS];
  const i = Math.min(STEPS - 1, lastAtMost(halfBell, area));
  return Math.sign(even - 0.5) * REACH * (i + (area - halfBell[i]) / (halfBell[i + 1] - halfBell[i])) / STEPS;
}

/** To a position in the pixel, whose centre is 0.5. */
export const PIXEL_FILTERS: Record<FilterName, Warp> = {
  box: (even) => even,
  tent: (even) => 0.5 + triangle(even),
  gaussian: (even) => 0.5 + gaussian(even),
};

/** The filters that are wider than a pixel. None reaches beyond the pixels next to its own. */
export const WIDE_KERNELS: Record<Exclude<FilterName, "box">, Kernel> = {
  tent: {
    density: (offset) => Math.max(0, 1 - Math.abs(offset)),
    integral: (offset) => Math.abs(offset) < 1 ? offset * (1 - Math.abs(offset) / 2) : Math.sign(offset) / 2,
  },
  gaussian: {
    density: (offset) => Math.abs(offset) > REACH ? 0 : bell(offset) * STEPS / (2 * REACH * halfBellSums()[STEPS]),
    integral(offset: number): number {
      const sums = halfBellSums();
      const at = Math.min(1, Math.abs(offset) / REACH) * STEPS;
      const i = Math.min(STEPS - 1, at | 0);
      return Math.sign(offset) * (sums[i] + (at - i) * (sums[i + 1] - sums[i])) / (2 * sums[STEPS]);
    },
  },
};

/** To a share of the exposure. */
export const SHUTTER_SHAPES: Record<"box" | "triangle", Warp> = {
  box: (even) => even,
  triangle: (even) => 0.5 + triangle(even) / 2,
};
