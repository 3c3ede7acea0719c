/** Makes frames: hands a frame's passes to the pool, and has the shards merged into pixels. */

import { copyOf } from "../raster/list/display_list.ts";
import type { Target } from "../raster/channels/rasteriser.ts";
import { forEachChosenRange, type TileChoice } from "../raster/channels/tiles.ts";
import { type RgbaImage, wordsOf } from "../support/image.ts";
import { Spares } from "../support/spares.ts";
import type { DrawJob, DrawResult, Lists, Passes, Rows } from "./jobs.ts";
import type { Plan, Shot } from "../render/plan.ts";
import type { Pool } from "../threads/job_runner.ts";
import { cutRows, type Schedule } from "./schedule.ts";

/** What a job is to draw: the passes for the worker to evaluate, or lists that were evaluated here. */
export type ContentSource = (shot: Shot, time: number, passes: readonly number[]) => Passes | Lists;

export interface Drawing extends Pick<Plan, "shotWith"> {
  readonly shot: Shot;
  readonly scheduleOf: (shot: Shot) => Schedule;
  readonly time: number;
  /** To be filled with each batch's tile hashes. */
  readonly hashes?: Int32Array[];
  readonly chosen?: TileChoice;
  /** An earlier image to draw over. */
  readonly over?: RgbaImage;
}

/** Some tiles of a frame, at one number of samples. */
interface Round {
  readonly shot: Shot;
  readonly schedule: Schedule;
  readonly time: number;
  readonly chosen: TileChoice;
  readonly hashed: boolean;
  readonly onBatch?: (batch: number, result: DrawResult) => void;
}

export class FrameMaker {
  readonly #pixels: Spares;
  readonly #channels: Spares;

  constructor(
    readonly pool: Pool,
    readonly contentOf: ContentSource,
    /** Told what share of a frame each finished batch was. */
    readonly onAdvance: (share: number) => void = () => {},
  ) {
    this.#pixels = new Spares(!pool.isInline);
    this.#channels = new Spares(!pool.isInline);
  }

  async make({ shot, shotWith, scheduleOf, time, hashes, chosen, over }: Drawing): Promise<RgbaImage> {
    const { width, height } = shot.view,
      pixels = over ? wordsOf(over) : this.#pixels.take(width * height),
      schedule = scheduleOf(shot);
    let needs = new Uint16Array(0) as Uint16Array;
    const onBatch = (batch: number, result: DrawResult): void => {
      if (hashes && result.hashes) hashes[batch] = result.hashes;
      needs = result.extraSamples ?? needs;
      this.onAdvance(1 / (schedule.batches.length * schedule.slabs.length));
    };
    await this.#draw({ shot, schedule, time, chosen, hashed: hashes !== undefined, onBatch }, pixels);
    for (const count of new Set(needs)) {
      if (count === 0) continue;
      const finer = shotWith(count), chosen = Uint8Array.from(needs, (own) => Number(own === count));
      await this.#draw({ shot: finer, schedule: scheduleOf(finer), time, chosen, hashed: false }, pixels);
    }
    return over ?? { width, height, data: new Uint8Array(pixels.buffer) };
  }

  /** Lets a later frame overwrite the image. */
  giveBack(image: RgbaImage): void {
    this.#pixels.giveBack(wordsOf(image));
  }

  async #draw(round: Round, pixels: Int32Array): Promise<void> {
    const { width } = round.shot.view;
    for (const slab of round.schedule.slabs) {
      const part = slab[0] === 0 ? round : { ...round, hashed: false };
      await this.#drawSlab(part, slab, pixels.subarray(slab[0] * width, slab[1] * width));
    }
  }

  async #drawSlab(round: Round, slab: Rows, pixels: Int32Array): Promise<void> {
    const { shot, schedule, chosen } = round, { width } = shot.view, waiting = [...schedule.batches.keys()];
    const stretch = (buffer: Int32Array, perPixel: number, [top, bottom]: Rows): Int32Array =>
      buffer.subarray(perPixel * (top - slab[0]) * width, perPixel * (bottom - slab[0]) * width);
    if (schedule.shards === 0) {
      return await this.#drawBatches(round, slab, waiting, (rows) => ({ pixels: stretch(pixels, 1, rows) }));
    }

    const tallest = Math.max(...schedule.slabs.map(([top, bottom]) => bottom - top));
    const shards = Array.from({ length: schedule.shards }, () => this.#channels.take(4 * width * tallest));
    await Promise.all(
      shards.map((shard) => this.#drawBatches(round, slab, waiting, (rows) => ({ sums: stretch(shard, 4, rows) }))),
    );
    await Promise.all(
      cutRows(slab, schedule.shards * schedule.cuts).map((rows) =>
        this.pool.run("merge", {
          shot,
          rows,
          chosen,
          shards: shards.map((shard) => stretch(shard, 4, rows)),
          pixels: stretch(pixels, 1, rows),
        })
      ),
    );
    this.#channels.giveBack(...shards);
  }

  /** Takes batches off `waiting` until none is left. One target has one writer at a time, so sums need no atomics. */
  async #drawBatches(round: Round, slab: Rows, waiting: number[], targetOf: (rows: Rows) => Target): Promise<void> {
    const { shot, schedule: { batches, cuts }, time, chosen } = round;
    for (let batch; (batch = waiting.shift()) !== undefined;) {
      const content = this.contentOf(shot, time, batches[batch]);
      const jobs = cutRows(slab, cuts).map((rows, cut) =>
        this.#run({ shot, content, rows, chosen, target: targetOf(rows), hashed: round.hashed && cut === 0 })
      );
      const [result] = await Promise.all(jobs);
      round.onBatch?.(batch, result);
    }
  }

  #run(job: DrawJob): Promise<DrawResult> {
    if (!("lists" in job.content)) return this.pool.run("draw", job);
    const buffers: ArrayBuffer[] = [], lists = job.content.lists.map((list) => copyOf(list, buffers));
    return this.pool.run("draw", { ...job, content: { ...job.content, lists } }, buffers);
  }
}

export function copyTiles(from: RgbaImage, to: RgbaImage, chosen: Uint8Array): void {
  const source = wordsOf(from), target = wordsOf(to);
  forEachChosenRange(
    chosen,
    from.width,
    0,
    from.height,
    (start, end) => target.set(source.subarray(start, end), start),
  );
}
