/** Animated PNG: lossless, with alpha, looping for ever. Each frame replaces the rectangle that changed. */

import { concatBytes } from "../../support/image.ts";
import { fractionOf } from "../../support/numbers.ts";
import { deflatePixels, openingChunks } from "../images/png_writer.ts";
import { bigEndian, type Chunk, END, piecesOf, SIGNATURE } from "../images/png_chunks.ts";
import { changedBox } from "./changes.ts";
import type { MovieFormat } from "./movie.ts";
import { type FramePair, openPatchWriter } from "./patch_writer.ts";

const FOR_EVER = 0, LEAVE_IN_PLACE = 0, REPLACE = 0;
/** A film is kept and sent about, so it is worth more squeezing than a frame on its way to an editor. */
const DEFLATE_LEVEL = 6;

const wordsOf = (...values: number[]): Uint8Array => concatBytes(values.map(bigEndian));
const bytesOf = (...chunks: Chunk[]): Uint8Array => concatBytes(chunks.flatMap(piecesOf));

export const apng: MovieFormat = {
  open(spec) {
    const { width, height, opaque, frameCount, fps, offload } = spec, [frames, seconds] = fractionOf(fps, 0xffff);
    const opening = bytesOf(...openingChunks(width, height, opaque), ["acTL", wordsOf(frameCount, FOR_EVER)]);
    return openPatchWriter(spec, {
      opening: concatBytes([SIGNATURE, opening]),
      async encode(pair, index) {
        const { place, data } = await offload("deflatePatch", { ...pair, opaque });
        // Control and data chunks share one count, in which the first frame's data takes no place.
        const control = wordsOf(Math.max(0, 2 * index - 1), ...place, seconds << 16 | frames);
        return bytesOf(
          ["fcTL", concatBytes([control, Uint8Array.of(LEAVE_IN_PLACE, REPLACE)])],
          index === 0 ? ["IDAT", data] : ["fdAT", concatBytes([bigEndian(2 * index), data])],
        );
      },
      closing: bytesOf(END),
    });
  },
};

export function deflatePatch(
  { pixels, before, width: stride, opaque }: FramePair & { opaque: boolean },
): { place: [width: number, height: number, left: number, top: number]; data: Uint8Array } {
  const { left, top, right, bottom } = changedBox(pixels, before, stride), width = right - left, height = bottom - top;
  const patch = new Int32Array(width * height);
  for (let y = top; y < bottom; y++) {
    patch.set(pixels.subarray(y * stride + left, y * stride + right), (y - top) * width);
  }
  const data = deflatePixels({ width, height, data: new Uint8Array(patch.buffer) }, opaque, DEFLATE_LEVEL);
  // zlib's result may be a view of a much larger buffer, all of which would be copied to the other thread.
  return { place: [width, height, left, top], data: new Uint8Array(data) };
}
