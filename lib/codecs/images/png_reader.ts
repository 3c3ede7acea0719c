/** Reads PNG files of every colour type and depth into RGBA bytes. */

import { constants, inflateSync } from "node:zlib";
import { ShutterlineError } from "../../support/errors.ts";
import { concatBytes, requireImageSize, type RgbaImage } from "../../support/image.ts";
import type { WarningHandler } from "../../support/warnings.ts";
import { release, viewOf } from "./bytes.ts";
import { upright } from "./exif.ts";
import { type Chunk, splitChunks } from "./png_chunks.ts";
import { type ColorSpace, colorWriter } from "./profiles/color_space.ts";
import { spaceOfPng } from "./profiles/png_space.ts";

const INDEXED = 3;
const CHANNELS: Record<number, number | undefined> = { 0: 1, 2: 3, [INDEXED]: 1, 4: 2, 6: 4 };
const DEPTHS = [1, 2, 4, 8, 16];

/** The first column and row of each pass, and the steps between its columns and rows. */
const WHOLE = [[0, 0, 1, 1]];
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export function decodePng(bytes: Uint8Array, warn: WarningHandler): RgbaImage {
  const chunks = splitChunks(bytes);
  const find = (name: string): Uint8Array | undefined => chunks.find(([type]) => type === name)?.[1];
  const header = find("IHDR");
  const colorType = header?.[9] ?? -1;
  const channels = CHANNELS[colorType];
  if (header?.length !== 13 || channels === undefined || !DEPTHS.includes(header[8])) {
    throw new ShutterlineError("the PNG has no valid header at byte 8");
  }
  const width = viewOf(header).getUint32(0);
  const height = viewOf(header).getUint32(4);
  requireImageSize(width, height);

  const depth = header[8];
  const palette = colorType === INDEXED ? find("PLTE") : undefined;
  if (colorType === INDEXED && !palette) throw new ShutterlineError("the PNG has no palette");
  const isGrey = palette?.every((level, i) => level === palette[i - i % 3]) ?? channels < 3;
  const space = spaceOfPng(find, isGrey, warn);
  const toRgba = palette ? byPalette(space, palette, find("tRNS")) : byValue(space, depth, find("tRNS"));
  const passes = (header[12] === 1 ? ADAM7 : WHOLE).map(([left, top, stepX, stepY]) => {
    const across = Math.ceil((width - left) / stepX);
    const down = Math.ceil((height - top) / stepY);
    return { left, top, stepX, stepY, across, down, rowLength: Math.ceil(across * channels * depth / 8) };
  }).filter(({ across, down }) => across > 0 && down > 0);
  const rows = inflated(chunks, passes.reduce((sum, { down, rowLength }) => sum + down * (1 + rowLength), 0));

  const data = new Uint8Array(4 * width * height);
  const values = new Array<number>(channels).fill(0);
  let at = 0;
  for (const { left, top, stepX, stepY, across, down, rowLength } of passes) {
    let above: Uint8Array = new Uint8Array(rowLength);
    for (let y = 0; y < down; y++, at += 1 + rowLength) {
      const row = rows.subarray(at + 1, at + 1 + rowLength);
      unfilter(rows[at], row, above, Math.ceil(channels * depth / 8));
      above = row;
      for (let x = 0; x < across; x++) {
        for (let i = 0; i < channels; i++) values[i] = unpack(row, x * channels + i, depth);
        toRgba(values, data, 4 * ((top + y * stepY) * width + left + x * stepX));
      }
    }
  }
  release(rows);
  return upright({ width, height, data }, find("eXIf"));
}

function inflated(chunks: readonly Chunk[], length: number): Uint8Array {
  const compressed = concatBytes(chunks.filter(([type]) => type === "IDAT").map(([, content]) => content));
  // One chunk holds it all, which spares a copy. Data that stops early is inflated as far as it goes.
  const room = length + 65_536;
  const inflated: Uint8Array = inflateSync(compressed, {
    maxOutputLength: room,
    chunkSize: room,
    finishFlush: constants.Z_SYNC_FLUSH,
  });
  release(compressed);
  if (inflated.length >= length) return new Uint8Array(inflated.buffer, inflated.byteOffset, length);
  throw new ShutterlineError(`the PNG's pixels end after ${inflated.length} of ${length} bytes`);
}

/** Adds to each byte what the row's filter predicts from the bytes to its left, `step` away, and above it. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter === 0) return;
  if (filter > 4) throw new ShutterlineError(`the PNG is damaged: a row has the unknown filter ${filter}`);
  for (let i = 0; i < row.length; i++) {
    const left = i < step ? 0 : row[i - step];
    if (filter === 1) row[i] += left;
    else if (filter === 2) row[i] += above[i];
    else if (filter === 3) row[i] += left + above[i] >> 1;
    else row[i] += paeth(left, above[i], i < step ? 0 : above[i - step]);
  }
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
}

function unpack(row: Uint8Array, index: number, depth: number): number {
  if (depth === 8) return row[index];
  if (depth === 16) return row[2 * index] << 8 | row[2 * index + 1];
  return row[index * depth >> 3] >> 8 - depth - (index * depth & 7) & (1 << depth) - 1;
}

type PixelWriter = (values: readonly number[], data: Uint8Array, at: number) => void;

function byPalette(space: ColorSpace, palette: Uint8Array, alphas: Uint8Array | undefined): PixelWriter {
  const write = colorWriter(space, 255);
  const colors = new Uint8Array(3 * 256);
  for (let at = 0; at < palette.length; at += 3) write(palette[at], palette[at + 1], palette[at + 2], colors, at);
  return (values, data, at) => {
    for (let i = 0; i < 3; i++) data[at + i] = colors[3 * values[0] + i];
    data[at + 3] = alphas?.[values[0]] ?? 255;
  };
}

/** `key` is the one colour that is transparent, as 16-bit values. Colours are converted before they lose any bits. */
function byValue(space: ColorSpace, depth: number, key: Uint8Array | undefined): PixelWriter {
  const most = 2 ** depth - 1;
  const write = colorWriter(space, most);
  return (values, data, at) => {
    if (values.length > 2) write(values[0], values[1], values[2], data, at);
    else write(values[0], values[0], values[0], data, at);
    if (values.length % 2 === 0) data[at + 3] = 255 * values[values.length - 1] / most + 0.5;
    else data[at + 3] = key && isKey(values, key) ? 0 : 255;
  };
}

function isKey(values: readonly number[], key: Uint8Array): boolean {
  return values.every((value, i) => value === (key[2 * i] << 8 | key[2 * i + 1]));
}
