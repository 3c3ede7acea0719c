/** Reads baseline and progressive JPEG files: the walk over their segments. */

import { ShutterlineError } from "../../../support/errors.ts";
import { concatBytes, type RgbaImage } from "../../../support/image.ts";
import type { WarningHandler } from "../../../support/warnings.ts";
import { textAt } from "../bytes.ts";
import { upright } from "../exif.ts";
import { applyProfile } from "../profiles/icc.ts";
import { EntropyReader, HuffmanTable, isPadding, nextMarker } from "./entropy.ts";
import { cutShortAt, damagedAt, type Frame, readFrame, ZIGZAG } from "./frame.ts";
import { pixelsOf } from "./pixels.ts";
import { Scan, type Tables } from "./scan.ts";

const PROGRESSIVE_FRAME = 0xc2;
const HUFFMAN_TABLES = 0xc4;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const QUANTIZERS = 0xdb;
const RESTART_INTERVAL = 0xdd;
const APP0 = 0xe0;
/** Baseline, extended and progressive; and the lossless and arithmetic kinds, which few programs write or read. */
const FRAMES = [0xc0, 0xc1, PROGRESSIVE_FRAME];
const RARE_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf, 0xf7];

export function decodeJpeg(bytes: Uint8Array, warn: WarningHandler): RgbaImage {
  const file = new JpegFile(bytes, warn);
  const frame = file.read();
  const image = pixelsOf(frame, isLumaChroma(frame, file));
  // A profile over 64 KB comes in pieces, each with its number and their count.
  const pieces = file.notes(2, "ICC_PROFILE\0").sort((a, b) => a[0] - b[0]);
  if (pieces.length > 0) applyProfile(image, concatBytes(pieces.map((piece) => piece.subarray(2))), warn);
  return upright(image, file.notes(1, "Exif\0")[0]?.subarray(1));
}

/** The format itself does not say what the components mean, so it is told from their names and two conventions. */
function isLumaChroma({ components }: Frame, file: JpegFile): boolean {
  const transform = file.notes(14, "Adobe")[0]?.at(6);
  if (components.length === 1) return false;
  if (transform !== undefined && transform > 0) return true;
  if (components.length === 4 || String.fromCharCode(...components.map(({ id }) => id)) === "RGB") return false;
  return transform === undefined || file.notes(0, "JFIF\0").length > 0;
}

class JpegFile {
  readonly #tables: Tables = { huffman: [], quantizers: [], restartInterval: 0 };
  readonly #others: { marker: number; content: Uint8Array }[] = [];
  #frame: Frame | undefined;

  constructor(readonly bytes: Uint8Array, readonly warn: WarningHandler) {}

  /** Stops when the picture is whole, so that neither the end marker nor what follows it matters. */
  read(): Frame {
    const { bytes } = this;
    for (let at = this.#skipToMarker(2);; at = this.#skipToMarker(at)) {
      const components = this.#frame?.components;
      if (components?.every(({ finished }) => finished.every(Boolean))) return this.#frame!;
      if (at === bytes.length) throw cutShortAt(at);
      if (bytes[at + 1] !== END_OF_IMAGE) at = this.#readSegment(at);
      else if (components?.every(({ quantizer }) => quantizer)) {
        this.warn("the JPEG ends before its finest detail, so it may look soft");
        return this.#frame!;
      } else throw cutShortAt(at);
    }
  }

  /** What follows `label` in each application segment of one number. */
  notes(number: number, label: string): Uint8Array[] {
    return this.#others
      .filter(({ marker, content }) => marker === APP0 + number && textAt(content, 0, label.length) === label)
      .map(({ content }) => content.subarray(label.length));
  }

  #skipToMarker(from: number): number {
    const at = nextMarker(this.bytes, from);
    if (at < this.bytes.length && !isPadding(this.bytes.subarray(from, at))) {
      this.warn(`skipped ${at - from} stray bytes at byte ${from}; the JPEG may be damaged`);
    }
    return at;
  }

  /** Returns where it ends. */
  #readSegment(at: number): number {
    const { bytes } = this;
    const marker = bytes[at + 1];
    const hasNoContent = marker === 1 || (marker >= 0xd0 && marker <= 0xd8);
    if (hasNoContent) return at + 2;
    const end = at + 2 + (bytes[at + 2] << 8 | bytes[at + 3]);
    if (Math.max(end, at + 4) > bytes.length) throw cutShortAt(bytes.length);
    const content = bytes.subarray(at + 4, end);
    if (RARE_FRAMES.includes(marker) || (FRAMES.includes(marker) && content[0] !== 8)) {
      throw new ShutterlineError(
        `the JPEG is lossless, arithmetic-coded or 12-bit (byte ${at}); save it as a plain one`,
      );
    }
    if (marker === START_OF_SCAN) {
      if (!this.#frame) throw damagedAt(at);
      const reader = new EntropyReader(bytes, end);
      new Scan(content, this.#frame, this.#tables, reader).decode();
      return reader.at;
    }
    if (FRAMES.includes(marker)) {
      if (this.#frame) throw damagedAt(at);
      this.#frame = readFrame(content, marker === PROGRESSIVE_FRAME, at);
    } else if (marker === HUFFMAN_TABLES) this.#readHuffmanTables(content, at);
    else if (marker === QUANTIZERS) this.#readQuantizers(content, at);
    else if (marker === RESTART_INTERVAL) this.#tables.restartInterval = content[0] << 8 | content[1];
    else this.#others.push({ marker, content });
    return end;
  }

  #readHuffmanTables(content: Uint8Array, place: number): void {
    for (let at = 0; at + 17 <= content.length;) {
      const counts = content.subarray(at + 1, at + 17);
      const end = counts.reduce((sum, count) => sum + count, at + 17);
      if (end > content.length) throw damagedAt(place);
      this.#tables.huffman[content[at]] = new HuffmanTable(counts, content.subarray(at + 17, end));
      at = end;
    }
  }

  #readQuantizers(content: Uint8Array, place: number): void {
    for (let at = 0; at < content.length;) {
      const isWide = content[at] > 15;
      const table = new Uint16Array(64);
      this.#tables.quantizers[content[at++] & 15] = table;
      for (const i of ZIGZAG) table[i] = isWide ? content[at++] << 8 | content[at++] : content[at++];
      if (at > content.length) throw damagedAt(place);
    }
  }
}
