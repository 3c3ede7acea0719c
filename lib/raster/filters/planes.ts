/** The pictures that a filter works on: premultiplied RGBA as floats from 0 to 1. */

import { fromLinear, toLinear } from "../../color/color.ts";
import type { Box } from "../../geometry/clip_polygon.ts";

export interface Plane {
  readonly width: number;
  readonly height: number;
  readonly rgba: Float32Array;
  readonly isLinear: boolean;
}

export function blankLike({ width, height }: Pick<Plane, "width" | "height">, isLinear: boolean): Plane {
  return { width, height, isLinear, rgba: new Float32Array(4 * width * height) };
}

export function copyOfPlane(plane: Plane): Plane {
  return { ...plane, rgba: plane.rgba.slice() };
}

const STEPS = 4096;
const tables = [fromLinear, toLinear].map((convert) =>
  Float32Array.from({ length: STEPS + 2 }, (_, i) => convert(Math.min(1, i / STEPS)))
);

export function inSpace(plane: Plane, isLinear: boolean): Plane {
  if (plane.isLinear === isLinear) return plane;
  const table = tables[Number(isLinear)];
  const rgba = plane.rgba.slice();
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = rgba[at + 3];
    for (let i = at; alpha > 0 && i < at + 3; i++) {
      const position = Math.min(1, rgba[i] / alpha) * STEPS;
      const step = position | 0;
      rgba[i] = alpha * (table[step] + (position - step) * (table[step + 1] - table[step]));
    }
  }
  return { ...plane, rgba, isLinear };
}

/** The box is in whole texels. */
export function clearOutside({ width, height, rgba }: Plane, { left, top, right, bottom }: Box): void {
  for (let y = 0; y < height; y++) {
    const row = 4 * y * width;
    const isInside = y >= top && y < bottom && left < right;
    rgba.fill(0, row, row + 4 * (isInside ? Math.min(width, Math.max(0, left)) : width));
    if (isInside) rgba.fill(0, row + 4 * Math.max(0, Math.min(width, right)), row + 4 * width);
  }
}
