/** Writes PNG files, tagged as sRGB: RGB when every pixel is opaque, RGBA otherwise. */

import { crc32, deflateSync } from "node:zlib";
import { concatBytes, isOpaque, type RgbaImage, wordsOf } from "./image.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const RGB = 2, RGBA = 6;
const SUB = 1, UP = 2;
const PERCEPTUAL = 0;

/** Higher levels take twice the time to save about a tenth of the bytes. */
const DEFLATE_LEVEL = 3;

export function encodePng(image: RgbaImage): Uint8Array<ArrayBuffer> {
  const opaque = isOpaque(image), header = new Uint8Array(13), view = new DataView(header.buffer);
  view.setUint32(0, image.width);
  view.setUint32(4, image.height);
  header.set([8, opaque ? RGB : RGBA], 8);
  return concatBytes([
    SIGNATURE,
    ...chunk("IHDR", header),
    ...chunk("sRGB", Uint8Array.of(PERCEPTUAL)),
    ...chunk("IDAT", deflateSync(filterRows(image, opaque ? 3 : 4), { level: DEFLATE_LEVEL, chunkSize: 1 << 18 })),
    ...chunk("IEND", new Uint8Array()),
  ]);
}

function chunk(type: string, content: Uint8Array): Uint8Array[] {
  const name = new TextEncoder().encode(type), nameSum = crc32(name);
  return [bigEndian(content.length), name, content, bigEndian(content.length > 0 ? crc32(content, nameSum) : nameSum)];
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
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
