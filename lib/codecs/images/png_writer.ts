/** Writes PNG files, tagged as sRGB: RGB when every pixel is opaque, RGBA otherwise. */

import { constants, deflateSync, type ZlibOptions } from "node:zlib";
import { concatBytes, isOpaque, type RgbaImage, wordsOf } from "../../support/image.ts";
import { type Chunk, headerChunk, joinChunks } from "./png_chunks.ts";

const RGB = 2;
const RGBA = 6;
const SUB = 1;
const UP = 2;
const PERCEPTUAL = 0;

/**
 * Ways to deflate, the quickest first. Runs alone suit gradients and grain, and matches suit text and patterns. Level 1
 * makes files at least a third larger, and those above 3 cost more time than drawing a frame does.
 */
const METHODS: readonly ZlibOptions[] = [{ level: 3, strategy: constants.Z_RLE }, { level: 2 }, { level: 3 }];
/** How much larger than the smallest a quicker method's trial may come out. */
const TOLERANCE = 1.08;
/** The methods are tried on this many strips of this many rows. */
const TRIAL_STRIPS = 7;
const STRIP_ROWS = 3;

export function encodePng(image: RgbaImage): Uint8Array<ArrayBuffer> {
  const opaque = isOpaque(image);
  return joinChunks([...openingChunks(image.width, image.height, opaque), ["IDAT", deflatePixels(image, opaque)]]);
}

export function openingChunks(width: number, height: number, opaque: boolean): Chunk[] {
  return [headerChunk(width, height, 8, opaque ? RGB : RGBA), ["sRGB", Uint8Array.of(PERCEPTUAL)]];
}

/** Without a `level`, it takes the quickest method that suits the picture. */
export function deflatePixels(image: RgbaImage, opaque: boolean, level?: number): Uint8Array {
  const rows = filterRows(image, opaque ? 3 : 4);
  const method = level === undefined ? methodFor(rows, image.height) : { level };
  return deflateSync(rows, { ...method, chunkSize: 1 << 18 });
}

/** Only sizes are compared, never times, so the same picture always gives the same file. */
function methodFor(rows: Uint8Array, height: number): ZlibOptions {
  // On so few rows, the trial would cost more than it saves.
  if (height < 10 * TRIAL_STRIPS * STRIP_ROWS) return METHODS.at(-1)!;
  const rowLength = rows.length / height;
  const trial = concatBytes(Array.from({ length: TRIAL_STRIPS }, (_, i) => {
    const top = Math.floor(height * (i + 0.5) / TRIAL_STRIPS);
    return rows.subarray(top * rowLength, (top + STRIP_ROWS) * rowLength);
  }));
  const sizes = METHODS.map((method) => deflateSync(trial, method).length);
  return METHODS[sizes.findIndex((size) => size <= TOLERANCE * Math.min(...sizes))];
}

/**
 * Each row as differences from the pixel to the left or the one above, whichever is more often equal. Each loop over
 * pixels has a function of its own, which V8 compiles to much quicker code than one loop that does both.
 */
function filterRows(image: RgbaImage, channels: number): Uint8Array {
  const { width, height } = image;
  const words = wordsOf(image);
  const rowLength = 1 + channels * width;
  // Pixels are written as whole words, so the last may spill one byte.
  const rows = new Uint8Array(height * rowLength + 1);
  const view = new DataView(rows.buffer);
  for (let y = 0; y < height; y++) {
    const up = y > 0 && isMoreLikeRowAbove(words, y * width, width);
    const subtract = up ? subtractAbove : subtractLeft;
    rows[y * rowLength] = up ? UP : SUB;
    subtract(words, y * width, width, view, y * rowLength + 1, channels);
  }
  return rows.subarray(0, height * rowLength);
}

function subtractLeft(words: Int32Array, start: number, width: number, out: DataView, at: number, step: number): void {
  let left = 0;
  for (let i = start; i < start + width; i++, at += step) {
    const word = words[i];
    out.setInt32(at, subtractBytes(word, left), true);
    left = word;
  }
}

function subtractAbove(words: Int32Array, start: number, width: number, out: DataView, at: number, step: number): void {
  for (let i = start; i < start + width; i++, at += step) {
    out.setInt32(at, subtractBytes(words[i], words[i - width]), true);
  }
}

/** The row above must win clearly: in grain and dither the counts are close, and the left pixel deflates better. */
function isMoreLikeRowAbove(words: Int32Array, start: number, width: number): boolean {
  let unlikeAbove = 0;
  let unlikeLeft = 0;
  for (let i = start + 1; i < start + width; i += 3) {
    unlikeAbove += differs(words[i], words[i - width]);
    unlikeLeft += differs(words[i], words[i - 1]);
  }
  return unlikeAbove < 0.85 * unlikeLeft;
}

/** 1 or 0, without a branch, which grain would make the processor guess wrong. */
function differs(a: number, b: number): number {
  return 1 - (Math.clz32(a ^ b) >> 5);
}

/** Four byte subtractions at once: setting each top bit first keeps borrows within their byte. */
function subtractBytes(a: number, b: number): number {
  return (a | 0x80808080) - (b & 0x7f7f7f7f) ^ (a ^ ~b) & 0x80808080;
}
