/** Decodes a lossy WebP, which is one key frame of VP8 video (RFC 6386). */

import type { RgbaImage } from "../../../support/image.ts";
import { clampToByte, release } from "../bytes.ts";
import { type Plane, rowReader } from "../planes.ts";
import { LoopFilter } from "./loop_filter.ts";
import { type LossyHeader, readLossyHeader } from "./lossy_header.ts";
import { HORIZONTAL, MEAN, predictBlock, predictSquare, TRUE_MOTION, VERTICAL } from "./prediction.ts";
import { FIRST_CHROMA_BLOCK, Residue } from "./residue.ts";
import { BLOCK_MODE_PROBABILITIES } from "./tables.ts";

/** The mode of a macroblock whose 16 luma blocks each have their own. */
const SPLIT = 4;

const SEGMENT_TREE = [1, 2, 0, -1, -2, -3];
const LUMA_TREE = [-SPLIT, 1, 2, 3, MEAN, -VERTICAL, -HORIZONTAL, -TRUE_MOTION];
const LUMA_PROBABILITIES = [145, 156, 163, 128];
const CHROMA_TREE = [MEAN, 1, -VERTICAL, 2, -HORIZONTAL, -TRUE_MOTION];
const CHROMA_PROBABILITIES = [142, 114, 183];
const BLOCK_TREE = [MEAN, 1, -TRUE_MOTION, 2, -VERTICAL, 3, 4, 6, -HORIZONTAL, 5, -4, -5, -6, 7, -7, 8, -8, -9];

/** A plane has a row above it, a column to its left and four to its right, which prediction reads. */
interface BorderedPlane extends Plane {
  /** Where the first sample is in `samples`. */
  readonly origin: number;
  /** The side of a macroblock. */
  readonly size: number;
}

export function decodeLossy(bytes: Uint8Array): RgbaImage {
  return rgbaOf(new KeyFrame(readLossyHeader(bytes)).decode());
}

class KeyFrame {
  readonly #columns: number;
  readonly #rows: number;
  readonly #planes: BorderedPlane[];
  readonly #residue: Residue;
  /** The mode of the latest luma block in each column, and in each row of this macroblock. */
  readonly #modesAbove: Uint8Array;
  readonly #modesLeft = new Uint8Array(4);
  /** For each macroblock. Prediction reads unfiltered samples, so the filter waits for the end. */
  readonly #filterLevels: Uint8Array;
  readonly #hasInnerEdges: Uint8Array;

  constructor(readonly header: LossyHeader) {
    this.#columns = Math.ceil(header.width / 16);
    this.#rows = Math.ceil(header.height / 16);
    this.#planes = [16, 8, 8].map((size) => this.#newPlane(size));
    this.#residue = new Residue(header.tokenProbabilities, this.#columns);
    this.#modesAbove = new Uint8Array(4 * this.#columns);
    this.#filterLevels = new Uint8Array(this.#columns * this.#rows);
    this.#hasInnerEdges = new Uint8Array(this.#columns * this.#rows);
  }

