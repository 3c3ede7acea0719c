/** RGBA to 8-bit YUV 4:2:0, by BT.709 in limited range. Doing it here lets what has not changed be passed over. */

import type { Box } from "../../geometry/clip_polygon.ts";

const KR = 0.2126;
const KB = 0.0722;

/** Weights have 16 bits after the point. Those of each chroma sum to 0, so that grey stays grey. */
const weight = (value: number, range: number): number => Math.round(value * range / 255 * 65_536);
const Y_RED = weight(KR, 219);
const Y_BLUE = weight(KB, 219);
const Y_GREEN = weight(1, 219) - Y_RED - Y_BLUE;
const FULL_CHROMA = weight(0.5, 224);
const U_RED = weight(-KR / (2 - 2 * KB), 224);
const V_BLUE = weight(-KB / (2 - 2 * KR), 224);
const PAIR = 0x00ff00ff;

const lumaOf = (pixel: number): number =>
  (Math.imul(pixel & 255, Y_RED) + Math.imul(pixel >> 8 & 255, Y_GREEN) | 0) + Math.imul(pixel >> 16 & 255, Y_BLUE) +
    0x108000 >> 16;

export class YuvFrame {
  /** The three planes, one after another. */
  readonly bytes: Uint8Array;

  /** Both sides must be even. */
  constructor(readonly width: number, readonly height: number) {
    this.bytes = new Uint8Array(width * height * 3 / 2);
  }

  /** Converts all that depends on the pixels in a box. */
  update(pixels: Int32Array, { left, top, right, bottom }: Box): void {
    const end = Math.min(this.width, right + 2 & ~1);
    for (let row = top & ~1; row < bottom; row += 2) this.#convertRows(pixels, row, left & ~1, end);
  }

  /** Chroma lies between two rows, and on the even columns, where decoders expect it: weights of 1, 2, 1 across. */
  #convertRows(pixels: Int32Array, row: number, left: number, right: number): void {
    const { bytes, width, height } = this;
    const start = row * width + left | 0;
    const before = left > 0 ? start - 1 : start;
    const toV = width * height >> 2;
    const end = start + right - left | 0;
    let redBlue = (pixels[before] & PAIR) + (pixels[before + width] & PAIR) | 0;
    let green = (pixels[before] & 0xff00) + (pixels[before + width] & 0xff00) | 0;
    for (
      let at = start, toU = width * height + (row * width >> 2) + (left >> 1) | 0;
      at < end;
      at = at + 2 | 0, toU = toU + 1 | 0
    ) {
      const below = at + width | 0;
      const p = pixels[at];
      const q = pixels[at | 1];
      const r = pixels[below];
      const s = pixels[below | 1];
      bytes[at] = lumaOf(p);
      bytes[at | 1] = lumaOf(q);
      bytes[below] = lumaOf(r);
      bytes[below | 1] = lumaOf(s);
      const nextRedBlue = (q & PAIR) + (s & PAIR) | 0;
      const nextGreen = (q & 0xff00) + (s & 0xff00) | 0;
      const both = (redBlue + nextRedBlue | 0) + ((p & PAIR) + (r & PAIR) << 1) | 0;
      const own = (green + nextGreen | 0) + ((p & 0xff00) + (r & 0xff00) << 1) >> 8;
      const red = (both & 0xffff) - own | 0;
      const blue = (both >> 16) - own | 0;
      bytes[toU] = (Math.imul(blue, FULL_CHROMA) + Math.imul(red, U_RED) | 0) + (257 << 18) >> 19;
      bytes[toU + toV | 0] = (Math.imul(red, FULL_CHROMA) + Math.imul(blue, V_BLUE) | 0) + (257 << 18) >> 19;
      redBlue = nextRedBlue;
      green = nextGreen;
    }
  }
}
