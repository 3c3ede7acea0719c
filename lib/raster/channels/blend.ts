/** Compositing of premultiplied sRGB values, as in the W3C's Compositing and Blending. */

/** The modes that a node may have, in order of their numbers. */
export const BLEND_NAMES = [
  ...["normal", "add", "multiply", "screen", "overlay", "darken", "lighten", "color-dodge", "color-burn"] as const,
  ...["hard-light", "soft-light", "difference", "exclusion", "hue", "saturation", "color", "luminosity"] as const,
] as const;

export const NORMAL = 0;
export const ADD = 1;
export const MULTIPLY = 2;
export const SCREEN = 3;
const OVERLAY = 4;
const DARKEN = 5;
const LIGHTEN = 6;
const COLOR_DODGE = 7;
const COLOR_BURN = 8;
const HARD_LIGHT = 9;
const SOFT_LIGHT = 10;
const DIFFERENCE = 11;
/** From here on, the channels are not independent. */
const HUE = 13;
const SATURATION = 14;
const COLOR = 15;
/** Takes away as much of the backdrop as the source covers: Porter and Duff's destination-out. Masks are made of it. */
export const ERASE = 17;

/** Whether a run of layers in this mode may be combined before its backdrop is known. */
export function isAssociative(mode: number): boolean {
  return mode <= SCREEN;
}

/** One channel of `source` composited onto `backdrop`, in an associative mode. It holds for the alpha channel too. */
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

/** Composites a colour onto the four numbers at `target[at]`, in any mode. */
export function blendOnto(
  target: Float64Array,
  at: number,
  mode: number,
  r: number,
  g: number,
  b: number,
  a: number,
): void {
  if (mode > SCREEN) {
    one[0] = r;
    one[1] = g;
    one[2] = b;
    one[3] = a;
    return blendRow(one, UNTINTED, mode, 4, target, at);
  }
  const backAlpha = target[at + 3];
  target[at] = blend(mode, r, a, target[at], backAlpha);
  target[at + 1] = blend(mode, g, a, target[at + 1], backAlpha);
  target[at + 2] = blend(mode, b, a, target[at + 2], backAlpha);
  target[at + 3] = blend(mode, a, a, backAlpha, backAlpha);
}

const one = new Float64Array(4);
const UNTINTED = Float64Array.of(1, 1, 1, 1);
/** Straight colours: the source, the backdrop, and their mix. */
const straight = new Float64Array(9);
const SOURCE = 0;
const BACKDROP = 3;
const MIX = 6;

/** Composites `size` numbers of `source`, times `tint`, onto `out` from `start` on, in a mode that is not associative. */
export function blendRow(
  source: Float64Array,
  tint: Float64Array,
  mode: number,
  size: number,
  out: Float64Array,
  start = 0,
): void {
  for (let from = 0, at = start; from < size; from += 4, at += 4) {
    const alpha = source[from + 3] * tint[3];
    const backAlpha = out[at + 3];
    if (mode === ERASE) {
      for (let i = 0; i < 4; i++) out[at + i] *= 1 - alpha;
      continue;
    }
    const both = alpha * backAlpha;
    const perAlpha = both > 0 ? 1 / alpha : 0;
    const perBackAlpha = both > 0 ? 1 / backAlpha : 0;
    for (let i = 0; i < 3; i++) {
      straight[SOURCE + i] = Math.min(1, source[from + i] * tint[i] * perAlpha);
      straight[BACKDROP + i] = Math.min(1, out[at + i] * perBackAlpha);
    }
    if (mode >= HUE) mixTogether(mode);
    else for (let i = 0; i < 3; i++) straight[MIX + i] = mixed(mode, straight[SOURCE + i], straight[BACKDROP + i]);
    for (let i = 0; i < 3; i++) {
      out[at + i] = source[from + i] * tint[i] * (1 - backAlpha) + out[at + i] * (1 - alpha) + both * straight[MIX + i];
    }
    out[at + 3] = alpha + backAlpha * (1 - alpha);
  }
}

/** Colours that should be equal, or 0 or 1, may be out by this much after single floats have held them. */
const DUST = 1e-6;

function mixed(mode: number, source: number, backdrop: number): number {
  switch (mode) {
    case OVERLAY:
      return backdrop <= 0.5 ? 2 * source * backdrop : 1 - 2 * (1 - source) * (1 - backdrop);
    case HARD_LIGHT:
      return source <= 0.5 ? 2 * source * backdrop : 1 - 2 * (1 - source) * (1 - backdrop);
    case DARKEN:
      return Math.min(source, backdrop);
    case LIGHTEN:
      return Math.max(source, backdrop);
    case COLOR_DODGE:
      return backdrop < DUST ? 0 : Math.min(1, backdrop / (1 - source));
    case COLOR_BURN:
      return backdrop > 1 - DUST ? 1 : 1 - Math.min(1, (1 - backdrop) / Math.abs(source));
    case SOFT_LIGHT: {
      if (source <= 0.5) return backdrop - (1 - 2 * source) * backdrop * (1 - backdrop);
      const lifted = backdrop <= 0.25 ? ((16 * backdrop - 12) * backdrop + 4) * backdrop : Math.sqrt(backdrop);
      return backdrop + (2 * source - 1) * (lifted - backdrop);
    }
    case DIFFERENCE:
      return Math.abs(source - backdrop);
    default:
      return source + backdrop - 2 * source * backdrop;
  }
}

const luminosityAt = (at: number): number => 0.3 * straight[at] + 0.59 * straight[at + 1] + 0.11 * straight[at + 2];
const leastAt = (at: number): number => Math.min(straight[at], straight[at + 1], straight[at + 2]);
const mostAt = (at: number): number => Math.max(straight[at], straight[at + 1], straight[at + 2]);

/** Each of these modes takes hue, saturation and luminosity from one colour or the other. */
function mixTogether(mode: number): void {
  const hue = mode === HUE || mode === COLOR ? SOURCE : BACKDROP;
  const saturation = mode === SATURATION || mode === COLOR ? SOURCE : BACKDROP;
  const luminosity = luminosityAt(mode > COLOR ? SOURCE : BACKDROP);
  const range = mostAt(hue) - leastAt(hue);
  const stretch = range < DUST ? 0 : (mostAt(saturation) - leastAt(saturation)) / range;
  const own = luminosityAt(hue);
  const below = stretch * (own - leastAt(hue));
  const above = stretch * (mostAt(hue) - own);
  const room = Math.min(
    1,
    below > luminosity ? luminosity / below : 1,
    above > 1 - luminosity ? (1 - luminosity) / above : 1,
  );
  for (let i = 0; i < 3; i++) straight[MIX + i] = Math.max(0, luminosity + room * stretch * (straight[hue + i] - own));
}
