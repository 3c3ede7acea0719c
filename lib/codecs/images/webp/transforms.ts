/** The inverses of lossless WebP's four transforms. Each returns the pixels, which most change in place. */

import { clampToByte, release } from "../bytes.ts";

/** A value for each square of a picture. */
export interface Tiles {
  /** A square's side is 2 to this power. */
  readonly shift: number;
  readonly across: number;
  readonly values: Int32Array;
}

const BLACK = 0xff << 24;

export function undoPrediction(pixels: Int32Array, width: number, { shift, across, values }: Tiles): Int32Array {
  for (let x = 0; x < width; x++) pixels[x] = sum(pixels[x], x === 0 ? BLACK : pixels[x - 1]);
  for (let y = 1, at = width; at < pixels.length; y++) {
    for (let x = 0; x < width; x++, at++) {
      const mode = values[(y >> shift) * across + (x >> shift)] >> 8 & 15;
      pixels[at] = sum(pixels[at], x === 0 ? pixels[at - width] : predicted(mode, pixels, at, width));
    }
  }
  return pixels;
}

function predicted(mode: number, pixels: Int32Array, at: number, width: number): number {
  const left = pixels[at - 1];
  const top = pixels[at - width];
  const topLeft = pixels[at - width - 1];
  const topRight = pixels[at - width + 1];
  switch (mode) {
    case 1:
      return left;
    case 2:
      return top;
    case 3:
      return topRight;
    case 4:
      return topLeft;
    case 5:
      return mean(mean(left, topRight), top);
    case 6:
      return mean(left, topLeft);
    case 7:
      return mean(left, top);
    case 8:
      return mean(topLeft, top);
    case 9:
      return mean(top, topRight);
    case 10:
      return mean(mean(left, topLeft), mean(top, topRight));
    case 11:
      return distance(top, topLeft) < distance(left, topLeft) ? left : top;
    case 12:
      return stepped(left, top, topLeft, 1);
    case 13:
      return stepped(mean(left, top), mean(left, top), topLeft, 0.5);
    default:
      return BLACK;
  }
}

/** This and the next three work on each byte by itself. */
function sum(a: number, b: number): number {
  return (a & 0xff00ff00) + (b & 0xff00ff00) & 0xff00ff00 | (a & 0xff00ff) + (b & 0xff00ff) & 0xff00ff;
}

function mean(a: number, b: number): number {
  return (((a ^ b) & 0xfefefefe) >>> 1) + (a & b) | 0;
}

function distance(a: number, b: number): number {
  let total = 0;
  for (let shift = 0; shift < 32; shift += 8) total += Math.abs((a >> shift & 255) - (b >> shift & 255));
  return total;
}

/** `start`, and a share of the step from `from` to `to`. */
function stepped(start: number, to: number, from: number, share: number): number {
  let result = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const step = share * ((to >> shift & 255) - (from >> shift & 255)) | 0;
    result |= clampToByte((start >> shift & 255) + step) << shift;
  }
  return result;
}

/** Gives back to red a share of green, and to blue shares of green and red. All are signed bytes. */
export function undoColorMix(pixels: Int32Array, width: number, { shift, across, values }: Tiles): Int32Array {
  const share = (factor: number, level: number): number => (factor << 24 >> 24) * (level << 24 >> 24) >> 5;
  for (let y = 0, at = 0; at < pixels.length; y++) {
    for (let x = 0; x < width; x++, at++) {
      const factors = values[(y >> shift) * across + (x >> shift)];
      const argb = pixels[at];
      const red = (argb >> 16) + share(factors, argb >> 8) & 255;
      const blue = (argb & 255) + share(factors >> 8, argb >> 8) + share(factors >> 16, red) & 255;
      pixels[at] = argb & 0xff00ff00 | red << 16 | blue;
    }
  }
  return pixels;
}

export function addGreen(pixels: Int32Array): Int32Array {
  for (let at = 0; at < pixels.length; at++) pixels[at] = sum(pixels[at], (pixels[at] >> 8 & 255) * 0x10001);
  return pixels;
}

/** Each stored green holds one or more indices. `steps` has each colour as its difference from the one before. */
export function undoIndexing(stored: Int32Array, width: number, steps: Int32Array, indexBits: number): Int32Array {
  const palette = new Int32Array(256);
  steps.forEach((step, i) => palette[i] = i === 0 ? step : sum(step, palette[i - 1]));
  const storedWidth = Math.ceil(width * indexBits / 8);
  const pixels = new Int32Array(stored.length / storedWidth * width);
  for (let row = 0, at = 0; at < pixels.length; row += storedWidth) {
    for (let bit = 0; bit < width * indexBits; bit += indexBits) {
      pixels[at++] = palette[stored[row + (bit >> 3)] >> 8 + (bit & 7) & (1 << indexBits) - 1];
    }
  }
  release(stored);
  return pixels;
}
