/** Reads WebP files (RFC 9649): the container, and of an animation the first frame. */

import { ShutterlineError } from "../../../support/errors.ts";
import { requireImageSize, type RgbaImage } from "../../../support/image.ts";
import type { WarningHandler } from "../../../support/warnings.ts";
import { textAt, viewOf } from "../bytes.ts";
import { upright } from "../exif.ts";
import { applyProfile } from "../profiles/icc.ts";
import { applyAlpha } from "./alpha.ts";
import { damaged } from "./errors.ts";
import { decodeLossless } from "./lossless.ts";
import { decodeLossy } from "./lossy.ts";

/** The first chunk of each name. */
type Chunks = Map<string, Uint8Array>;

const FRAME_HEADER_LENGTH = 16;

export function decodeWebp(bytes: Uint8Array, warn: WarningHandler): RgbaImage {
  const end = 8 + viewOf(bytes).getUint32(4, true);
  // Some programs count a last byte of padding that they do not write.
  if (end > bytes.length + 1) {
    throw new ShutterlineError(`the WebP is cut short at byte ${bytes.length} of ${end}; copy or export it again`);
  }
  const chunks = chunksOf(bytes.subarray(12, end));
  const image = chunks.has("ANMF") ? firstFrameOf(chunks) : pictureOf(chunks);
  const profile = chunks.get("ICCP");
  if (profile) applyProfile(image, profile, warn);
  // Some programs keep the label that the data has in a JPEG.
  const exif = chunks.get("EXIF");
  return upright(image, exif && textAt(exif, 0, 4) === "Exif" ? exif.subarray(6) : exif);
}

function chunksOf(bytes: Uint8Array): Chunks {
  const chunks: Chunks = new Map();
  for (let at = 0; at + 8 <= bytes.length;) {
    const name = textAt(bytes, at, 4);
    const length = viewOf(bytes).getUint32(at + 4, true);
    if (at + 8 + length > bytes.length) throw damaged("a chunk runs past its end");
    if (!chunks.has(name)) chunks.set(name, bytes.subarray(at + 8, at + 8 + length));
    at += 8 + length + length % 2;
  }
  return chunks;
}

function pictureOf(chunks: Chunks): RgbaImage {
  const lossless = chunks.get("VP8L");
  if (lossless) return decodeLossless(lossless);
  const lossy = chunks.get("VP8 ");
  if (!lossy) throw damaged("it holds no picture");
  const image = decodeLossy(lossy);
  const alpha = chunks.get("ALPH");
  if (alpha) applyAlpha(image, alpha);
  return image;
}

/** As in browsers, the canvas is clear around the frame, whatever background the file suggests. */
function firstFrameOf(chunks: Chunks): RgbaImage {
  const canvas = chunks.get("VP8X");
  if (!canvas) throw damaged("its animation has no size");
  const width = 1 + numberAt(canvas, 4);
  const height = 1 + numberAt(canvas, 7);
  requireImageSize(width, height);
  const frame = chunks.get("ANMF")!;
  const left = 2 * numberAt(frame, 0);
  const top = 2 * numberAt(frame, 3);
  const part = pictureOf(chunksOf(frame.subarray(FRAME_HEADER_LENGTH)));
  if (left + part.width > width || top + part.height > height) throw damaged("its first frame lies outside it");
  const data = new Uint8Array(4 * width * height);
  for (let y = 0; y < part.height; y++) {
    data.set(part.data.subarray(4 * y * part.width, 4 * (y + 1) * part.width), 4 * ((top + y) * width + left));
  }
  return { width, height, data };
}

/** Of three bytes. */
function numberAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16;
}
