/** Animated PNG: lossless, with alpha, looping for ever. Each frame replaces the rectangle that changed. */

import { concatBytes } from "../../support/image.ts";
import { fractionOf } from "../../support/numbers.ts";
import { bigEndian, type Chunk, END, piecesOf, SIGNATURE } from "../images/png_chunks.ts";
import { openingChunks } from "../images/png_writer.ts";
import type { MovieFormat } from "./movie.ts";
import { openPatchWriter } from "./patch_writer.ts";

const FOR_EVER = 0;
const LEAVE_IN_PLACE = 0;
const REPLACE = 0;

const wordsOf = (...values: number[]): Uint8Array => concatBytes(values.map(bigEndian));
const bytesOf = (...chunks: Chunk[]): Uint8Array => concatBytes(chunks.flatMap(piecesOf));

export const apng: MovieFormat = {
  open(spec) {
    const { width, height, opaque, frameCount, fps, offload } = spec;
    const [frames, seconds] = fractionOf(fps, 0xffff);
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
