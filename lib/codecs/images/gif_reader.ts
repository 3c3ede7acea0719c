/** Reads the first frame of a GIF file. */

import { ShutterlineError } from "../../support/errors.ts";
import { concatBytes, requireImageSize, type RgbaImage } from "../../support/image.ts";
import { viewOf } from "./bytes.ts";

const EXTENSION = 0x21;
const IMAGE = 0x2c;
const GRAPHIC_CONTROL = 0xf9;
const MAX_CODES = 4096;
/** The first row of each pass, and the step between its rows. */
const WHOLE = [[0, 1]];
const INTERLACED = [[0, 8], [4, 8], [2, 4], [1, 2]];

export function decodeGif(bytes: Uint8Array): RgbaImage {
  const file = new GifFile(bytes);
  const screen = file.take(13);
  const sharedPalette = file.palette(screen[10]);
  const transparent = file.skipToImage();
  const descriptor = file.take(9);
  const [left, top, across, down] = [0, 2, 4, 6].map((at) => viewOf(descriptor).getUint16(at, true));
  // As in browsers, the canvas grows to hold the frame, and is clear around it.
  const width = Math.max(viewOf(screen).getUint16(6, true), left + across);
  const height = Math.max(viewOf(screen).getUint16(8, true), top + down);
  requireImageSize(width, height);
  const palette = file.palette(descriptor[8]) ?? sharedPalette;
  if (!palette) throw damaged("it has no palette");
  const [rootBits] = file.take(1);
  const indices = expand(file.blocks(), rootBits, across * down);

  const data = new Uint8Array(4 * width * height);
  let from = 0;
  for (const [first, step] of descriptor[8] & 0x40 ? INTERLACED : WHOLE) {
    for (let y = first; y < down; y += step) {
      for (let x = 0, at = 4 * ((top + y) * width + left); x < across; x++, at += 4) {
        const index = indices[from++];
        if (index === transparent) continue;
        for (let i = 0; i < 3; i++) data[at + i] = palette[3 * index + i];
        data[at + 3] = 255;
      }
    }
  }
  return { width, height, data };
}

function damaged(problem: string): ShutterlineError {
  return new ShutterlineError(`the GIF is damaged: ${problem}; copy or export it again`);
}

class GifFile {
  #at = 0;

  constructor(readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array {
    if (this.#at + length <= this.bytes.length) return this.bytes.subarray(this.#at, this.#at += length);
    throw new ShutterlineError(`the GIF is cut short at byte ${this.bytes.length}; copy or export it again`);
  }

  palette(flags: number): Uint8Array | undefined {
    return flags & 0x80 ? this.take(6 << (flags & 7)) : undefined;
  }

  /** Data comes in blocks that each start with their length, up to an empty one. */
  blocks(): Uint8Array {
    const blocks: Uint8Array[] = [];
    for (let [length] = this.take(1); length > 0; [length] = this.take(1)) blocks.push(this.take(length));
    return concatBytes(blocks);
  }

  /** Returns the index that is transparent in the image, if any is. */
  skipToImage(): number | undefined {
    let transparent: number | undefined;
    for (let [kind] = this.take(1); kind !== IMAGE; [kind] = this.take(1)) {
      if (kind === 0) continue;
      if (kind !== EXTENSION) throw damaged(`there is no picture at byte ${this.#at - 1}`);
      const [label] = this.take(1);
      const content = this.blocks();
      if (label === GRAPHIC_CONTROL) transparent = content[0] & 1 ? content[3] : undefined;
    }
    return transparent;
  }
}

/** Undoes LZW. Every string in its table has been written before, so an entry is a stretch of the output. */
function expand(codes: Uint8Array, rootBits: number, length: number): Uint8Array {
  if (rootBits < 1 || rootBits > 11) throw damaged(`its codes start at ${rootBits} bits`);
  const out = new Uint8Array(length);
  const starts = new Int32Array(MAX_CODES);
  const lengths = new Int32Array(MAX_CODES);
  const clear = 1 << rootBits;
  const end = clear + 1;
  /** The newest entry. It ends with the first index of the next string, so it is whole only as that is copied. */
  let newest = end;
  let bits = rootBits + 1;
  for (let at = 0, bit = 0; at < length;) {
    const byte = Math.floor(bit / 8);
    const code = (codes[byte] | codes[byte + 1] << 8 | codes[byte + 2] << 16) >> bit % 8 & (1 << bits) - 1;
    bit += bits;
    if (bit > 8 * codes.length || code === end || code > newest) {
      throw damaged(`its pixels end after ${at} of ${length}`);
    }
    if (code === clear) {
      newest = end;
      bits = rootBits + 1;
      continue;
    }
    const count = code < clear ? 1 : lengths[code];
    if (code < clear) out[at] = code;
    else for (let i = 0; i < count; i++) out[at + i] = out[starts[code] + i];
    if (newest + 1 < MAX_CODES) {
      starts[++newest] = at;
      lengths[newest] = count + 1;
      if (newest >= 1 << bits) bits++;
    }
    at += count;
  }
  return out;
}