  /** Luma and the two chromas. */
  decode(): Plane[] {
    const { modes, partitions, isFilterSimple } = this.header;
    for (let row = 0; row < this.#rows; row++) {
      this.#modesLeft.fill(MEAN);
      for (let column = 0; column < this.#columns; column++) this.#readMacroblock(column, row);
      for (const reader of [modes, ...partitions]) reader.requireRealBits();
      // The last macroblock of the next row looks above and to its right.
      const { samples, origin, stride } = this.#planes[0];
      const end = origin + (16 * row + 15) * stride + 16 * this.#columns;
      samples.fill(samples[end - 1], end, end + 4);
    }
    const planes = this.#planes.map((plane) => ({ ...plane, samples: plane.samples.subarray(plane.origin) }));
    for (const plane of planes.slice(0, isFilterSimple ? 1 : 3)) this.#filter(plane, plane.size);
    return planes;
  }

  #newPlane(size: number): BorderedPlane {
    const stride = 1 + size * this.#columns + 4;
    const samples = new Uint8Array(stride * (1 + size * this.#rows)).fill(129).fill(127, 0, stride);
    const width = Math.ceil(this.header.width * size / 16);
    const height = Math.ceil(this.header.height * size / 16);
    return { samples, stride, width, height, origin: stride + 1, size };
  }

  #readMacroblock(column: number, row: number): void {
    const { modes, partitions, segments, segmentProbabilities, skipProbability } = this.header;
    const segment = segments[segmentProbabilities ? modes.leaf(SEGMENT_TREE, segmentProbabilities) : 0];
    const isSkipped = skipProbability !== undefined && modes.bit(skipProbability) === 1;
    const lumaMode = modes.leaf(LUMA_TREE, LUMA_PROBABILITIES);
    const isSplit = lumaMode === SPLIT;
    const tokens = isSkipped ? undefined : partitions[row % partitions.length];
    const hasResidue = this.#residue.read(tokens, column, segment, isSplit);
    if (isSplit) this.#drawSplit(column, row);
    else {
      this.#modesAbove.fill(lumaMode, 4 * column, 4 * column + 4);
      this.#modesLeft.fill(lumaMode);
      this.#drawWhole(this.#planes[0], column, row, lumaMode, 0);
    }
    const chromaMode = modes.leaf(CHROMA_TREE, CHROMA_PROBABILITIES);
    this.#drawWhole(this.#planes[1], column, row, chromaMode, FIRST_CHROMA_BLOCK);
    this.#drawWhole(this.#planes[2], column, row, chromaMode, FIRST_CHROMA_BLOCK + 4);
    this.#filterLevels[row * this.#columns + column] = segment.filterLevels[isSplit ? 1 : 0];
    this.#hasInnerEdges[row * this.#columns + column] = Number(isSplit || hasResidue);
  }

  #drawWhole(
    { samples, stride, origin, size }: BorderedPlane,
    column: number,
    row: number,
    mode: number,
    block: number,
  ) {
    const at = origin + size * (row * stride + column);
    predictSquare(samples, at, stride, size, mode, column > 0, row > 0);
    for (let y = 0; y < size; y += 4) {
      for (let x = 0; x < size; x += 4) this.#residue.addTo(samples, at + y * stride + x, stride, block++);
    }
  }

  #drawSplit(column: number, row: number): void {
    const { samples, stride, origin } = this.#planes[0];
    const corner = origin + 16 * (row * stride + column);
    for (let y = 0; y < 4; y++) {
      for (let x = 0; x < 4; x++) {
        const context = 10 * this.#modesAbove[4 * column + x] + this.#modesLeft[y];
        const mode = this.header.modes.leaf(BLOCK_TREE, BLOCK_MODE_PROBABILITIES, 9 * context);
        this.#modesAbove[4 * column + x] = this.#modesLeft[y] = mode;
        const at = corner + 4 * (y * stride + x);
        // What is to the right of the macroblock has yet to be drawn, so its last blocks all look above that.
        predictBlock(samples, at, stride, mode, x === 3 ? corner - stride + 16 : at - stride + 4);
        this.#residue.addTo(samples, at, stride, 4 * y + x);
      }
    }
  }

  #filter(plane: Plane, size: number): void {
    const { sharpness, isFilterSimple } = this.header;
    const filters = Array.from({ length: 64 }, (_, level) => new LoopFilter(plane, level, sharpness, isFilterSimple));
    this.#filterLevels.forEach((level, i) => {
      if (level === 0) return;
      filters[level].apply(i % this.#columns, Math.floor(i / this.#columns), size, this.#hasInnerEdges[i] === 1);
    });
  }
}

/** By BT.601 with luma from 16 to 235, rounded as libwebp rounds it. The planes are used up. */
function rgbaOf(planes: readonly Plane[]): RgbaImage {
  const { width, height } = planes[0];
  const readers = planes.map((plane, i) => {
    const scale = i === 0 ? 1 : 2;
    return rowReader(plane, { width, height, scaleX: scale, scaleY: scale, alternates: false });
  });
  const data = new Uint8Array(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    const [luma, blues, reds] = readers.map((read) => read(y));
    for (let x = 0; x < width; x++, at += 4) {
      const level = luma[x] * 19_077 >> 8;
      data[at] = clampToByte(level + (reds[x] * 26_149 >> 8) - 14_234 >> 6);
      data[at + 1] = clampToByte(level - (blues[x] * 6419 >> 8) - (reds[x] * 13_320 >> 8) + 8708 >> 6);
      data[at + 2] = clampToByte(level + (blues[x] * 33_050 >> 8) - 17_685 >> 6);
      data[at + 3] = 255;
    }
  }
  for (const { samples } of planes) release(samples);
  return { width, height, data };
}
