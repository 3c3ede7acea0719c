/** Frames in order, a bounded number in flight. What is the same as in the frame before is copied, not drawn. */

import type { Box } from "../geometry/clip_polygon.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { chosenBoxes } from "../raster/channels/tiles.ts";
import type { RgbaImage } from "../support/image.ts";
import { inOrder } from "../support/in_order.ts";
import { copyTiles, FrameMaker } from "./frame_maker.ts";
import { type FramePrint, isWorthKeeping, printOf } from "./fingerprint.ts";
import { framesOf, type Plan, type Shot } from "../render/plan.ts";
import type { Pool } from "../threads/job_runner.ts";
import { ProgressMeter } from "./progress_meter.ts";
import { type Schedule, scheduleRender } from "./schedule.ts";
import type { Started } from "../render/source.ts";

export interface FrameRequest<T> {
  /** The frames to draw, when that is not all of the plan's. */
  readonly only?: readonly number[];
  /** Runs on each picture as soon as it is drawn, several at a time. */
  readonly finish?: (image: RgbaImage, pool: Pool) => Promise<T>;
  /** Whether the reader will ask for fingerprints. They cost less when they are taken while drawing. */
  readonly fingerprinted?: boolean;
}

interface Drawn {
  /** Lent until the next frame is asked for. */
  readonly image: RgbaImage;
  /** Whether it equals the frame before, and so is that very image. */
  readonly repeats: boolean;
  /** Boxes outside which it equals the frame before, if that is known. */
  readonly changed: readonly Box[] | undefined;
}

export interface Frame<T> extends Drawn {
  readonly number: number;
  readonly print: FramePrint;
  /** What `finish` made of it. */
  readonly finished: T;
}

interface InFlight {
  readonly print: Promise<FramePrint>;
  readonly drawn: Promise<Drawn>;
}

export class FrameStream<T> implements AsyncIterable<Frame<T>> {
  readonly #meter: ProgressMeter;
  readonly #maker: FrameMaker;
  #latest: InFlight | undefined;
  /** While comparing frames pays, it needs no glance first. */
  #mostlyStill = false;

  constructor(
    readonly plan: Plan,
    readonly started: Started,
    readonly request: FrameRequest<T>,
    readonly options: RenderOptions,
  ) {
    this.#meter = new ProgressMeter(request.only?.length ?? plan.frameCount, options.onProgress);
    this.#maker = new FrameMaker(started.pool, started.contentOf, (share) => this.#meter.advance(share));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Frame<T>> {
    // Drawing ahead on the caller's own thread would only delay the frame that it is waiting for.
    const ahead = this.started.pool.isInline ? 1 : this.#scheduleOf(this.plan.shot).framesInFlight;
    let shown: Frame<T> | undefined;
    for await (
      const frame of inOrder(this.request.only ?? framesOf(this.plan), ahead, (number) => this.#make(number))
    ) {
      this.options.signal?.throwIfAborted();
      if (shown && frame.image !== shown.image) this.#maker.giveBack(shown.image);
      yield shown = { ...frame, finished: frame.repeats ? shown!.finished : frame.finished as T };
      this.#meter.finishFrame();
    }
  }

  async #make(number: number): Promise<Frame<T | undefined>> {
    const before = this.#latest, print = printOf(this.plan, number, this.started);
    const drawn = print.then((print) => this.#draw(print, before));
    this.#latest = { print, drawn };
    const { image, repeats, changed } = await drawn,
      finished = repeats ? undefined : await this.request.finish?.(image, this.started.pool);
    return { number, print: await print, image, repeats, changed, finished };
  }

  async #draw(print: FramePrint, before: InFlight | undefined): Promise<Drawn> {
    const kept = before && await this.#tilesKept(print, await before.print), { shot, time } = print;
    if (kept?.every(Boolean)) {
      this.#meter.advance(1);
      return { image: (await before!.drawn).image, repeats: true, changed: [] };
    }
    // The second frame is likely to ask for the first one's hashes.
    const wantsHashes = this.request.fingerprinted || before === undefined && this.#meter.total > 1;
    const hashes = wantsHashes && !print.isHashed ? [] : undefined;
    // With no frame drawn ahead, the reader has finished with the one before.
    const over = before && this.started.pool.isInline ? (await before.drawn).image : undefined;
    const { shotWith } = this.plan, chosen = kept?.map((keeps) => 1 - keeps);
    const image = await this.#maker.make({
      shot,
      shotWith,
      scheduleOf: (shot) => this.#scheduleOf(shot),
      time,
      hashes,
      chosen,
      over,
    });
    if (hashes) print.adopt(hashes);
    if (kept && !over) copyTiles((await before!.drawn).image, image, kept);
    return { image, repeats: false, changed: chosen && chosenBoxes(chosen, image) };
  }

  async #tilesKept(print: FramePrint, before: FramePrint): Promise<Uint8Array | undefined> {
    const kept = this.#mostlyStill || await print.resembles(before) ? await print.tilesShared(before) : undefined;
    this.#mostlyStill = kept !== undefined && isWorthKeeping(kept);
    return kept;
  }

  #scheduleOf(shot: Shot): Schedule {
    return scheduleRender({ shot, frameCount: this.#meter.total }, this.started.pool.size, this.options.shard);
  }
}
