/** Makes frames: hands a frame's passes to the pool, and has the shards merged into pixels. */

import type { RgbaImage } from "../support/image.ts";
import { Spares } from "../support/spares.ts";
import { copyOf, type DisplayList } from "../raster/display_list.ts";
import type { DrawJob, Passes, Rows } from "./jobs.ts";
import type { Shot } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { cutRows, type Schedule } from "./schedule.ts";

/** What a job is to draw: the passes for the worker to evaluate, or lists that were evaluated here. */
export type ContentSource = (time: number, passes: readonly number[]) => Passes | DisplayList[];

interface Drawing {
  readonly time: number;
  /** Filled by pass, if they are wanted. */
  readonly hashes?: string[];
}

export class FrameMaker {
  readonly #pixels: Spares;
  readonly #channels: Spares;

  constructor(
    readonly pool: Pool,
    readonly shot: Shot,
    readonly schedule: Schedule,
    readonly contentOf: ContentSource,
    /** Told what share of a frame each finished batch was. */
    readonly onAdvance: (share: number) => void,
  ) {
    const { width, height } = shot.view;
    this.#pixels = new Spares(width * height);
    this.#channels = new Spares(4 * width * Math.ceil(height / schedule.slabs.length));
  }

  /** Draws the frame at `time`. If it is `hashed`, each pass's list is hashed too. */
  async make(time: number, hashed: boolean): Promise<{ image: RgbaImage; hashes: string[] }> {
    const { width, height } = this.shot.view, pixels = this.#pixels.take(), hashes: string[] = [];
    for (const slab of this.schedule.slabs) {
      const frame = { time, hashes: hashed && slab[0] === 0 ? hashes : undefined };
      await this.#drawSlab(frame, slab, pixels.subarray(slab[0] * width, slab[1] * width));
    }
    return { image: { width, height, data: new Uint8Array(pixels.buffer) }, hashes };
  }

  /** Lets a later frame overwrite the image. */
  giveBack({ data }: RgbaImage): void {
    this.#pixels.giveBack(new Int32Array(data.buffer));
  }

  async #drawSlab(frame: Drawing, slab: Rows, pixels: Int32Array): Promise<void> {
    const { shot, pool, schedule } = this, waiting = [...schedule.batches];
    const stretch = (buffer: Int32Array, perPixel: number, [top, bottom]: Rows): Int32Array =>
      buffer.subarray(perPixel * (top - slab[0]) * shot.view.width, perPixel * (bottom - slab[0]) * shot.view.width);
    if (schedule.shards === 0) {
      return await this.#drawBatches(frame, slab, waiting, (rows) => ({ pixels: stretch(pixels, 1, rows) }));
    }

    const shards = Array.from({ length: schedule.shards }, () => this.#channels.take());
    await Promise.all(
      shards.map((shard) => this.#drawBatches(frame, slab, waiting, (rows) => ({ sums: stretch(shard, 4, rows) }))),
    );
    await Promise.all(
      cutRows(slab, schedule.shards * schedule.cuts).map((rows) =>
        pool.run("merge", {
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
    { time, hashes }: Drawing,
    slab: Rows,
    waiting: (readonly number[])[],
    targetOf: (rows: Rows) => DrawJob["target"],
  ): Promise<void> {
    const { shot, pool, schedule: { cuts, batches, slabs } } = this;
    for (let passes; (passes = waiting.shift()) !== undefined;) {
      const content = this.contentOf(time, passes);
      const [found] = await Promise.all(
        cutRows(slab, cuts).map((rows, cut) => {
          const job = { shot, rows, target: targetOf(rows), hashed: hashes !== undefined && cut === 0 };
          if (!Array.isArray(content)) return pool.run("draw", { ...job, content });
          const buffers: ArrayBuffer[] = [], lists = content.map((list) => copyOf(list, buffers));
          return pool.run("draw", { ...job, content: lists }, buffers);
        }),
      );
      if (hashes) passes.forEach((pass, i) => hashes[pass] = found[i]);
      this.onAdvance(1 / (batches.length * slabs.length));
    }
  }
}
