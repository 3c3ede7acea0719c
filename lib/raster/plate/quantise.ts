/** From premultiplied colours to 8-bit pixels with straight alpha, rounded or dithered. */

import { TILE } from "../tiles.ts";

/** Levels are held with this many bits after the point. */
const BITS = 16, SCALE = 255 << BITS;

/** What is added to a level before it is cut to a whole number: for each row of a tile, a number for each column. */
export type Thresholds = readonly Int32Array[];

function thresholds(valueAt: (x: number, y: number) => number): Thresholds {
  const rowOf = (y: number): Int32Array => Int32Array.from({ length: TILE }, (_, x) => valueAt(x, y) * (1 << BITS));
  return Array.from({ length: TILE }, (_, y) => rowOf(y));
}

/** A little over a half, since sampled pixels are first rounded to a sixteenth of a level. */
export const ROUNDED: Thresholds = thresholds(() => 17 / 32);

/** Bayer's 8 × 8 pattern, kept clear of 0 and 1 so that a colour on a whole level stays there. */
export const DITHERED: Thresholds = thresholds((x, y) => {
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
  thresholds: Int32Array = ROUNDED[0];
}

/** Stores opaque colours, one a pixel. */
export function storeOpaque(colors: Float64Array, { pixels, origin, first, end, thresholds }: PixelRun): void {
  for (let x = first, at = 0; x < end; x++, at += 4) {
    const threshold = thresholds[x & TILE - 1];
    const r = (colors[at] * SCALE | 0) + threshold | 0, g = (colors[at | 1] * SCALE | 0) + threshold | 0;
    const b = (colors[at | 2] * SCALE | 0) + threshold | 0;
    pixels[origin + x | 0] = r >> BITS | g >> BITS << 8 | b & 0xff0000 | 255 << 24;
  }
}

/** Stores opaque colours that run straight between knots. The first knot is the last multiple of 2^shift up to `first`. */
export function storeOpaqueBetween(knots: Float64Array, shift: number, run: PixelRun): void {
  const { pixels, origin, first, end, thresholds } = run;
  let nextR = knots[0] * SCALE | 0, nextG = knots[1] * SCALE | 0, nextB = knots[2] * SCALE | 0;
  for (let x = first, at = 4; x < end; at += 4) {
    let r = nextR, g = nextG, b = nextB;
    nextR = knots[at] * SCALE | 0;
    nextG = knots[at | 1] * SCALE | 0;
    nextB = knots[at | 2] * SCALE | 0;
    const dr = nextR - r >> shift, dg = nextG - g >> shift, db = nextB - b >> shift, past = x & (1 << shift) - 1;
    r = r + Math.imul(past, dr) | 0;
    g = g + Math.imul(past, dg) | 0;
    b = b + Math.imul(past, db) | 0;
    for (const stop = Math.min(end, x - past + (1 << shift)); x < stop; x++) {
      const threshold = thresholds[x & TILE - 1];
      pixels[origin + x | 0] = r + threshold >> BITS | g + threshold >> BITS << 8 | b + threshold & 0xff0000 |
        255 << 24;
      r = r + dr | 0;
      g = g + dg | 0;
      b = b + db | 0;
    }
  }
}

/** The same for any alpha, and any shift from 0 up. */
export function storeBetween(knots: Float64Array, shift: number, run: PixelRun): void {
  const { pixels, origin, first, end, thresholds } = run, gap = 1 << shift, share = 1 / gap, next = shift === 0 ? 0 : 4;
  for (let x = first; x < end; x++) {
    const p = (x >> shift) - (first >> shift) << 2, q = p + next, along = (x & gap - 1) * share;
    const threshold = thresholds[x & TILE - 1], a = knots[p | 3] + along * (knots[q | 3] - knots[p | 3]);
    const alpha = (a * SCALE | 0) + (threshold === ROUNDED[0][0] ? 1 << BITS - 1 : threshold) >> BITS;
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
