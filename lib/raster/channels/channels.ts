/**
 * The accumulation buffer: four 32-bit sums a pixel, of 16-bit premultiplied values.
 *
 * Each sample adds its difference from the background, so background costs nothing to draw. The sums wrap modulo
 * 2³², which makes them exact in any order once the background is added back.
 */

import type { Color } from "../../color/color.ts";
import { popcount } from "../../support/bits.ts";
import { type Averaging, FULL, stepOf, STEPS, Transfer } from "./transfer.ts";

const STRETCH = 512;

const values = new Int32Array(4);

/** Converts between colours and channel sums, for one background and one way of averaging. */
export class ChannelFormat {
  /** The background, premultiplied. */
  readonly background: Float64Array;
  /** The background's own channel values. */
  readonly base: Int32Array = new Int32Array(4);
  readonly transfer: Transfer;
  readonly #encode: Uint16Array;
  readonly #decode: Uint8Array;

  constructor({ r, g, b, a }: Color, averaging: Averaging) {
    this.transfer = Transfer.of(averaging);
    this.#encode = this.transfer.encode;
    this.#decode = this.transfer.decode;
    this.background = Float64Array.of(r * a, g * a, b * a, a);
    this.add(this.base, 0, 1, this.background, 0);
  }

  /** Adds `count` samples of the premultiplied colour at `rgba[from]` to the pixel whose sums start at `sums[at]`. */
  add(sums: Int32Array, at: number, count: number, rgba: Float64Array, from: number): void {
    const encode = this.#encode;
    const base = this.base;
    const r = rgba[from];
    const g = rgba[from + 1];
    const b = rgba[from + 2];
    const a = rgba[from + 3];
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = FULL;
    if (a > 1 - 0.5 / FULL) {
      red = encode[stepOf(r)];
      green = encode[stepOf(g)];
      blue = encode[stepOf(b)];
    } else if ((alpha = a * FULL + 0.5 | 0) > 0) {
      const weight = alpha / FULL;
      red = encode[stepOf(r / a)] * weight + 0.5 | 0;
      green = encode[stepOf(g / a)] * weight + 0.5 | 0;
      blue = encode[stepOf(b / a)] * weight + 0.5 | 0;
    }
    sums[at] += Math.imul(count, red - base[0]);
    sums[at + 1] += Math.imul(count, green - base[1]);
    sums[at + 2] += Math.imul(count, blue - base[2]);
    sums[at + 3] += Math.imul(count, alpha - base[3]);
  }

