/** Decodes a lossless WebP (RFC 9649, section 3). Until the end, a pixel is a word of alpha, red, green and blue. */

import type { RgbaImage } from "../../../support/image.ts";
import { damaged } from "./errors.ts";
import { BitReader, type PrefixCode, readPrefixCode } from "./prefix_codes.ts";
import { addGreen, type Tiles, undoColorMix, undoIndexing, undoPrediction } from "./transforms.ts";

const SIGNATURE = 0x2f;
const PREDICTION = 0;
const COLOR_MIX = 1;
const SUBTRACT_GREEN = 2;

/** Green's symbols are its 256 levels, then the lengths of copies, then the places of the cache. */
const FIRST_LENGTH = 256;
const FIRST_CACHED = 280;
const DISTANCE_SYMBOLS = 40;
const CACHE_HASH = 0x1e35a7bd;

/** The 120 earlier pixels that have short distance codes, as steps left and up, nearest first. */
const NEIGHBOURS = Array.from({ length: 128 }, (_, i) => [i % 16 - 7, i >> 4])
  .filter(([left, up]) => up > 0 || left > 0)
  .sort(([ax, ay], [bx, by]) => ax * ax + ay * ay - bx * bx - by * by || by - ay || bx - ax);

export function decodeLossless(bytes: Uint8Array): RgbaImage {
  const reader = new BitReader(bytes);
  const signature = reader.read(8);
  const width = 1 + reader.read(14);
  const height = 1 + reader.read(14);
  // A hint that there is transparency, and the version.
  if (signature !== SIGNATURE || reader.read(4) > 1) throw damaged("its picture has no valid header");
  const pixels = decodeArgb(reader, width, height);
  for (let i = 0; i < pixels.length; i++) {
    const argb = pixels[i];
    pixels[i] = argb & 0xff00ff00 | argb >> 16 & 255 | (argb & 255) << 16;
  }
  return { width, height, data: new Uint8Array(pixels.buffer) };
}

/** Reads the transforms and the pixels, and undoes the transforms from the last to the first. */
export function decodeArgb(reader: BitReader, fullWidth: number, height: number): Int32Array {
  const inverses = new Map<number, (pixels: Int32Array) => Int32Array>();
  let storedWidth = fullWidth;
  while (reader.read(1) === 1) {
    const kind = reader.read(2);
    const width = storedWidth;
    if (inverses.has(kind)) throw damaged("a transform is used twice");
    if (kind === SUBTRACT_GREEN) inverses.set(kind, addGreen);
    else if (kind === PREDICTION || kind === COLOR_MIX) {
      const tiles = readTiles(reader, width, height);
      inverses.set(kind, (pixels) => (kind === PREDICTION ? undoPrediction : undoColorMix)(pixels, width, tiles));
    } else {
      const palette = readPixels(reader, 1 + reader.read(8), 1, false);
      const indexBits = [1, 2, 4, 8].find((bits) => palette.length <= 1 << bits)!;
      inverses.set(kind, (pixels) => undoIndexing(pixels, width, palette, indexBits));
      storedWidth = Math.ceil(width * indexBits / 8);
    }
  }
  const stored = readPixels(reader, storedWidth, height, true);
  return [...inverses.values()].reduceRight((pixels, undo) => undo(pixels), stored);
}

function readTiles(reader: BitReader, width: number, height: number): Tiles {
  const shift = 2 + reader.read(3);
  const across = (width - 1 >> shift) + 1;
  return { shift, across, values: readPixels(reader, across, (height - 1 >> shift) + 1, false) };
}

type CodeGroup = Record<"green" | "red" | "blue" | "alpha" | "distance", PrefixCode>;

/** One tile that covers any picture. */
const ONE_TILE: Tiles = { shift: 14, across: 1, values: new Int32Array(1) };

/** Only the main picture may have other codes in each tile. */
function readPixels(reader: BitReader, width: number, height: number, isMain: boolean): Int32Array {
  const cacheBits = reader.read(1) === 1 ? reader.read(4) : 0;
  const cache = new Int32Array(cacheBits > 0 ? 1 << cacheBits : 0);
  const { shift, across, values } = isMain && reader.read(1) === 1 ? readTiles(reader, width, height) : ONE_TILE;
  const groupOfTile = values.map((value) => value >> 8 & 0xffff);
  const groupCount = 1 + groupOfTile.reduce((most, group) => Math.max(most, group));
  const groups = Array.from({ length: groupCount }, () => readGroup(reader, cache.length));

  const pixels = new Int32Array(width * height);
  for (let at = 0, x = 0, y = 0; at < pixels.length;) {
    const codes = groups[groupOfTile[(y >> shift) * across + (x >> shift)]];
    const green = codes.green.read(reader);
    let count = 1;
    if (green < FIRST_LENGTH) {
      pixels[at] = green << 8 | codes.red.read(reader) << 16 | codes.blue.read(reader) | codes.alpha.read(reader) << 24;
    } else if (green < FIRST_CACHED) {
      count = readAmount(reader, green - FIRST_LENGTH);
      const distance = distanceOf(readAmount(reader, codes.distance.read(reader)), width);
      if (distance > at || at + count > pixels.length) throw damaged("it copies pixels from outside itself");
      for (let i = at; i < at + count; i++) pixels[i] = pixels[i - distance];
    } else pixels[at] = cache[green - FIRST_CACHED];
    if (cacheBits > 0) {
      for (let i = at; i < at + count; i++) cache[Math.imul(pixels[i], CACHE_HASH) >>> 32 - cacheBits] = pixels[i];
    }
    at += count;
    for (x += count; x >= width; x -= width, y++) reader.requireRealBits();
  }
  return pixels;
}

function readGroup(reader: BitReader, cacheLength: number): CodeGroup {
  const sizes = [FIRST_CACHED + cacheLength, 256, 256, 256, DISTANCE_SYMBOLS];
  const [green, red, blue, alpha, distance] = sizes.map((size) => readPrefixCode(reader, size));
  return { green, red, blue, alpha, distance };
}

/** A length or a distance: the symbol gives its highest two bits, and the rest follow. */
function readAmount(reader: BitReader, symbol: number): number {
  if (symbol < 4) return symbol + 1;
  const bits = symbol - 2 >> 1;
  return (2 + (symbol & 1) << bits) + reader.read(bits) + 1;
}

function distanceOf(code: number, width: number): number {
  if (code > NEIGHBOURS.length) return code - NEIGHBOURS.length;
  const [left, up] = NEIGHBOURS[code - 1];
  return Math.max(1, left + up * width);
}
