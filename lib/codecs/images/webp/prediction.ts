/** VP8's prediction of a square of samples from those above it and to its left (RFC 6386, section 12). */

import { clampToByte } from "../bytes.ts";

/** The modes of any square. A block of 4 × 4 has six more, which follow slanted lines. */
export const MEAN = 0;
export const TRUE_MOTION = 1;
export const VERTICAL = 2;
export const HORIZONTAL = 3;

/**
 * A block's edge runs up its left side (0 to 3), through the corner (4), and along the top and beyond (5 to 12). For
 * each mode from `VERTICAL`, this has the place on the edge that each sample is taken from.
 */
const SOURCES = [
  [5, 6, 7, 8, 5, 6, 7, 8, 5, 6, 7, 8, 5, 6, 7, 8],
  [3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0],
  [4, 5, 6, 7, 3, 4, 5, 6, 2, 3, 4, 5, 1, 2, 3, 4],
  [4.5, 5.5, 6.5, 7.5, 4, 5, 6, 7, 3, 4.5, 5.5, 6.5, 2, 4, 5, 6],
  [6, 7, 8, 9, 7, 8, 9, 10, 8, 9, 10, 11, 9, 10, 11, 12],
  [5.5, 6.5, 7.5, 8.5, 6, 7, 8, 9, 6.5, 7.5, 8.5, 10, 7, 8, 9, 11],
  [3.5, 4, 5, 6, 2.5, 3, 3.5, 4, 1.5, 2, 2.5, 3, 0.5, 1, 1.5, 2],
  [2.5, 2, 1.5, 1, 1.5, 1, 0.5, 0, 0.5, 0, -0.5, -0.5, -0.5, -0.5, -0.5, -0.5],
].map((places) => Uint8Array.from(places, (place) => 2 * (place + 1)));

/** With each end repeated, so that place p is at p + 1. */
const edge = new Uint8Array(15);

/** At the picture's edge, the mean leaves out a side that is not there; other modes read the plane's border. */
export function predictSquare(
  samples: Uint8Array,
  at: number,
  stride: number,
  size: number,
  mode: number,
  hasLeft: boolean,
  hasAbove: boolean,
): void {
  const above = at - stride;
  let mean = 128;
  if (mode === MEAN && (hasLeft || hasAbove)) {
    let sum = 0;
    for (let i = 0; i < size; i++) {
      sum += (hasLeft ? samples[at + i * stride - 1] : 0) + (hasAbove ? samples[above + i] : 0);
    }
    mean = Math.round(sum / (hasLeft && hasAbove ? 2 * size : size));
  }
  for (let y = 0, row = at; y < size; y++, row += stride) {
    const level = mode === MEAN ? mean : mode === VERTICAL ? 0 : samples[row - 1];
    const rise = mode === TRUE_MOTION ? level - samples[above - 1] : 0;
    if (mode === MEAN || mode === HORIZONTAL) { for (let x = 0; x < size; x++) samples[row + x] = level; }
    else for (let x = 0; x < size; x++) samples[row + x] = clampToByte(samples[above + x] + rise);
  }
}

/** A block of 4 × 4. `beyond` is where the four samples are that count as above it and to its right. */
export function predictBlock(samples: Uint8Array, at: number, stride: number, mode: number, beyond: number): void {
  if (mode < VERTICAL) return predictSquare(samples, at, stride, 4, mode, true, true);
  for (let i = 0; i < 4; i++) {
    edge[4 - i] = samples[at + i * stride - 1];
    edge[6 + i] = samples[at - stride + i];
    edge[10 + i] = samples[beyond + i];
  }
  edge[0] = edge[1];
  edge[5] = samples[at - stride - 1];
  edge[14] = edge[13];
  const sources = SOURCES[mode - VERTICAL];
  for (let i = 0; i < 16; i++) {
    const place = sources[i] >> 1;
    const isBetween = (sources[i] & 1) === 1;
    samples[at + (i >> 2) * stride + (i & 3)] = isBetween
      ? edge[place] + edge[place + 1] + 1 >> 1
      : edge[place - 1] + 2 * edge[place] + edge[place + 1] + 2 >> 2;
  }
}
