/** Reads JPEG files through jpeg-js, after a walk over the segments that finds size, orientation and damage. */

import jpeg from "jpeg-js";
import { ShutterlineError } from "../../support/errors.ts";
import { requireImageSize, type RgbaImage } from "../../support/image.ts";
import { upright } from "./exif.ts";

const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;
const APP1 = 0xe1;
/** Baseline, extended and progressive; and the lossless and arithmetic kinds, which few programs write or read. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const RARE_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];

export function decodeJpeg(bytes: Uint8Array): RgbaImage {
  const exif = inspect(bytes);
  const { width, height, data } = jpeg.decode(bytes, {
    useTArray: true,
    maxResolutionInMP: Infinity,
    maxMemoryUsageInMB: Infinity,
  });
  return upright({ width, height, data }, exif);
}

/** Returns the EXIF data, if there is any. */
function inspect(bytes: Uint8Array): Uint8Array | undefined {
  const wordAt = (at: number): number => bytes[at] << 8 | bytes[at + 1];
  let exif: Uint8Array | undefined;
  for (let at = 2; at + 2 <= bytes.length;) {
    if (bytes[at] !== 0xff) throw new ShutterlineError(`the JPEG is damaged at byte ${at}`);
    while (bytes[at + 1] === 0xff) at++;
    const marker = bytes[at + 1];
    const content = at + 4;
    const end = at + 2 + wordAt(at + 2);
    if (marker === END_OF_IMAGE) return exif;
    if (end > bytes.length) break;
    if (RARE_FRAMES.includes(marker) || (FRAMES.includes(marker) && bytes[content] !== 8)) {
      throw new ShutterlineError(
        `the JPEG is lossless, arithmetic-coded or 12-bit (byte ${at}); save it as a plain one`,
      );
    }
    if (FRAMES.includes(marker)) requireImageSize(wordAt(content + 3), wordAt(content + 1));
    const isExif = marker === APP1 && String.fromCharCode(...bytes.subarray(content, content + 5)) === "Exif\0";
    if (isExif) exif ??= bytes.subarray(content + 6, end);
    at = marker === START_OF_SCAN ? endOfScan(bytes, end) : end;
  }
  throw new ShutterlineError(`the JPEG is cut short at byte ${bytes.length}`);
}

/** Within a scan, 0xff is followed only by 0 or by a restart marker. */
function endOfScan(bytes: Uint8Array, start: number): number {
  let at = bytes.indexOf(0xff, start);
  while (at >= 0 && (bytes[at + 1] === 0 || (bytes[at + 1] & 0xf8) === 0xd0)) at = bytes.indexOf(0xff, at + 2);
  return at < 0 ? bytes.length : at;
}
