/** Colours as vectors that blend evenly: OKLab, premultiplied by alpha. */

import { convertOklabToRgb, convertRgbToOklab } from "culori/fn";
import { clamp } from "../support/numbers.ts";
import { type Color, TRANSPARENT } from "./color.ts";

export function toOklabVector(color: Color): number[] {
  const { l, a, b }: { l: number; a: number; b: number } = convertRgbToOklab(color);
  return [l * color.a, a * color.a, b * color.a, color.a];
}

/** The colour whose four numbers start at `vector[at]`. */
export function fromOklabVector(vector: readonly number[], at = 0): Color {
  const alpha = vector[at + 3];
  if (alpha <= 0) return TRANSPARENT;
  const lab = { l: vector[at] / alpha, a: vector[at + 1] / alpha, b: vector[at + 2] / alpha };
  const { r, g, b }: { r: number; g: number; b: number } = convertOklabToRgb(lab);
  // Weights that should sum to 1 can fall short by float dust, which would make an opaque colour translucent.
  return { r: clamp(r, 0, 1), g: clamp(g, 0, 1), b: clamp(b, 0, 1), a: alpha > 1 - 1e-9 ? 1 : alpha };
}
