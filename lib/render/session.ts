/** One render from start to finish: the scene, its pool, and frames in order. */

import type { RgbaImage } from "../support/image.ts";
import { checkOptions, overDefaults, type RenderOptions } from "../options/render_options.ts";
import { printWarning, withoutRepeats } from "../support/warnings.ts";
import { FrameMaker } from "./frame_maker.ts";
import { InlinePool } from "./inline_pool.ts";
import { type Plan, planRender, timeOfFrame } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { scheduleRender, usefulWorkers } from "./schedule.ts";
import { type SceneSource, type Source, sourceOf } from "./source.ts";

/** How long a frame may take before progress is reported from within it. */
const QUIET_MS = 250;

export class Session implements Disposable {
  readonly source: Source;
  /** The caller's options; once the scene is open, with its own defaults beneath. */
  options: RenderOptions;
  /** How many workers drew. */
  workers = 0;
  readonly #onAbort = (): void => this.source.close(this.options.signal!.reason);

  constructor(source: SceneSource, options: unknown) {
    this.options = checkOptions(options);
    this.options.signal?.throwIfAborted();
    this.source = sourceOf(source, withoutRepeats(this.options.onWarning ?? printWarning));
    this.options.signal?.addEventListener("abort", this.#onAbort);
  }

  /** Loads the scene, and works out what is to be drawn. */
  async plan(): Promise<Plan> {
    const facts = await this.source.open(this.#wantedWorkers());
    this.options = overDefaults(this.options, facts.defaults);
    return planRender(facts, this.options);
  }

  /** Draws the frames, a bounded number at a time, and yields in order what `finish` makes of each. */
  async *frames<T>(plan: Plan, finish: (image: RgbaImage, pool: Pool) => T | Promise<T>): AsyncGenerator<T> {
    const { shot, firstFrame, frameCount: total } = plan, { signal, onProgress, shard } = this.options;
    this.workers = Math.min(this.#wantedWorkers(), usefulWorkers(plan));
    const probed = new Set([0, total >> 1, total - 1].map((i) => timeOfFrame(plan, firstFrame + i)));
    const { pool, contentOf } = await this.source.start(this.workers, shot, [...probed]);

    const began = performance.now(), schedule = scheduleRender(plan, pool.size, shard);
    let done = 0, drawn = 0, reported = began;
    const report = (): void => {
      const fraction = done === total ? 1 : Math.min(1, drawn / total);
      reported = performance.now();
      onProgress?.({ done, total, fraction, seconds: (reported - began) / 1000 });
    };
    const maker = new FrameMaker(pool, shot, schedule, contentOf, (share) => {
      drawn += share;
      if (performance.now() - reported > QUIET_MS) report();
    });

    // Drawing ahead on the caller's own thread would only delay the frame that it is waiting for.
    const ahead = pool instanceof InlinePool ? 1 : schedule.framesInFlight, inFlight: Promise<T>[] = [];
    while (done < total) {
      while (inFlight.length < ahead && done + inFlight.length < total) {
        const time = timeOfFrame(plan, firstFrame + done + inFlight.length);
        const frame = maker.make(time, (image) => finish(image, pool));
        // A later frame's failure is met when its turn comes.
        frame.catch(() => {});
        inFlight.push(frame);
      }
      const frame = await inFlight.shift()!;
      signal?.throwIfAborted();
      yield frame;
      done++;
      report();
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
