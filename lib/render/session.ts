/** One render from start to finish: the scene, its pool, and frames in order. */

import { checkOptions, overDefaults, type RenderOptions } from "../options/render_options.ts";
import type { RgbaImage } from "../support/image.ts";
import { inOrder } from "../support/in_order.ts";
import { printWarning, type WarningHandler, withoutRepeats } from "../support/warnings.ts";
import { shotAt } from "./auto_samples.ts";
import { copyBands, FrameMaker } from "./frame_maker.ts";
import { FramePrint, isWorthKeeping } from "./frame_print.ts";
import { affordableWorkers, bytesPerWorker } from "./memory.ts";
import { framesOf, type Plan, planRender, type Shot, timeOfFrame } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { ProgressMeter } from "./progress_meter.ts";
import { type Schedule, scheduleRender, usefulWorkers } from "./schedule.ts";
import type { Source, SourceMaker, Started } from "./source.ts";

export interface FrameRequest<T> {
  /** The frames to draw, when that is not all of the plan's. */
  readonly only?: readonly number[];
  /** Runs on each picture as soon as it is drawn, several at a time. */
  readonly finish?: (image: RgbaImage, pool: Pool) => Promise<T>;
  /** Whether the reader will ask for fingerprints. They cost less when they are taken while drawing. */
  readonly fingerprinted?: boolean;
}

export interface Frame<T> {
  readonly number: number;
  /** Lent until the next frame is asked for. */
  readonly image: RgbaImage;
  /** What `finish` made of it. */
  readonly finished: T;
  /** Whether it equals the frame before, and so was not drawn again. */
  readonly repeats: boolean;
  readonly print: FramePrint;
}

interface InFlight {
  readonly print: Promise<FramePrint>;
  readonly drawn: Promise<{ image: RgbaImage }>;
}

export class Session implements Disposable {
  readonly source: Source;
  readonly warn: WarningHandler;
  /** The caller's options; once the scene is open, with its own defaults beneath. */
  options: RenderOptions;
  /** How many workers drew. */
  workers = 0;
  /** The most samples that any frame had. */
  samples = 0;
  #started: Promise<Started> | undefined;
  readonly #onAbort = (): void => this.source.close(this.options.signal!.reason);

  constructor(makeSource: SourceMaker, options: unknown) {
    this.options = checkOptions(options);
    this.options.signal?.throwIfAborted();
    this.warn = withoutRepeats(this.options.onWarning ?? printWarning);
    this.source = makeSource(this.options.params ?? {}, this.warn);
    this.options.signal?.addEventListener("abort", this.#onAbort);
  }

  /** Loads the scene, and works out what is to be drawn. */
  async plan(): Promise<Plan> {
    const facts = await this.source.open(this.#wantedWorkers());
    this.options = overDefaults(this.options, facts.defaults);
    return planRender(facts, this.options);
  }

  /** Starts the workers, once, and checks that the scene is pure. */
  start(plan: Plan): Promise<Started> {
    if (this.#started) return this.#started;
    const { shot, firstFrame, frameCount } = plan;
    const wanted = Math.max(1, Math.min(this.#wantedWorkers(), usefulWorkers(plan)));
    this.workers = Math.min(wanted, affordableWorkers(bytesPerWorker(shot.view, this.source.sceneBytes)));
    if (this.workers < wanted) this.warn(`there is memory for only ${this.workers} of ${wanted} workers`);
    const probed = new Set([0, frameCount >> 1, frameCount - 1].map((i) => timeOfFrame(plan, firstFrame + i)));
    return this.#started = this.source.start(this.workers, shot, [...probed]);
  }

  /** The fingerprints of some frames, in order, without drawing them. */
  async *fingerprints(plan: Plan, frames: Iterable<number>): AsyncGenerator<string> {
    const started = await this.start(plan);
    yield* inOrder(frames, 2 * started.pool.size, async (frame) => (await printOf(plan, frame, started)).full());
  }

  /** Draws the frames, a bounded number at a time, and yields them in order. */
  async *frames<T = undefined>(plan: Plan, request: FrameRequest<T> = {}): AsyncGenerator<Frame<T>> {
    const { only, finish, fingerprinted = false } = request, { signal, onProgress, shard } = this.options;
    const frameCount = only?.length ?? plan.frameCount;
    if (frameCount === 0) return;
    const started = await this.start(plan), { pool } = started, meter = new ProgressMeter(frameCount, onProgress);
    const maker = new FrameMaker(pool, started.contentOf, (share) => meter.advance(share));
    const scheduleOf = (shot: Shot): Schedule => scheduleRender({ shot, frameCount }, pool.size, shard);

    let mostlyStill = false;
    /** Bands that are the same as in the frame before are copied from it. If all are, it is that very image. */
    const draw = async (
      print: FramePrint,
      before: InFlight | undefined,
    ): Promise<{ image: RgbaImage; repeats: boolean }> => {
      const { shot, time } = print, earlier = await before?.print;
      const kept = earlier && (mostlyStill || await print.resembles(earlier))
        ? await print.bandsShared(earlier)
        : undefined;
      mostlyStill = kept !== undefined && isWorthKeeping(kept);
      this.samples = Math.max(this.samples, shot.pattern.dx.length);
      if (kept?.every(Boolean)) return meter.advance(1), { image: (await before!.drawn).image, repeats: true };
      const hashes = (fingerprinted || !before && frameCount > 1) && !print.isHashed ? [] : undefined;
      const image = await maker.make({ shot, schedule: scheduleOf(shot), time, hashes, kept });
      if (hashes) print.adopt(hashes);
      if (kept) copyBands((await before!.drawn).image, image, kept);
      return { image, repeats: false };
    };
    let latest: InFlight | undefined;
    const make = async (number: number) => {
      const before = latest, print = printOf(plan, number, started), drawn = print.then((print) => draw(print, before));
      latest = { print, drawn };
      const { image, repeats } = await drawn;
      return {
        number,
        print: await print,
        image,
        repeats,
        finished: repeats ? undefined : await finish?.(image, pool),
      };
    };

    // Drawing ahead on the caller's own thread would only delay the frame that it is waiting for.
    const ahead = pool.isInline ? 1 : scheduleOf(plan.shot).framesInFlight;
    let shown: Frame<T> | undefined;
    for await (const frame of inOrder(only ?? framesOf(plan), ahead, make)) {
      signal?.throwIfAborted();
      if (shown && !frame.repeats) maker.giveBack(shown.image);
      yield shown = { ...frame, finished: frame.repeats ? shown!.finished : frame.finished as T };
      meter.finishFrame();
    }
  }

  [Symbol.dispose](): void {
    this.options.signal?.removeEventListener("abort", this.#onAbort);
    this.source.close(new Error("the render has ended"));
  }

  #wantedWorkers(): number {
    return this.options.workers ?? navigator.hardwareConcurrency;
  }
}

async function printOf(plan: Plan, frame: number, started: Started): Promise<FramePrint> {
  const time = timeOfFrame(plan, frame);
  return new FramePrint(time, await shotAt(plan, time, started), started);
}
