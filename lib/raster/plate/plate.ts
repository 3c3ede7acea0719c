/** The plate: the pixels of a band that need no samples of their own, each drawn once for the whole exposure. */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import { TILE, TILE_SHIFT } from "../channels/tiles.ts";
import type { Target } from "../list/rasteriser.ts";
import type { Marker } from "../mark/marker.ts";
import { EMPTY } from "../mark/stacks.ts";
import type { Paints } from "../slices/paints.ts";
import { LoneEdges } from "./lone_edges.ts";
import { ALL_SAMPLES, FLAT_SIZE, PIXEL, StackColors } from "./stack_colors.ts";

export class Plate {
  readonly #colors: StackColors;
  readonly #edges: LoneEdges;
  /** A row of pixels on its way to the sums. */
  readonly #row: Int32Array;
  /** The stack, first column and end column of each run of a row. */
  readonly #runs: Int32Array;
  #top = 0;

  constructor(readonly marker: Marker) {
    this.#colors = new StackColors(marker);
    this.#edges = new LoneEdges(this.#colors);
    this.#row = new Int32Array(marker.width);
    this.#runs = new Int32Array(3 * marker.width);
  }

  /** Takes up the band that the marker has just marked. */
  begin(paints: Paints, channels: ChannelFormat, dither: boolean, top: number): void {
    this.#top = top;
    this.#colors.begin(paints, channels, dither);
    this.#edges.begin(top);
  }

  /** It may find that more pixels are unsettled, and marks them. */
  draw(bottom: number, target: Target): void {
    const runs = this.#runs;
    const colors = this.#colors;
    const { pixels, sums } = target;
    const { sampleCount } = colors.paints.exposure;
    for (let row = this.#top, origin = 0; row < bottom; row++, origin += this.marker.width) {
      const drawn = pixels ?? this.#row;
      const start = pixels ? origin : 0;
      const hasEdges = this.marker.hasEdges(row);
      for (let at = 0, stop = this.#findRuns(row); at < stop; at += 3) {
        const stack = runs[at];
        const first = runs[at + 1];
        const end = runs[at + 2];
        const shaded = colors.runsOf(stack);
        if (shaded) {
          shaded.draw(row, first, end, drawn, start);
          if (sums) colors.channels.addPixels(sums, origin + first << 2, sampleCount, drawn, first, end);
        } else if (sums) {
          addFlat(colors.flats.data, stack * FLAT_SIZE + ALL_SAMPLES, sums, origin + first, origin + end);
        } else fill(pixels, colors.flats.data[stack * FLAT_SIZE + PIXEL], origin + first, origin + end);
        if (hasEdges) this.#edges.correct(stack, row, first, end, drawn, start, target);
      }
    }
  }

  /** Visits the pixels that are to be dithered, within a tile at a time, for an engine that draws them itself. */
  forEachDithered(bottom: number, visit: (row: number, first: number, end: number) => void): void {
    const runs = this.#runs;
    for (let row = this.#top; row < bottom; row++) {
      for (let at = 0, stop = this.#findRuns(row); at < stop; at += 3) {
        const painters = this.#colors.paintersOf(runs[at]);
        const end = runs[at + 2];
        for (let x = runs[at + 1]; painters && x < end; x = (x | TILE - 1) + 1) {
          if (painters.inTile(x >> TILE_SHIFT, row >> TILE_SHIFT).dithered) {
            visit(row, x, Math.min(end, (x | TILE - 1) + 1));
          }
        }
      }
    }
  }

  /** Fills `#runs`, and returns how far. */
  #findRuns(row: number): number {
    const { unsettled, wanted, words, stacks: { starts, atStart } } = this.marker;
    const runs = this.#runs;
    let stack = EMPTY;
    let isOpen = false;
    let carry = 0;
    let to = 0;
    for (let word = 0, at = (row - this.#top) * words; word < words; word++, at++) {
      const settled = wanted[word] & ~unsettled[at];
      const own = starts[at];
      for (let rest = own | (settled ^ (settled << 1 | carry)); rest !== 0; rest = withoutLowestBit(rest)) {
        const bit = lowestBit(rest);
        const x = word << 5 | bit;
        if (isOpen) runs[to - 1] = x;
        if ((own >>> bit & 1) !== 0) stack = atStart[at << 5 | bit];
        isOpen = (settled >>> bit & 1) !== 0;
        if (!isOpen) continue;
        runs[to] = stack;
        runs[to + 1] = x;
        to += 3;
      }
      carry = settled >>> 31;
    }
    return to;
  }
}

function fill(pixels: Int32Array, pixel: number, start: number, end: number): void {
  if (end - start > 48) pixels.fill(pixel, start, end);
  else for (let at = start; at < end; at++) pixels[at] = pixel;
}

function addFlat(values: Int32Array, from: number, sums: Int32Array, start: number, end: number): void {
  const r = values[from];
  const g = values[from + 1];
  const b = values[from + 2];
  const a = values[from + 3];
  if ((r | g | b | a) === 0) return;
  for (let at = start << 2; at < end << 2; at += 4) {
    sums[at] += r;
    sums[at | 1] += g;
    sums[at | 2] += b;
    sums[at | 3] += a;
  }
}
