/** One render from start to finish: the scene, its workers, and frames in order. */

import { fingerprintOfFrame } from "../frames/fingerprint.ts";
import { type Frame, type FrameRequest, FrameStream } from "../frames/frame_stream.ts";
import type { SceneRunners } from "../frames/jobs.ts";
import { type Plan, timeOfFrame } from "../frames/plan.ts";
import { usefulWorkers } from "../frames/schedule.ts";
import { checkOptions, overDefaults, type RenderOptions } from "../options/render_options.ts";
import type { FrameSource } from "../output/write_request.ts";
import type { MixRequest } from "../scene/sound/mix.ts";
import { inOrder } from "../support/in_order.ts";
import { printWarning, type WarningHandler, withoutRepeats } from "../support/warnings.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { affordableWorkers, bytesPerWorker } from "./memory.ts";
import { framesOfPart } from "./parts.ts";
import { planRender } from "./plan_render.ts";
import { SceneHost, type SceneOrigin } from "./scene_host.ts";

export class Session implements FrameSource, Disposable {
  readonly host: SceneHost;
  readonly warn: WarningHandler;
  /** The caller's options; once the scene is open, with its own defaults beneath. */
  options: RenderOptions;
  /** How many workers drew. */
  workers = 0;
  /** The most samples that any frame had. */
  samples = 0;
  /** Whether the scene, once it is open, has sounds of its own. */
  hasSound = false;
  #runners: Promise<SceneRunners> | undefined;
  readonly #onAbort = (): void => this.host.close(this.options.signal!.reason);

  constructor(origin: SceneOrigin, options: unknown, pool?: WorkerPool) {
    this.options = checkOptions(options);
    this.options.signal?.throwIfAborted();
    this.warn = withoutRepeats(this.options.onWarning ?? printWarning);
    this.host = new SceneHost(origin, this.options, this.warn, pool);
    this.options.signal?.addEventListener("abort", this.#onAbort);
  }

  /** Loads the scene, and works out what is to be drawn. `fallbacks` gives options that neither it nor the caller set. */
  async plan(fallbacks: (options: RenderOptions) => RenderOptions = () => ({})): Promise<Plan> {
    const facts = await this.host.open(this.#wantedWorkers());
    const { part, ...given } = overDefaults(this.options, facts.defaults);
    if (part !== undefined) given.frames = framesOfPart(facts.outline, part, given.fps ?? facts.fps);
    this.options = { ...fallbacks(given), ...given };
    this.hasSound = facts.hasSound;
    return planRender(facts, this.options);
  }

  /** Starts the workers, once, and checks that the scene is pure. */
  start(plan: Plan): Promise<SceneRunners> {
    if (this.#runners) return this.#runners;
    const { settings, firstFrame, frameCount } = plan;
    const wanted = Math.max(1, Math.min(this.#wantedWorkers(), usefulWorkers(plan)));
    this.workers = Math.min(wanted, affordableWorkers(bytesPerWorker(settings.view, this.host.sceneBytes)));
    if (this.workers < wanted) this.warn(`there is memory for only ${this.workers} of ${wanted} workers`);
    const probed = new Set([0, frameCount >> 1, frameCount - 1].map((i) => timeOfFrame(plan, firstFrame + i)));
    return this.#runners = this.host.start(this.workers, settings, [...probed]);
  }

  mix(request: MixRequest): Promise<Float32Array> {
    return this.host.mix(request);
  }

  /** The fingerprints of some frames, in order, without drawing them. */
  async *fingerprints(plan: Plan, frames: Iterable<number>): AsyncGenerator<string> {
    const runners = await this.start(plan);
    yield* inOrder(
      frames,
      2 * runners.drawing.size,
      async (frame) => (await fingerprintOfFrame(plan, frame, runners)).full(),
    );
  }

  async *frames<T = undefined>(plan: Plan, request: FrameRequest<T> = {}): AsyncGenerator<Frame<T>> {
    if ((request.only?.length ?? plan.frameCount) === 0) return;
    for await (const frame of new FrameStream(plan, await this.start(plan), request, this.options)) {
      this.samples = Math.max(this.samples, frame.fingerprint.settings.pattern.dx.length);
      yield frame;
    }
  }

  [Symbol.dispose](): void {
    this.options.signal?.removeEventListener("abort", this.#onAbort);
    this.host.close(new Error("the render has ended"));
  }

  #wantedWorkers(): number {
    return this.options.workers ?? navigator.hardwareConcurrency;
  }
}
