/**
 * Ordered dithering. A colour becomes a mix of two palette entries, and which of them a pixel gets depends on its place
 * alone. So, unlike diffused error, the pattern stands still while things move over it.
 */

import { difference, nearest } from "./palette.ts";

const CACHE_BITS = 16;

/** The 8×8 Bayer matrix: the bits of x ^ y and y, interleaved and reversed. */
const THRESHOLDS = Uint8Array.from({ length: 64 }, (_, i) => {
  const y = i >> 3;
  const mixed = i & 7 ^ y;
  return [0, 1, 2].reduce((rank, bit) => rank << 2 | (mixed >> bit & 1) << 1 | y >> bit & 1, 0);
});

export class Ditherer {
  /** Opaque words are never 0, so 0 is an empty slot. */
  readonly #words = new Int32Array(1 << CACHE_BITS);
  /** Two indices, and how many of 64 pixels take the second: a byte each. */
  readonly #mixes = new Int32Array(1 << CACHE_BITS);

  constructor(readonly colors: Int32Array) {}

  indexAt(word: number, x: number, y: number): number {
    const slot = Math.imul(word, 0x9e3779b1) >>> 32 - CACHE_BITS;
    if (this.#words[slot] !== word) {
      this.#words[slot] = word;
      this.#mixes[slot] = this.#mixFor(word);
    }
    const mix = this.#mixes[slot];
    return (THRESHOLDS[(y & 7) << 3 | x & 7] < mix >> 16 ? mix >> 8 : mix) & 255;
  }

  /** The nearest entry, and the partner that takes away most of its error without adding much grain. */
  #mixFor(word: number): number {
    const { colors } = this;
    const first = nearest(colors, word);
    const error = difference(colors[first], word);
    let best = first;
    let least = error;
    for (let second = 0; second < colors.length && error > 0; second++) {
      const span = difference(colors[first], colors[second]);
      // How far towards the second the colour lies, by the law of cosines.
      const share = (error + span - difference(colors[second], word)) / (2 * span);
      if (!(share > 0)) continue;
      const cost = error - share * share * span + GRAIN * share * (1 - share) * span;
      if (cost < least) {
        least = cost;
        best = first | second << 8 | Math.round(64 * share) << 16;
      }
    }
    return best;
  }
}

/** How much a fine pattern shows, against an even error of the same size. */
const GRAIN = 0.1;
