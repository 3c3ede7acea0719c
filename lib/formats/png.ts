/** Writes PNG files, tagged as sRGB: RGB when every pixel is opaque, RGBA otherwise. */

import { deflateSync } from "node:zlib";
import { isOpaque, type RgbaImage, wordsOf } from "../support/image.ts";
import { type Chunk, headerChunk, joinChunks } from "./png_chunks.ts";

const RGB = 2, RGBA = 6;
const SUB = 1, UP = 2;
const PERCEPTUAL = 0;

/** Higher levels cost more time than drawing a simple frame does. */
const DEFLATE_LEVEL = 3;

export function encodePng(image: RgbaImage): Uint8Array<ArrayBuffer> {
  const opaque = isOpaque(image);
  return joinChunks([...openingChunks(image.width, image.height, opaque), ["IDAT", deflatePixels(image, opaque)]]);
}

export function openingChunks(width: number, height: number, opaque: boolean): Chunk[] {
  return [headerChunk(width, height, 8, opaque ? RGB : RGBA), ["sRGB", Uint8Array.of(PERCEPTUAL)]];
}

export function deflatePixels(image: RgbaImage, opaque: boolean, level: number = DEFLATE_LEVEL): Uint8Array {
  return deflateSync(filterRows(image, opaque ? 3 : 4), { level, chunkSize: 1 << 18 });
}

/** Each row as differences from the pixel to the left or the one above, whichever is more often equal. */
function filterRows(image: RgbaImage, channels: number): Uint8Array {
  const { width, height } = image, words = wordsOf(image), length = height * (1 + channels * width);
  // Pixels are written as whole words, so the last may spill one byte.
  const rows = new Uint8Array(length + 1), view = new DataView(rows.buffer);
  for (let row = 0, at = 0; row < height; row++) {
    const start = row * width, up = row > 0 && isMoreLikeRowAbove(words, start, width);
    rows[at++] = up ? UP : SUB;
    for (let i = start, left = 0; i < start + width; left = words[i++], at += channels) {
      view.setInt32(at, subtractBytes(words[i], up ? words[i - width] : left), true);
    }
  }
  return rows.subarray(0, length);
}

function isMoreLikeRowAbove(words: Int32Array, start: number, width: number): boolean {
  let lead = 0;
  for (let i = start + 1; i < start + width; i += 3) {
    lead += Number(words[i] === words[i - width]) - Number(words[i] === words[i - 1]);
  }
  return lead > 0;
}

/** Four byte subtractions at once: setting each top bit first keeps borrows within their byte. */
function subtractBytes(a: number, b: number): number {
  return (a | 0x80808080) - (b & 0x7f7f7f7f) ^ (a ^ ~b) & 0x80808080;
}
