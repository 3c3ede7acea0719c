import { ShutterlineError } from "./errors.ts";
import { MAX_SIDE } from "./limits.ts";

/** A picture in memory. */
export interface RgbaImage {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** Red, green, blue and straight (not premultiplied) alpha: a byte each, in sRGB, row by row from the top. */
  readonly data: Uint8Array;
}

/** The pixels as little-endian words. */
export function wordsOf({ data }: RgbaImage): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, data.length / 4);
}

export function isOpaque(image: RgbaImage): boolean {
  const words = wordsOf(image);
  for (let i = 0; i < words.length; i++) if (words[i] >> 24 !== -1) return false;
  return true;
}

/** A pixel's word, laid over black. */
export function flattened(word: number): number {
  const alpha = word >>> 24;
  if (alpha === 255) return word;
  const channel = (shift: number): number => ((word >> shift & 255) * alpha / 255 + 0.5) << shift;
  return 255 << 24 | channel(16) | channel(8) | channel(0);
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => {
    bytes.set(piece, at);
    return at + piece.length;
  }, 0);
  return bytes;
}

export function requireImageSize(width: number, height: number): void {
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_SIDE) return;
  throw new ShutterlineError(
    `it is ${width}×${height} pixels; a side may be from 1 to ${MAX_SIDE.toLocaleString("en-US")}`,
  );
}
