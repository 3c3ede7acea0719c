/** The container of a PNG file: a signature, then chunks with checksums. */

import { crc32 } from "node:zlib";
import { ShutterlineError } from "../../support/errors.ts";
import { concatBytes } from "../../support/image.ts";
import { textAt, viewOf } from "./bytes.ts";

export const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

export type Chunk = readonly [type: string, content: Uint8Array];

export const END: Chunk = ["IEND", new Uint8Array()];

/** A whole file. */
export function joinChunks(chunks: readonly Chunk[]): Uint8Array<ArrayBuffer> {
  return concatBytes([SIGNATURE, ...[...chunks, END].flatMap(piecesOf)]);
}

export function piecesOf([type, content]: Chunk): Uint8Array[] {
  const name = new TextEncoder().encode(type);
  const nameSum = crc32(name);
  return [bigEndian(content.length), name, content, bigEndian(content.length > 0 ? crc32(content, nameSum) : nameSum)];
}

export function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

export function headerChunk(width: number, height: number, depth: number, colorType: number): Chunk {
  return ["IHDR", concatBytes([bigEndian(width), bigEndian(height), Uint8Array.of(depth, colorType, 0, 0, 0)])];
}

/** The chunks before the end mark. A damaged one is dropped if the picture does not need it. */
export function splitChunks(bytes: Uint8Array): Chunk[] {
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length;;) {
    // Only the end mark is missing, or else the pixels will be found to be.
    if (at + 12 > bytes.length && chunks.some(([type]) => type === "IDAT")) return chunks;
    const end = at + 12 <= bytes.length ? at + 12 + view.getUint32(at) : Infinity;
    if (end > bytes.length) throw new ShutterlineError(`the PNG is cut short in the chunk at byte ${at}`);
    const type = textAt(bytes, at + 4, 4);
    if (type === "IEND") return chunks;
    if (crc32(bytes.subarray(at + 4, end - 4)) === view.getUint32(end - 4)) {
      chunks.push([type, bytes.subarray(at + 8, end - 4)]);
    } else if (!/^[a-z]/.test(type)) throw new ShutterlineError(`the PNG is damaged in the chunk at byte ${at}`);
    at = end;
  }
}
