/** Compositing of premultiplied sRGB values, as in the W3C's Compositing and Blending. */

export const NORMAL = 0;
export const ADD = 1;
export const MULTIPLY = 2;
export const SCREEN = 3;

/**
 * One channel of `source` composited onto `backdrop`. The formulas hold for the alpha channel too.
 * Each mode is associative, so a run of layers in one mode may be combined before its backdrop is known.
 */
export function blend(mode: number, source: number, sourceAlpha: number, backdrop: number, backAlpha: number): number {
  switch (mode) {
    case NORMAL:
      return source + backdrop * (1 - sourceAlpha);
    case ADD:
      return Math.min(1, source + backdrop);
    case MULTIPLY:
      return source * backdrop + source * (1 - backAlpha) + backdrop * (1 - sourceAlpha);
    default:
      return source + backdrop - source * backdrop;
  }
}

/** Composites a colour onto the four numbers at `target[at]`. */
export function blendOnto(
  target: Float64Array,
  at: number,
  mode: number,
  r: number,
  g: number,
  b: number,
  a: number,
): void {
  const backAlpha = target[at + 3];
  target[at] = blend(mode, r, a, target[at], backAlpha);
  target[at + 1] = blend(mode, g, a, target[at + 1], backAlpha);
  target[at + 2] = blend(mode, b, a, target[at + 2], backAlpha);
  target[at + 3] = blend(mode, a, a, backAlpha, backAlpha);
}
