/** One render from start to finish: the scene, its pool, and frames in order. */

import { checkOptions, overDefaults, type RenderOptions } from "../options/render_options.ts";
import { inOrder } from "../support/in_order.ts";
import { printWarning, type WarningHandler, withoutRepeats } from "../support/warnings.ts";
import { printOf } from "../frames/fingerprint.ts";
import { type Frame, type FrameRequest, FrameStream } from "../frames/frame_stream.ts";
import { affordableWorkers, bytesPerWorker } from "./memory.ts";
import { type Plan, planRender, timeOfFrame } from "./plan.ts";
import { usefulWorkers } from "../frames/schedule.ts";
import type { Source, SourceMaker, Started } from "./source.ts";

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

  /** Loads the scene, and works out what is to be drawn. `fallbacks` gives options that neither it nor the caller set. */
  async plan(fallbacks: (options: RenderOptions) => RenderOptions = () => ({})): Promise<Plan> {
    const facts = await this.source.open(this.#wantedWorkers());
    const given = overDefaults(this.options, facts.defaults);
    this.options = { ...fallbacks(given), ...given };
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

  async *frames<T = undefined>(plan: Plan, request: FrameRequest<T> = {}): AsyncGenerator<Frame<T>> {
    if ((request.only?.length ?? plan.frameCount) === 0) return;
    for await (const frame of new FrameStream(plan, await this.start(plan), request, this.options)) {
      this.samples = Math.max(this.samples, frame.print.shot.pattern.dx.length);
      yield frame;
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
