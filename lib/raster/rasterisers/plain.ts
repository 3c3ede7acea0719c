/** A rasteriser made of an engine that samples every pixel: the reference or the area engine. */

import type { ChannelFormat } from "../channels/channels.ts";
import { BAND_ROWS, forEachChosenRange, type Size, TILE } from "../channels/tiles.ts";
import type { Engine } from "../list/engine.ts";
import type { Exposure } from "../list/exposure.ts";
import type { DrawOptions, Rasteriser, Target } from "../list/rasteriser.ts";
import { PixelRun, storeBetween } from "../plate/quantise.ts";
import { FastRasteriser } from "./fast.ts";

export class PlainRasteriser implements Rasteriser {
  readonly bandRows: number;
  readonly #sums: Int32Array;
  /** Finds what is to be dithered. */
  #fast: FastRasteriser | undefined;

  constructor(readonly engine: Engine, readonly size: Size) {
    this.bandRows = engine.bandRows >= size.height ? size.height : engine.bandRows - engine.bandRows % BAND_ROWS;
    this.#sums = new Int32Array(4 * size.width * this.bandRows);
  }

  prepare(exposure: Exposure, options: DrawOptions): (top: number, bottom: number, target: Target) => void {
    const painters = exposure.lists.map((list) => this.engine.prepare(list));
    const { channels, chosen } = options;
    const { width } = this.size;
    const { sampleCount } = exposure;
    const own = this.#sums;
    const findDithered = options.dither &&
      (this.#fast ??= new FastRasteriser(this.size)).prepareDither(exposure, options);
    return (top, bottom, { pixels, sums }) => {
      const ranges: [number, number][] = [];
      forEachChosenRange(chosen, width, top, bottom, (start, end) => ranges.push([start, end]));
      if (ranges.length === 0) return;
      own.fill(0);
      for (const paint of painters) paint({ top, bottom, sums: own, channels });
      for (let band = top; findDithered && band < bottom; band += BAND_ROWS) {
        findDithered(band, Math.min(bottom, band + BAND_ROWS), (row, first, end) => {
          dither(own.subarray(4 * ((row - top) * width + first)), sampleCount, channels, row, first, end);
        });
      }
      for (const [start, end] of ranges) {
        if (pixels) channels.resolve(own.subarray(4 * start), sampleCount, pixels.subarray(start, end));
        else for (let at = 4 * start; at < 4 * end; at++) sums[at] += own[at];
      }
    };
  }
}

const colors = new Float64Array(4 * TILE);
const run = new PixelRun();
run.pixels = new Int32Array(TILE);

/** Replaces the sums of a run within one tile by those of its dithered pixels. */
function dither(
  sums: Int32Array,
  count: number,
  channels: ChannelFormat,
  row: number,
  first: number,
  end: number,
): void {
  for (let at = 0; at < 4 * (end - first); at += 4) channels.averageTo(sums, at, count, colors);
  storeBetween(colors, 0, Object.assign(run, { origin: -first, first, end, row, dithered: true }));
  channels.addPixels(sums.fill(0, 0, 4 * (end - first)), 0, count, run.pixels, 0, end - first);
}
