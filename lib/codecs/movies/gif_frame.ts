/** One frame of a GIF: the rectangle that changed, in which pixels that did not change are left showing. */

import { GifWriter } from "omggif";
import { flattened } from "../../support/image.ts";
import { warn } from "../../support/warnings.ts";
import { changedBox, type FramePair } from "./changes.ts";
import { Ditherer } from "./dither.ts";

const LEAVE_IN_PLACE = 1;
/** A colour table, the frame's header and the ends of its blocks. */
const OVERHEAD = 1024;

export function encodeGifFrame(
  { pixels, before, width, colors, delay }: FramePair & { colors: Int32Array; delay: number },
): Uint8Array {
  const { left, top, right, bottom } = changedBox(pixels, before, width);
  const ditherer = new Ditherer(colors);
  const indices = new Uint8Array((right - left) * (bottom - top));
  const unchanged = colors.length;
  let alphas = -1;
  for (let y = top, to = 0; y < bottom; y++) {
    for (let x = left, at = y * width + left; x < right; x++, at++) {
      alphas &= pixels[at];
      indices[to++] = pixels[at] === before?.[at] ? unchanged : ditherer.indexAt(flattened(pixels[at]), x, y);
    }
  }
  if (alphas >>> 24 !== 255) warn("GIF has no partial transparency, so the picture is laid over black; .apng keeps it");

  const palette = Array.from({ length: 2 ** Math.ceil(Math.log2(colors.length + 1)) }, (_, i) => swapped(colors[i]));
  // A code is at most 12 bits, and stands for at least one pixel.
  const bytes = new Uint8Array(OVERHEAD + 2 * indices.length);
  const writer = new GifWriter(bytes, right, bottom);
  const start: number = writer.getOutputBufferPosition();
  const options = { palette, delay, disposal: LEAVE_IN_PLACE, transparent: before && unchanged };
  return bytes.slice(start, writer.addFrame(left, top, right - left, bottom - top, indices, options));
}

/** From a pixel's word to 0xRRGGBB. */
function swapped(word = 0): number {
  return (word & 255) << 16 | word & 0xff00 | word >> 16 & 255;
}
