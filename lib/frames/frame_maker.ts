/** Makes frames: hands a frame's passes to the workers, and has the shards merged into pixels. */

import { forEachChosenRange, type TileChoice } from "../raster/channels/tiles.ts";
import type { Target } from "../raster/list/rasteriser.ts";
import { type RgbaImage, wordsOf } from "../support/image.ts";
import { Spares } from "../support/spares.ts";
import type { DrawnRows } from "./draw_rows.ts";
import type { FrameAt, SceneRunners } from "./jobs.ts";
import type { Plan } from "./plan.ts";
import { cutRows, type Rows, type Schedule, scheduleRender } from "./schedule.ts";

export interface Drawing extends FrameAt {
  readonly plan: Plan;
  /** To be filled with each batch's tile hashes. */
  readonly hashes?: Int32Array[];
  readonly chosen?: TileChoice;
  /** An earlier image to draw over. */
  readonly over?: RgbaImage;
}

/** Some tiles of a frame, at one number of samples. */
interface TileSet {
  readonly frame: FrameAt;
  readonly schedule: Schedule;
  readonly chosen: TileChoice;
  readonly hashed: boolean;
  readonly onBatch?: (batch: number, result: DrawnRows) => void;
}

export class FrameMaker {
  readonly #pixels: Spares;
  readonly #channels: Spares;

  constructor(
    readonly runners: Omit<SceneRunners, "scene">,
    /** Told what share of a frame each finished batch was. */
    readonly onAdvance: (share: number) => void = () => {},
  ) {
    this.#pixels = new Spares(!runners.drawing.isInline);
    this.#channels = new Spares(!runners.drawing.isInline);
  }

  async make({ plan, hashes, chosen, over, ...frame }: Drawing): Promise<RgbaImage> {
    const { width, height } = frame.settings.view;
    const workers = this.runners.drawing.size;
    const pixels = over ? wordsOf(over) : this.#pixels.take(width * height);
    const schedule = scheduleRender({ ...plan, settings: frame.settings }, workers);
    let needs = new Uint16Array(0) as Uint16Array;
    const onBatch = (batch: number, result: DrawnRows): void => {
      if (hashes && result.hashes) hashes[batch] = result.hashes;
      needs = result.extraSamples ?? needs;
      this.onAdvance(1 / (schedule.batches.length * schedule.slabs.length));
    };
    await this.#draw({ frame, schedule, chosen, hashed: hashes !== undefined, onBatch }, pixels);
    for (const count of new Set(needs)) {
      if (count === 0) continue;
      const settings = plan.settingsWith(count);
      const schedule = scheduleRender({ ...plan, settings }, workers);
      const chosen = Uint8Array.from(needs, (own) => Number(own === count));
      await this.#draw({ frame: { ...frame, settings }, schedule, chosen, hashed: false }, pixels);
    }
    return over ?? { width, height, data: new Uint8Array(pixels.buffer) };
  }

  /** Lets a later frame overwrite the image. */
  giveBack(image: RgbaImage): void {
    this.#pixels.giveBack(wordsOf(image));
  }

  async #draw(tiles: TileSet, pixels: Int32Array): Promise<void> {
    const { width } = tiles.frame.settings.view;
    for (const slab of tiles.schedule.slabs) {
      const part = slab[0] === 0 ? tiles : { ...tiles, hashed: false };
      await this.#drawSlab(part, slab, pixels.subarray(slab[0] * width, slab[1] * width));
    }
  }

  async #drawSlab(tiles: TileSet, slab: Rows, pixels: Int32Array): Promise<void> {
    const { frame: { settings }, schedule, chosen } = tiles;
    const { width } = settings.view;
    const waiting = [...schedule.batches.keys()];
    const stretch = (buffer: Int32Array, perPixel: number, [top, bottom]: Rows): Int32Array =>
      buffer.subarray(perPixel * (top - slab[0]) * width, perPixel * (bottom - slab[0]) * width);
    if (schedule.shards === 0) {
      return await this.#drawBatches(tiles, slab, waiting, (rows) => ({ pixels: stretch(pixels, 1, rows) }));
    }

    const tallest = Math.max(...schedule.slabs.map(([top, bottom]) => bottom - top));
    const shards = Array.from({ length: schedule.shards }, () => this.#channels.take(4 * width * tallest));
    await Promise.all(
      shards.map((shard) => this.#drawBatches(tiles, slab, waiting, (rows) => ({ sums: stretch(shard, 4, rows) }))),
    );
    await Promise.all(
      cutRows(slab, schedule.shards * schedule.cuts).map((rows) =>
        this.runners.drawing.run("merge", {
          settings,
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
  async #drawBatches(tiles: TileSet, slab: Rows, waiting: number[], targetOf: (rows: Rows) => Target): Promise<void> {
    const { frame, schedule: { batches, cuts }, chosen } = tiles;
    const { drawing, evaluating } = this.runners;
    const parts = cutRows(slab, cuts);
    for (let batch; (batch = waiting.shift()) !== undefined;) {
      const job = { ...frame, passes: batches[batch], chosen };
      const evaluated = evaluating === drawing
        ? []
        : await evaluating.run("evaluate", { ...job, copies: parts.length });
      const [result] = await Promise.all(parts.map((rows, cut) => {
        const { lists, buffers } = evaluated[cut] ?? {};
        return drawing.run(
          "draw",
          { ...job, lists, rows, target: targetOf(rows), hashed: tiles.hashed && cut === 0 },
          buffers,
        );
      }));
      tiles.onBatch?.(batch, result);
    }
  }
}

export function copyTiles(from: RgbaImage, to: RgbaImage, chosen: Uint8Array): void {
  const source = wordsOf(from);
  const target = wordsOf(to);
  forEachChosenRange(
    chosen,
    from.width,
    0,
    from.height,
    (start, end) => target.set(source.subarray(start, end), start),
  );
}
