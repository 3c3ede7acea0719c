/** Reads PNG files of every colour type and depth into RGBA bytes. fast-png undoes the compression. */

import { deflateSync, inflateSync } from "node:zlib";
import { decode } from "fast-png";
import { ShutterlineError } from "../../support/errors.ts";
import { concatBytes, requireImageSize, type RgbaImage } from "../../support/image.ts";
import { upright } from "./exif.ts";
import { type Chunk, headerChunk, joinChunks, splitChunks } from "./png_chunks.ts";

const INDEXED = 3;
const CHANNELS: Record<number, number | undefined> = { 0: 1, 2: 3, [INDEXED]: 1, 4: 2, 6: 4 };

/** The first column and row of each pass, and the steps between its columns and rows. */
const WHOLE = [[0, 0, 1, 1]];
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export function decodePng(bytes: Uint8Array): RgbaImage {
  const chunks = splitChunks(bytes);
  const find = (name: string): Uint8Array | undefined => chunks.find(([type]) => type === name)?.[1];
  const header = find("IHDR");
  const colorType = header?.[9] ?? -1;
  const channels = CHANNELS[colorType];
  if (header?.length !== 13 || channels === undefined) {
    throw new ShutterlineError("the PNG has no valid header at byte 8");
  }
  const view = new DataView(header.buffer, header.byteOffset);
  const width = view.getUint32(0);
  const height = view.getUint32(4);
  requireImageSize(width, height);

  const depth = header[8];
  const toRgba = colorType === INDEXED ? byPalette(find("PLTE"), find("tRNS")) : byValue(depth, find("tRNS"));
  const passes = (header[12] === 1 ? ADAM7 : WHOLE).map(([left, top, stepX, stepY]) => {
    const across = Math.ceil((width - left) / stepX);
    const down = Math.ceil((height - top) / stepY);
    return { left, top, stepX, stepY, across, down, length: down * (1 + Math.ceil(across * channels * depth / 8)) };
  }).filter(({ across, down }) => across > 0 && down > 0);
  let rows = inflated(chunks, passes.reduce((sum, pass) => sum + pass.length, 0));

  const data = new Uint8Array(4 * width * height);
  const values = new Array<number>(channels);
  for (const { left, top, stepX, stepY, across, down, length } of passes) {
    // fast-png misreads interlacing below 8 bits, so each pass goes to it as a plain picture.
    const pass: Chunk = ["IDAT", deflateSync(rows.subarray(0, length), { level: 0 })];
    const packed =
      decode(joinChunks([headerChunk(across, down, depth, colorType === INDEXED ? 0 : colorType), pass])).data;
    rows = rows.subarray(length);
    for (let y = 0; y < down; y++) {
      for (let x = 0, rowStart = y * packed.length / down; x < across; x++) {
        for (let i = 0; i < channels; i++) values[i] = unpack(packed, rowStart, x * channels + i, depth);
        toRgba(values, data, 4 * ((top + y * stepY) * width + left + x * stepX));
      }
    }
  }
  return upright({ width, height, data }, find("eXIf"));
}

function inflated(chunks: readonly Chunk[], length: number): Uint8Array {
  const compressed = concatBytes(chunks.filter(([type]) => type === "IDAT").map(([, content]) => content));
  const rows: Uint8Array = inflateSync(compressed, { maxOutputLength: length + 65_536 });
  if (rows.length < length) throw new ShutterlineError(`the PNG's pixels end after ${rows.length} of ${length} bytes`);
  return rows;
}

function unpack(packed: ArrayLike<number>, rowStart: number, index: number, depth: number): number {
  if (depth >= 8) return packed[rowStart + index];
  return packed[rowStart + (index * depth >> 3)] >> 8 - depth - (index * depth & 7) & (1 << depth) - 1;
}

type PixelWriter = (values: readonly number[], data: Uint8Array, at: number) => void;

function byPalette(palette: Uint8Array | undefined, alphas: Uint8Array | undefined): PixelWriter {
  if (palette === undefined) throw new ShutterlineError("the PNG has no palette");
  return (values, data, at) => {
    for (let i = 0; i < 3; i++) data[at + i] = palette[3 * values[0] + i];
    data[at + 3] = alphas?.[values[0]] ?? 255;
  };
}

/** `key` is the one colour that is transparent, as 16-bit values. */
function byValue(depth: number, key: Uint8Array | undefined): PixelWriter {
  const scale = 255 / (2 ** depth - 1);
  return (values, data, at) => {
    for (let i = 0; i < 3; i++) data[at + i] = scale * values[values.length > 2 ? i : 0] + 0.5;
    if (values.length % 2 === 0) data[at + 3] = scale * values[values.length - 1] + 0.5;
    else data[at + 3] = key && values.every((value, i) => value === (key[2 * i] << 8 | key[2 * i + 1])) ? 0 : 255;
  };
}
