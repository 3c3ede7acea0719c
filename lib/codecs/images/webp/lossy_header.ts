/** The header of a VP8 key frame (RFC 6386, section 9). */

import { requireImageSize } from "../../../support/image.ts";
import { clamp } from "../../../support/numbers.ts";
import { textAt, viewOf } from "../bytes.ts";
import { BoolReader } from "./bool_reader.ts";
import { damaged } from "./errors.ts";
import { AC_STEPS, DC_STEPS, TOKEN_PROBABILITIES, TOKEN_UPDATE_PROBABILITIES } from "./tables.ts";

/** The quantiser's steps for the first coefficient of a block, and for the rest. */
export type Steps = readonly [dc: number, ac: number];

/** Each macroblock belongs to one of four segments. */
export interface Segment {
  readonly luma: Steps;
  /** For the block that holds the first coefficients of all 16 luma blocks. */
  readonly lumaDc: Steps;
  readonly chroma: Steps;
  /** The loop filter's level for a macroblock that is predicted whole, and for one that is split. */
  readonly filterLevels: readonly [whole: number, split: number];
}

export interface LossyHeader {
  readonly width: number;
  readonly height: number;
  /** Reads each macroblock's modes. */
  readonly modes: BoolReader;
  /** Read the coefficients; rows of macroblocks use them in turn. */
  readonly partitions: readonly BoolReader[];
  readonly segments: readonly Segment[];
  readonly segmentProbabilities: readonly number[] | undefined;
  readonly tokenProbabilities: Uint8Array;
  readonly skipProbability: number | undefined;
  readonly isFilterSimple: boolean;
  readonly sharpness: number;
}

const START_LENGTH = 10;

export function readLossyHeader(bytes: Uint8Array): LossyHeader {
  if (bytes.length < START_LENGTH || bytes[0] & 1 || textAt(bytes, 3, 3) !== "\x9d\x01\x2a") {
    throw damaged("its picture has no valid header");
  }
  const view = viewOf(bytes);
  const width = view.getUint16(6, true) & 0x3fff;
  const height = view.getUint16(8, true) & 0x3fff;
  requireImageSize(width, height);
  const modesEnd = START_LENGTH + (view.getUint32(0, true) >> 5 & 0x7ffff);
  const modes = new BoolReader(bytes.subarray(START_LENGTH, modesEnd));
  // The colour space, of which there is one, and a promise that no value needs clamping.
  modes.unsigned(2);

  const isSegmented = modes.flag();
  const hasMap = isSegmented && modes.flag();
  const hasValues = isSegmented && modes.flag();
  const areAbsolute = hasValues && modes.flag();
  const [quantizers, levels] = [7, 6].map((length) => hasValues ? modes.optionals(4, length) : [0, 0, 0, 0]);
  const segmentProbabilities = hasMap ? [0, 1, 2].map(() => modes.flag() ? modes.unsigned(8) : 255) : undefined;

  const isFilterSimple = modes.flag();
  const baseLevel = modes.unsigned(6);
  const sharpness = modes.unsigned(3);
  // Four changes of level by kind of frame, and four by mode. A key frame uses the first of each.
  const [forAll = 0, , , , forSplit = 0] = modes.flag() && modes.flag() ? modes.optionals(8, 6) : [];
  const partitions = partitionsOf(bytes.subarray(modesEnd), 1 << modes.unsigned(2));
  const baseQuantizer = modes.unsigned(7);
  const changes = modes.optionals(5, 4);
  const segments = quantizers.map((quantizer, i): Segment => {
    const level = levels[i] + (areAbsolute ? 0 : baseLevel) + forAll;
    return {
      ...stepsOf(quantizer + (areAbsolute ? 0 : baseQuantizer), changes),
      filterLevels: baseLevel === 0 ? [0, 0] : [clamp(level, 0, 63), clamp(level + forSplit, 0, 63)],
    };
  });

  // Whether later frames keep the probabilities.
  modes.flag();
  const tokenProbabilities = TOKEN_PROBABILITIES
    .map((usual, i) => modes.bit(TOKEN_UPDATE_PROBABILITIES[i]) === 1 ? modes.unsigned(8) : usual);
  const skipProbability = modes.flag() ? modes.unsigned(8) : undefined;
  const probabilities = { segmentProbabilities, tokenProbabilities, skipProbability };
  return { width, height, modes, partitions, segments, isFilterSimple, sharpness, ...probabilities };
}

/** The lengths of all but the last come first, in three bytes each. */
function partitionsOf(bytes: Uint8Array, count: number): BoolReader[] {
  let at = 3 * (count - 1);
  return Array.from({ length: count }, (_, i) => {
    const length = i + 1 < count ? bytes[3 * i] | bytes[3 * i + 1] << 8 | bytes[3 * i + 2] << 16 : bytes.length;
    return new BoolReader(bytes.subarray(at, at += length));
  });
}

function stepsOf(quantizer: number, changes: readonly number[]): Omit<Segment, "filterLevels"> {
  const dc = (change: number): number => DC_STEPS[clamp(quantizer + change, 0, 127)];
  const ac = (change: number): number => AC_STEPS[clamp(quantizer + change, 0, 127)];
  return {
    luma: [dc(changes[0]), ac(0)],
    lumaDc: [2 * dc(changes[1]), Math.max(8, Math.floor(ac(changes[2]) * 155 / 100))],
    chroma: [Math.min(132, dc(changes[3])), ac(changes[4])],
  };
}
