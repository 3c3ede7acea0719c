/** What a VP8 macroblock adds to its prediction: its coefficients, and their transforms (RFC 6386, 13 and 14). */

import { clampToByte } from "../bytes.ts";
import type { BoolReader } from "./bool_reader.ts";
import type { Segment, Steps } from "./lossy_header.ts";

/** The kinds of block, each with its own probabilities. */
const LUMA_AFTER_DC = 0;
const LUMA_DC = 1;
const CHROMA = 2;
const LUMA = 3;

/** A macroblock has 16 blocks of luma, 4 of each chroma, and perhaps one of the luma blocks' first coefficients. */
export const FIRST_CHROMA_BLOCK = 16;
const DC_BLOCK = 24;
/** Along a macroblock's side lie 4 blocks of luma, 2 of each chroma, and that last one. */
const SIDE = 9;
const DC_PLACE = 8;

const ZIGZAG = [0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15];
const BANDS = [0, 1, 2, 3, 6, 4, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7, 0];
/** For magnitudes from 2: the leaves are 2, 3, 4 and then six ranges, whose extra bits have fixed probabilities. */
const MAGNITUDE_TREE = [1, 3, 0, 2, -1, -2, 4, 5, -3, -4, 6, 7, -5, -6, -7, -8];
const LEAST_MAGNITUDES = [2, 3, 4, 5, 7, 11, 19, 35, 67];
const EXTRA_BITS = [
  [],
  [],
  [],
  [159],
  [165, 145],
  [173, 148, 140],
  [176, 155, 140, 135],
  [180, 157, 141, 134, 130],
  [254, 254, 243, 230, 196, 177, 153, 140, 133, 130, 129],
];

export class Residue {
  readonly #coefficients = new Int32Array(16 * (DC_BLOCK + 1));
  /** Whether the latest block in each column, and in each row of this macroblock, had coefficients. */
  readonly #above: Uint8Array;
  readonly #left = new Uint8Array(SIDE);
  #column = 0;
  #isEmpty = true;

  constructor(readonly probabilities: Uint8Array, columns: number) {
    this.#above = new Uint8Array(SIDE * columns);
  }

  /** Reads a macroblock, and says whether it has any coefficient. One that is skipped has no reader. */
  read(reader: BoolReader | undefined, column: number, segment: Segment, isSplit: boolean): boolean {
    if (column === 0) this.#left.fill(0);
    this.#column = column;
    this.#isEmpty = true;
    this.#coefficients.fill(0);
    if (!isSplit) {
      this.#readSquare(reader, LUMA_DC, segment.lumaDc, DC_BLOCK, DC_PLACE, 1);
      spreadDc(this.#coefficients);
    }
    this.#readSquare(reader, isSplit ? LUMA : LUMA_AFTER_DC, segment.luma, 0, 0, 4);
    this.#readSquare(reader, CHROMA, segment.chroma, FIRST_CHROMA_BLOCK, 4, 2);
    this.#readSquare(reader, CHROMA, segment.chroma, FIRST_CHROMA_BLOCK + 4, 6, 2);
    return !this.#isEmpty;
  }

  /** Adds a block to the 4 × 4 samples from `at`. */
  addTo(samples: Uint8Array, at: number, stride: number, block: number): void {
    const values = this.#coefficients;
    const start = 16 * block;
    let any = 0;
    for (let i = start; i < start + 16; i++) any |= values[i];
    if (any === 0) return;
    for (let x = 0; x < 4; x++) inverseDct(values, start + x, 4);
    for (let y = 0, from = start; y < 4; y++, from += 4, at += stride) {
      inverseDct(values, from, 1);
      for (let x = 0; x < 4; x++) samples[at + x] = clampToByte(samples[at + x] + (values[from + x] + 4 >> 3));
    }
  }

  /** The `size` × `size` blocks from number `block`, whose place along the macroblock's side is `place`. */
  #readSquare(reader: BoolReader | undefined, kind: number, steps: Steps, block: number, place: number, size: number) {
    const above = SIDE * this.#column + place;
    for (let y = 0; y < size; y++) {
      for (let x = 0; x < size; x++, block++) {
        const context = this.#above[above + x] + this.#left[place + y];
        const isFilled = reader !== undefined && this.#readBlock(reader, kind, steps, context, 16 * block);
        this.#above[above + x] = this.#left[place + y] = Number(isFilled);
        if (isFilled) this.#isEmpty = false;
      }
    }
  }

  /** After the first coefficient, the context is the size of the one before: 0, 1 or more. */
  #readBlock(reader: BoolReader, kind: number, steps: Steps, context: number, start: number): boolean {
    const { probabilities } = this;
    const first = kind === LUMA_AFTER_DC ? 1 : 0;
    for (let i = first; i < 16; i++) {
      const at = 11 * (3 * (8 * kind + BANDS[i]) + context);
      const mayEnd = i === first || context > 0;
      if (mayEnd && reader.bit(probabilities[at]) === 0) return i > first;
      context = reader.bit(probabilities[at + 1]) === 0 ? 0 : 1 + reader.bit(probabilities[at + 2]);
      if (context === 0) continue;
      const magnitude = context === 1 ? 1 : readMagnitude(reader, probabilities, at + 3);
      this.#coefficients[start + ZIGZAG[i]] = (reader.flag() ? -magnitude : magnitude) * steps[i === 0 ? 0 : 1];
    }
    return true;
  }
}

function readMagnitude(reader: BoolReader, probabilities: Uint8Array, at: number): number {
  const range = reader.leaf(MAGNITUDE_TREE, probabilities, at);
  let extra = 0;
  for (const probability of EXTRA_BITS[range]) extra = 2 * extra + reader.bit(probability);
  return LEAST_MAGNITUDES[range] + extra;
}

/** Gives each luma block its first coefficient, by the inverse Walsh-Hadamard transform of the last block. */
function spreadDc(values: Int32Array): void {
  const start = 16 * DC_BLOCK;
  for (let x = 0; x < 4; x++) inverseWalsh(values, start + x, 4);
  for (let y = 0; y < 4; y++) inverseWalsh(values, start + 4 * y, 1);
  for (let block = 0; block < 16; block++) values[16 * block] = values[start + block] + 3 >> 3;
}

function inverseWalsh(values: Int32Array, at: number, step: number): void {
  const outerSum = values[at] + values[at + 3 * step];
  const outerGap = values[at] - values[at + 3 * step];
  const innerSum = values[at + step] + values[at + 2 * step];
  const innerGap = values[at + step] - values[at + 2 * step];
  values[at] = outerSum + innerSum;
  values[at + step] = outerGap + innerGap;
  values[at + 2 * step] = outerSum - innerSum;
  values[at + 3 * step] = outerGap - innerGap;
}

/** The factors are √2 cos(π/8) − 1 and √2 sin(π/8), times 2¹⁶. */
function inverseDct(values: Int32Array, at: number, step: number): void {
  const x1 = values[at + step];
  const x3 = values[at + 3 * step];
  const even0 = values[at] + values[at + 2 * step];
  const even1 = values[at] - values[at + 2 * step];
  const odd0 = x1 + (x1 * 20_091 >> 16) + (x3 * 35_468 >> 16);
  const odd1 = (x1 * 35_468 >> 16) - x3 - (x3 * 20_091 >> 16);
  values[at] = even0 + odd0;
  values[at + step] = even1 + odd1;
  values[at + 2 * step] = even1 - odd1;
  values[at + 3 * step] = even0 - odd0;
}
