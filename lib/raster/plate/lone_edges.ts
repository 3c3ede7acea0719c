/**
 * Pixels in which only one shape has an edge, as most do. Their samples have just two colours: that of their stack with
 * the shape, and that without. So counting them is enough.
 */

import { lowestBit, SAMPLES_PER_PASS, withoutLowestBit } from "../../support/bits.ts";
import { GrowableInts } from "../../support/growable.ts";
import { TILE_SHIFT } from "../channels/tiles.ts";
import { EXPOSURE_PASSES } from "../list/exposure.ts";
import type { Target } from "../list/rasteriser.ts";
import type { ShadedRuns } from "./shaded_runs.ts";
import { ALL_SAMPLES, FLAT_SIZE, ONE_SAMPLE, type StackColors } from "./stack_colors.ts";

/** What one sample adds to the sums, without the shape and with it; then what all add. */
const WITHOUT = 0;
const WITH = 4;
const TOTAL = 8;

// Fields of a stack and a shape: the stack that they make and, if both are plain, the pixel for each count, or 0.
const JOINED = 0;
const PIXELS = 1;
const PAIR_SIZE = PIXELS + EXPOSURE_PASSES * SAMPLES_PER_PASS;

const values = new Int32Array(12);

export class LoneEdges {
  readonly #pairs = new GrowableInts();
  readonly #pairsByKey = new Map<number, number>();
  // The latest stack, shape and tile, and what was found out about them.
  #stack = -1;
  #shape = -1;
  #tile = -1;
  #pair = 0;
  #joined = 0;
  #uniform = false;
  #isPlain = false;
  #without: ShadedRuns | undefined;
  #with: ShadedRuns | undefined;
  #top = 0;

  constructor(readonly colors: StackColors) {}

  begin(top: number): void {
    this.#top = top;
    this.#pairs.length = 0;
    this.#pairsByKey.clear();
    this.#stack = -1;
  }

  /**
   * Corrects those pixels of a run that has just been drawn without the shapes. If its stack is shaded, column x of it
   * is `drawn[origin + x]`. A pixel whose colours change too much for this is marked as unsettled.
   */
  correct(
    stack: number,
    row: number,
    first: number,
    end: number,
    drawn: Int32Array,
    origin: number,
    target: Target,
  ): void {
    const { marker, channels, paints } = this.colors;
    const { edged, edgeShapes, edgeCounts } = marker;
    const { pixels, sums } = target;
    const start = (row - this.#top) * marker.words;
    const to = (row - this.#top) * marker.width;
    const last = end - 1 >> 5;
    const total = paints.exposure.sampleCount;
    for (let word = first >> 5, mask = -1 << (first & 31); word <= last; word++, mask = -1) {
      let rest = edged[start + word] & mask;
      if (word === last) rest &= -1 >>> 31 - (end - 1 & 31);
      for (; rest !== 0; rest = withoutLowestBit(rest)) {
        const x = word << 5 | lowestBit(rest);
        const bit = (start << 5) + x;
        const shape = edgeShapes[bit];
        const covered = edgeCounts[bit];
        if (stack !== this.#stack || shape !== this.#shape) this.#takeUp(stack, shape);
        const known = this.#pair + PIXELS + covered;
        if (pixels && this.#pairs.data[known] !== 0) {
          pixels[to + x] = this.#pairs.data[known];
          continue;
        }
        if (word !== this.#tile && !this.#isPlain) this.#enterTile(word);
        if (this.#without) channels.valuesOf(drawn[origin + x], values, WITHOUT);
        if (!this.#uniform) {
          marker.unsettled[start + word] |= 1 << x;
          if (sums) this.#takeBack(sums, to + x << 2);
          continue;
        }
        if (this.#with) channels.valuesOf(this.#with.pixelAt(row, x), values, WITH);
        if (sums) {
          for (let i = 0; i < 4; i++) {
            sums[to + x << 2 | i] += Math.imul(covered, values[WITH + i] - values[WITHOUT + i]);
          }
          continue;
        }
        const bare = total - covered;
        values[TOTAL] = Math.imul(covered, values[WITH]) + Math.imul(bare, values[WITHOUT]);
        values[TOTAL + 1] = Math.imul(covered, values[WITH + 1]) + Math.imul(bare, values[WITHOUT + 1]);
        values[TOTAL + 2] = Math.imul(covered, values[WITH + 2]) + Math.imul(bare, values[WITHOUT + 2]);
        values[TOTAL + 3] = Math.imul(covered, values[WITH + 3]) + Math.imul(bare, values[WITHOUT + 3]);
        pixels[to + x] = channels.pixelOf(values, TOTAL, total);
        if (this.#isPlain) this.#pairs.data[known] = pixels[to + x];
      }
    }
  }

  #takeUp(stack: number, shape: number): void {
    const { colors } = this;
    const pair = this.#pair = this.#pairOf(stack, shape);
    const joined = this.#joined = this.#pairs.data[pair + JOINED];
    this.#stack = stack;
    this.#shape = shape;
    this.#tile = -1;
    this.#without = colors.runsOf(stack);
    this.#with = colors.runsOf(joined);
    this.#uniform = this.#isPlain = !colors.paintersOf(stack) && !colors.paintersOf(joined);
    const fields = colors.flats.data;
    for (let i = 0; i < 4; i++) {
      values[WITHOUT + i] = fields[stack * FLAT_SIZE + ONE_SAMPLE + i];
      values[WITH + i] = fields[joined * FLAT_SIZE + ONE_SAMPLE + i];
    }
  }

  #pairOf(stack: number, shape: number): number {
    const key = stack * this.colors.paints.exposure.itemCount + shape;
    let pair = this.#pairsByKey.get(key);
    if (pair !== undefined) return pair;
    this.#pairsByKey.set(key, pair = this.#pairs.claim(PAIR_SIZE));
    this.#pairs.data.fill(0, pair, pair + PAIR_SIZE)[pair + JOINED] = this.colors.with(stack, shape);
    return pair;
  }

  #enterTile(tile: number): void {
    const { colors } = this;
    const band = this.#top >> TILE_SHIFT;
    this.#tile = tile;
    this.#uniform = colors.paintersOf(this.#stack)?.inTile(tile, band).uniform !== false &&
      colors.paintersOf(this.#joined)?.inTile(tile, band).uniform !== false;
  }

  #takeBack(sums: Int32Array, at: number): void {
    const { flats, paints } = this.colors;
    const flat = this.#stack * FLAT_SIZE + ALL_SAMPLES;
    for (let i = 0; i < 4; i++) {
      sums[at + i] -= this.#without ? paints.exposure.sampleCount * values[WITHOUT + i] : flats.data[flat + i];
    }
  }
}
