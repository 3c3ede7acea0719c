/** sRGB values and straight (not premultiplied) alpha, each in 0..1. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
  readonly a: number;
}

export const TRANSPARENT: Color = { r: 0, g: 0, b: 0, a: 0 };
export const WHITE: Color = { r: 1, g: 1, b: 1, a: 1 };

/** The sRGB transfer curve, from a stored value to linear light. */
export function toLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function fromLinear(light: number): number {
  return light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
}

/** For hot loops, where `fill` costs more than four stores. */
export function clearColor(rgba: Float64Array | Int32Array): void {
  rgba[0] = 0;
  rgba[1] = 0;
  rgba[2] = 0;
  rgba[3] = 0;
}

/** From 8-bit levels to `#rrggbb` or `#rrggbbaa`. */
export function hexOfLevels(levels: Iterable<number>): string {
  return `#${Array.from(levels, (level) => level.toString(16).padStart(2, "0")).join("")}`;
}