  /** The same for the `samples` of several opaque colours, of which colour i has the samples `masks[i]`. */
  addOpaque(
    sums: Int32Array,
    at: number,
    samples: number,
    masks: Int32Array,
    colors: Float64Array,
    count: number,
  ): void {
    const encode = this.#encode;
    const base = this.base;
    const total = popcount(samples);
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let i = 0; i < count; i++) {
      const share = popcount(masks[i] & samples);
      const from = i << 2;
      red = red + Math.imul(share, encode[stepOf(colors[from])]) | 0;
      green = green + Math.imul(share, encode[stepOf(colors[from | 1])]) | 0;
      blue = blue + Math.imul(share, encode[stepOf(colors[from | 2])]) | 0;
    }
    sums[at] += red - Math.imul(total, base[0]) | 0;
    sums[at | 1] += green - Math.imul(total, base[1]) | 0;
    sums[at | 2] += blue - Math.imul(total, base[2]) | 0;
  }

  /** Writes what one sample of an RGBA pixel adds to the sums. */
  valuesOf(pixel: number, values: Int32Array, at: number): void {
    const encode = this.#encode;
    const { base } = this;
    const alpha = 257 * (pixel >>> 24);
    let red = encode[pixel << 4 & 0xff0];
    let green = encode[pixel >> 4 & 0xff0];
    let blue = encode[pixel >> 12 & 0xff0];
    if (pixel >> 24 !== -1) {
      red = red * alpha / FULL + 0.5 | 0;
      green = green * alpha / FULL + 0.5 | 0;
      blue = blue * alpha / FULL + 0.5 | 0;
    }
    values[at] = red - base[0];
    values[at + 1] = green - base[1];
    values[at + 2] = blue - base[2];
    values[at + 3] = alpha - base[3];
  }

  /** Adds `count` samples of each of the RGBA pixels [first, end), to sums that start at `sums[at]`. */
  addPixels(sums: Int32Array, at: number, count: number, pixels: Int32Array, first: number, end: number): void {
    for (let i = first; i < end; i++, at += 4) {
      if (i === first || pixels[i] !== pixels[i - 1]) this.valuesOf(pixels[i], values, 0);
      sums[at] += Math.imul(count, values[0]);
      sums[at + 1] += Math.imul(count, values[1]);
      sums[at + 2] += Math.imul(count, values[2]);
      sums[at + 3] += Math.imul(count, values[3]);
    }
  }

  /** Writes the mean of one pixel's `count` samples at the same place in `rgba`, as premultiplied sRGB. */
  averageTo(sums: Int32Array, at: number, count: number, rgba: Float64Array): void {
    const { base } = this;
    const { steps } = this.transfer;
    const alphaSum = sums[at + 3] + Math.imul(count, base[3]) >>> 0;
    const alpha = rgba[at + 3] = alphaSum / (FULL * count);
    const scale = alphaSum === 0 ? 0 : FULL / alphaSum;
    for (let i = 0; i < 3; i++) {
      rgba[at + i] = steps[(sums[at + i] + Math.imul(count, base[i]) >>> 0) * scale + HALF | 0] * alpha / STEPS;
    }
  }

  /** The mean of one pixel's `count` samples, as `resolve` gives it. */
  pixelOf(sums: Int32Array, at: number, count: number): number {
    const { base } = this;
    const decode = this.#decode;
    const share = 1 / count;
    if (sums[at + 3] !== Math.imul(count, FULL - base[3])) {
      return this.#average(sums[at], sums[at + 1], sums[at + 2], sums[at + 3], count);
    }
    return decode[(sums[at] + Math.imul(count, base[0]) >>> 0) * share + HALF | 0] |
      decode[(sums[at + 1] + Math.imul(count, base[1]) >>> 0) * share + HALF | 0] << 8 |
      decode[(sums[at + 2] + Math.imul(count, base[2]) >>> 0) * share + HALF | 0] << 16 | 255 << 24;
  }

  /** Averages the sums of `sampleCount` samples into RGBA pixels with straight alpha, and clears the sums. */
  resolve(sums: Int32Array, sampleCount: number, pixels: Int32Array): void {
    // In short stretches, so that V8 optimises the loop's function whole rather than from within one long call.
    for (let start = 0; start < pixels.length; start += STRETCH) {
      this.#resolveStretch(sums, sampleCount, pixels, start, Math.min(pixels.length, start + STRETCH));
    }
    sums.fill(0, 0, 4 * pixels.length);
  }

  #resolveStretch(sums: Int32Array, sampleCount: number, pixels: Int32Array, start: number, end: number): void {
    const base = this.base;
    const decode = this.#decode;
    const share = 1 / sampleCount;
    const red = Math.imul(sampleCount, base[0]);
    const green = Math.imul(sampleCount, base[1]);
    const blue = Math.imul(sampleCount, base[2]);
    const opaque = Math.imul(sampleCount, FULL - base[3]);
    let r = 0;
    let g = 0;
    let b = 0;
    let a = 0;
    let pixel = this.#average(0, 0, 0, 0, sampleCount);
    for (let i = start; i < end; i++) {
      const at = i << 2;
      // Most pixels equal their left neighbour, and most of the rest need no division by alpha.
      if (((sums[at] ^ r) | (sums[at + 1] ^ g) | (sums[at + 2] ^ b) | (sums[at + 3] ^ a)) !== 0) {
        r = sums[at];
        g = sums[at + 1];
        b = sums[at + 2];
        a = sums[at + 3];
        pixel = a !== opaque ? this.#average(r, g, b, a, sampleCount) : decode[(r + red >>> 0) * share + HALF | 0] |
          decode[(g + green >>> 0) * share + HALF | 0] << 8 | decode[(b + blue >>> 0) * share + HALF | 0] << 16 |
          255 << 24;
      }
      pixels[i] = pixel;
    }
  }

  /** One pixel as a little-endian RGBA word. */
  #average(r: number, g: number, b: number, a: number, count: number): number {
    const base = this.base;
    const decode = this.#decode;
    const alphaSum = a + Math.imul(count, base[3]) >>> 0;
    const alpha = alphaSum / (257 * count) + HALF | 0;
    if (alpha === 0) return 0;
    const scale = FULL / alphaSum;
    return decode[(r + Math.imul(count, base[0]) >>> 0) * scale + HALF | 0] |
      decode[(g + Math.imul(count, base[1]) >>> 0) * scale + HALF | 0] << 8 |
      decode[(b + Math.imul(count, base[2]) >>> 0) * scale + HALF | 0] << 16 | alpha << 24;
  }
}

/** Rounds exact halves up even when float dust leaves them just short. */
const HALF = 0.5 + 1e-7;

/** Adds one shard's sums into another's, and clears it. */
export function drainInto(total: Int32Array, shard: Int32Array): void {
  for (let i = 0; i < shard.length; i++) total[i] += shard[i];
  shard.fill(0);
}
