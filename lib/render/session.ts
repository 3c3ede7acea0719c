/** One render from start to finish: the scene, its pool, and frames in order. */

import { checkOptions, overDefaults, type RenderOptions } from "../options/render_options.ts";
import type { RgbaImage } from "../support/image.ts";
import { inOrder } from "../support/in_order.ts";
import { printWarning, type WarningHandler, withoutRepeats } from "../support/warnings.ts";
import type { Crew } from "./crew.ts";
import { FrameMaker } from "./frame_maker.ts";
import { FramePrint } from "./frame_print.ts";
import { InlinePool } from "./inline_pool.ts";
import { framesOf, type Plan, planRender, timeOfFrame } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { ProgressMeter } from "./progress_meter.ts";
import { scheduleRender, usefulWorkers } from "./schedule.ts";
import { type SceneSource, type Source, sourceOf, type Started } from "./source.ts";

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

export class Session implements Disposable {
  readonly source: Source;
  readonly warn: WarningHandler;
  /** The caller's options; once the scene is open, with its own defaults beneath. */
  options: RenderOptions;
  /** How many workers drew. */
  workers = 0;
  #started: Promise<Started> | undefined;
  readonly #onAbort = (): void => this.source.close(this.options.signal!.reason);

  /** Renders that are given the same `crew` share its workers. */
  constructor(source: SceneSource, options: unknown, crew?: Crew) {
    this.options = checkOptions(options);
    this.options.signal?.throwIfAborted();
    this.warn = withoutRepeats(this.options.onWarning ?? printWarning);
    this.source = sourceOf(source, this.options.params ?? {}, this.warn, crew);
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
    this.workers = Math.max(1, Math.min(this.#wantedWorkers(), usefulWorkers(plan)));
    const probed = new Set([0, frameCount >> 1, frameCount - 1].map((i) => timeOfFrame(plan, firstFrame + i)));
    return this.#started = this.source.start(this.workers, shot, [...probed]);
  }

  /** The fingerprints of some frames, in order, without drawing them. */
  async *fingerprints(plan: Plan, frames: Iterable<number>): AsyncGenerator<string> {
    const { pool, hashesOf } = await this.start(plan);
    yield* inOrder(
      frames,
      2 * pool.size,
      (frame) => new FramePrint(timeOfFrame(plan, frame), plan.shot, hashesOf).full(),
    );
  }

  /** Draws the frames, a bounded number at a time, and yields them in order. */
  async *frames<T = undefined>(plan: Plan, request: FrameRequest<T> = {}): AsyncGenerator<Frame<T>> {
    const { only, finish, fingerprinted = false } = request, { signal, onProgress, shard } = this.options;
    const frameCount = only?.length ?? plan.frameCount;
    if (frameCount === 0) return;
    const { pool, contentOf, hashesOf } = await this.start(plan), meter = new ProgressMeter(frameCount, onProgress);
    const schedule = scheduleRender({ ...plan, frameCount }, pool.size, shard);
    const maker = new FrameMaker(pool, plan.shot, schedule, contentOf, (share) => meter.advance(share));

    let latest: FramePrint | undefined;
    const make = async (number: number) => {
      const before = latest, print = latest = new FramePrint(timeOfFrame(plan, number), plan.shot, hashesOf);
      if (before && await print.equals(before)) return meter.advance(1), { number, print };
      const { image, hashes } = await maker.make(print.time, fingerprinted);
      if (fingerprinted) print.adopt(hashes);
      return { number, print, drawn: { image, finished: await finish?.(image, pool) as T } };
    };

    // Drawing ahead on the caller's own thread would only delay the frame that it is waiting for.
    const ahead = pool instanceof InlinePool ? 1 : schedule.framesInFlight;
    let shown: Pick<Frame<T>, "image" | "finished"> | undefined;
    for await (const { number, print, drawn } of inOrder(only ?? framesOf(plan), ahead, make)) {
      signal?.throwIfAborted();
      if (drawn && shown) maker.giveBack(shown.image);
      shown = drawn ?? shown!;
      yield { number, print, repeats: !drawn, ...shown };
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
