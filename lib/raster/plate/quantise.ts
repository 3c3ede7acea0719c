/** From premultiplied colours to 8-bit pixels with straight alpha, rounded or dithered. */

import { TILE } from "../channels/tiles.ts";

/** Levels are held with this many bits after the point, so that two fit in a word. */
const BITS = 8;
const SCALE = 255 << BITS;
const PAIR = 0x00ff00ff;
const OPAQUE = 255 << 24;
/** V8 does not fold an imported constant into a loop. */
const IN_TILE = TILE - 1;

/** What is added to a level before it is cut to a whole number: for each row of a tile, a number for each column. */
type Thresholds = readonly Int32Array[];

function thresholds(valueAt: (x: number, y: number) => number): Thresholds {
  const rowOf = (y: number): Int32Array => Int32Array.from({ length: TILE }, (_, x) => valueAt(x, y) * (1 << BITS));
  return Array.from({ length: TILE }, (_, y) => rowOf(y));
}

/** A little over a half, since sampled pixels are first rounded to a sixteenth of a level. */
const ROUNDING = 17 << BITS - 5;

const ROUNDED: Thresholds = thresholds(() => ROUNDING / (1 << BITS));

/** Bayer's 8 × 8 pattern, kept clear of 0 and 1 so that a colour on a whole level stays there. */
const DITHERED: Thresholds = thresholds((x, y) => {
  let rank = 0;
  for (let bit = 0; bit < 3; bit++) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1;
  return 1 / 32 + 15 / 16 * (rank + 0.5) / 64;
});

/** Where a run of pixels goes: column x of [first, end) is `pixels[origin + x]`. */
export class PixelRun {
  pixels: Int32Array = new Int32Array(0);
  origin = 0;
  first = 0;
  end = 0;
  dithered = false;
  row = 0;

  get thresholds(): Int32Array {
    return (this.dithered ? DITHERED : ROUNDED)[this.row & IN_TILE];
  }
}

/** Stores opaque colours, one a pixel. */
export function storeOpaque(colors: Float64Array, { pixels, origin, first, end, thresholds }: PixelRun): void {
  for (let x = first | 0, at = 0; x < end; x = x + 1 | 0, at = at + 4 | 0) {
    const threshold = thresholds[x & IN_TILE];
    const r = (colors[at] * SCALE | 0) + threshold | 0;
    const g = (colors[at | 1] * SCALE | 0) + threshold | 0;
    const b = (colors[at | 2] * SCALE | 0) + threshold | 0;
    pixels[origin + x | 0] = r >> BITS | g & 0xff00 | (b & 0xff00) << 8 | OPAQUE;
  }
}

/** Stores opaque colours that run straight between knots. The first knot is the last multiple of 2^shift up to `first`. */
export function storeOpaqueBetween(knots: Float64Array, shift: number, run: PixelRun): void {
  const { pixels, origin, first, end, thresholds, dithered } = run;
  const gap = 1 << shift;
  const share = SCALE / gap;
  for (let x = first | 0, at = 0; x < end; at = at + 4 | 0) {
    const r = knots[at];
    const g = knots[at | 1];
    const b = knots[at | 2];
    const past = x & gap - 1;
    // Steps are cut towards zero, so that no channel overshoots into its neighbour.
    const redBlueStep = ((knots[at + 4] - r) * share | 0) + ((knots[at + 6] - b) * share << 16) | 0;
    const greenStep = (knots[at + 5] - g) * share | 0;
    const stop = Math.min(end, x - past + gap) | 0;
    let redBlue = (r * SCALE | b * SCALE << 16) + Math.imul(past, redBlueStep) | 0;
    let green = (g * SCALE | OPAQUE) + Math.imul(past, greenStep) | 0;
    if (!dithered) {
      redBlue = redBlue + (ROUNDING << 16 | ROUNDING) | 0;
      green = green + ROUNDING | 0;
      for (let to = origin + x | 0, last = origin + stop | 0; to < last; to = to + 1 | 0) {
        pixels[to] = redBlue >> BITS & PAIR | green & ~PAIR;
        redBlue = redBlue + redBlueStep | 0;
        green = green + greenStep | 0;
      }
      x = stop;
    }
    for (; x < stop; x = x + 1 | 0) {
      const threshold = thresholds[x & IN_TILE];
      pixels[origin + x | 0] = redBlue + (threshold << 16 | threshold) >> BITS & PAIR | green + threshold & ~PAIR;
      redBlue = redBlue + redBlueStep | 0;
      green = green + greenStep | 0;
    }
  }
}

/** The same for any alpha, and any shift from 0 up. */
export function storeBetween(knots: Float64Array, shift: number, run: PixelRun): void {
  const { pixels, origin, first, end, thresholds, dithered } = run;
  const gap = 1 << shift;
  const share = 1 / gap;
  const next = shift === 0 ? 0 : 4;
  for (let x = first; x < end; x++) {
    const p = (x >> shift) - (first >> shift) << 2;
    const q = p + next;
    const along = (x & gap - 1) * share;
    const threshold = thresholds[x & IN_TILE];
    const a = knots[p | 3] + along * (knots[q | 3] - knots[p | 3]);
    const alpha = (a * SCALE | 0) + (dithered ? threshold : 1 << BITS - 1) >> BITS;
    if (alpha <= 0) {
      pixels[origin + x | 0] = 0;
      continue;
    }
    const scale = SCALE / a;
    const r = ((knots[p] + along * (knots[q] - knots[p])) * scale | 0) + threshold >> BITS;
    const g = ((knots[p | 1] + along * (knots[q | 1] - knots[p | 1])) * scale | 0) + threshold >> BITS;
    const b = ((knots[p | 2] + along * (knots[q | 2] - knots[p | 2])) * scale | 0) + threshold >> BITS;
    pixels[origin + x | 0] = Math.min(255, r) | Math.min(255, g) << 8 | Math.min(255, b) << 16 | alpha << 24;
  }
}
