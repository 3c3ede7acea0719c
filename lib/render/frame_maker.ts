/** Makes frames: hands a frame's passes to the pool, and has the shards merged into pixels. */

import { BAND_ROWS } from "../raster/engine.ts";
import { copyOf, type DisplayList } from "../raster/display_list.ts";
import { passCount } from "../sampling/pattern.ts";
import { type RgbaImage, wordsOf } from "../support/image.ts";
import { Spares } from "../support/spares.ts";
import type { DrawJob, Passes, Rows } from "./jobs.ts";
import type { Shot } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { cutRows, type Schedule } from "./schedule.ts";

/** What a job is to draw: the passes for the worker to evaluate, or lists that were evaluated here. */
export type ContentSource = (shot: Shot, time: number, passes: readonly number[]) => Passes | DisplayList[];

export interface Drawing {
  readonly shot: Shot;
  readonly schedule: Schedule;
  readonly time: number;
  /** To be filled with each pass's band hashes. */
  readonly hashes?: Int32Array[];
  /** 1 for each band that need not be drawn. */
  readonly kept?: Uint8Array;
}

export class FrameMaker {
  readonly #pixels = new Spares();
  readonly #channels = new Spares();

  constructor(
    readonly pool: Pool,
    readonly contentOf: ContentSource,
    /** Told what share of a frame each finished batch was. */
    readonly onAdvance: (share: number) => void = () => {},
  ) {}

  async make(drawing: Drawing): Promise<RgbaImage> {
    const { width, height } = drawing.shot.view, pixels = this.#pixels.take(width * height);
    for (const slab of drawing.schedule.slabs) {
      const part = slab[0] === 0 ? drawing : { ...drawing, hashes: undefined };
      await this.#drawSlab(part, slab, pixels.subarray(slab[0] * width, slab[1] * width));
    }
    return { width, height, data: new Uint8Array(pixels.buffer) };
  }

  /** Lets a later frame overwrite the image. */
  giveBack(image: RgbaImage): void {
    this.#pixels.giveBack(wordsOf(image));
  }

  async #drawSlab(drawing: Drawing, slab: Rows, pixels: Int32Array): Promise<void> {
    const { shot, schedule } = drawing, { width } = shot.view, waiting = [...schedule.batches];
    const stretch = (buffer: Int32Array, perPixel: number, [top, bottom]: Rows): Int32Array =>
      buffer.subarray(perPixel * (top - slab[0]) * width, perPixel * (bottom - slab[0]) * width);
    if (schedule.shards === 0) {
      return await this.#drawBatches(drawing, slab, waiting, (rows) => ({ pixels: stretch(pixels, 1, rows) }));
    }

    const tallest = Math.max(...schedule.slabs.map(([top, bottom]) => bottom - top));
    const shards = Array.from({ length: schedule.shards }, () => this.#channels.take(4 * width * tallest));
    await Promise.all(
      shards.map((shard) => this.#drawBatches(drawing, slab, waiting, (rows) => ({ sums: stretch(shard, 4, rows) }))),
    );
    await Promise.all(
      cutRows(slab, schedule.shards * schedule.cuts).map((rows) =>
        this.pool.run("merge", {
          shot,
          shards: shards.map((shard) => stretch(shard, 4, rows)),
          pixels: stretch(pixels, 1, rows),
        })
      ),
    );
    this.#channels.giveBack(...shards);
  }

  /** Takes batches off `waiting` until none is left. One target has one writer at a time, so sums need no atomics. */
  async #drawBatches(
    { shot, schedule: { cuts, slabs }, time, hashes, kept }: Drawing,
    slab: Rows,
    waiting: (readonly number[])[],
    targetOf: (rows: Rows) => DrawJob["target"],
  ): Promise<void> {
    for (let passes; (passes = waiting.shift()) !== undefined;) {
      const content = this.contentOf(shot, time, passes);
      const [found] = await Promise.all(
        cutRows(slab, cuts).map((rows, cut) => {
          const job = { shot, rows, kept, target: targetOf(rows), hashed: hashes !== undefined && cut === 0 };
          if (!Array.isArray(content)) return this.pool.run("draw", { ...job, content });
          const buffers: ArrayBuffer[] = [], lists = content.map((list) => copyOf(list, buffers));
          return this.pool.run("draw", { ...job, content: lists }, buffers);
        }),
      );
      if (hashes) passes.forEach((pass, i) => hashes[pass] = found[i]);
      this.onAdvance(passes.length / (passCount(shot.pattern) * slabs.length));
    }
  }
}

export function copyBands(from: RgbaImage, to: RgbaImage, kept: Uint8Array): void {
  const source = wordsOf(from), target = wordsOf(to), size = BAND_ROWS * from.width;
  kept.forEach((keeps, band) => keeps && target.set(source.subarray(band * size, (band + 1) * size), band * size));
}
