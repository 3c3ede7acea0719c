/** Frames in order, a bounded number in flight. What is the same as in the frame before is copied, not drawn. */

import type { Box } from "../geometry/clip_polygon.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { chosenBoxes } from "../raster/channels/tiles.ts";
import type { RgbaImage } from "../support/image.ts";
import { inOrder } from "../support/in_order.ts";
import type { JobRunner } from "../threads/job_runner.ts";
import { type Fingerprint, fingerprintOfFrame, isWorthKeeping } from "./fingerprint.ts";
import { copyTiles, FrameMaker } from "./frame_maker.ts";
import type { Jobs, SceneRunners } from "./jobs.ts";
import { framesOf, type Plan } from "./plan.ts";
import { ProgressMeter } from "./progress_meter.ts";
import { scheduleRender } from "./schedule.ts";

export interface FrameRequest<T> {
  /** The frames to draw, when that is not all of the plan's. */
  readonly only?: readonly number[];
  /** Runs on each picture as soon as it is drawn, several at a time. */
  readonly finish?: (image: RgbaImage, runner: JobRunner<Jobs>) => Promise<T>;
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
  readonly fingerprint: Fingerprint;
  /** What `finish` made of it. */
  readonly finished: T;
}

interface InFlight {
  readonly fingerprint: Promise<Fingerprint>;
  readonly drawn: Promise<Drawn>;
}

export class FrameStream<T> implements AsyncIterable<Frame<T>> {
  readonly #meter: ProgressMeter;
  readonly #maker: FrameMaker;
  /** With the number of frames that are really drawn, which decides how they are shared out. */
  readonly #drawnPlan: Plan;
  #latest: InFlight | undefined;
  /** While comparing frames pays, it needs no quick hash first. */
  #mostlyStill = false;

  constructor(
    readonly plan: Plan,
    readonly runners: SceneRunners,
    readonly request: FrameRequest<T>,
    readonly options: RenderOptions,
  ) {
    this.#meter = new ProgressMeter(request.only?.length ?? plan.frameCount, options.onProgress);
    this.#drawnPlan = { ...plan, frameCount: this.#meter.total };
    this.#maker = new FrameMaker(runners, (share) => this.#meter.advance(share));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Frame<T>> {
    const { drawing } = this.runners;
    // Drawing ahead on the caller's own thread would only delay the frame that it is waiting for.
    const ahead = drawing.isInline ? 1 : scheduleRender(this.#drawnPlan, drawing.size).framesInFlight;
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
    const before = this.#latest;
    const fingerprint = fingerprintOfFrame(this.plan, number, this.runners);
    const drawn = fingerprint.then((fingerprint) => this.#draw(fingerprint, before));
    this.#latest = { fingerprint, drawn };
    const { image, repeats, changed } = await drawn;
    const finished = repeats ? undefined : await this.request.finish?.(image, this.runners.drawing);
    return { number, fingerprint: await fingerprint, image, repeats, changed, finished };
  }

  async #draw(fingerprint: Fingerprint, before: InFlight | undefined): Promise<Drawn> {
    const kept = before && await this.#tilesKept(fingerprint, await before.fingerprint);
    const { settings, time } = fingerprint;
    if (kept?.every(Boolean)) {
      this.#meter.advance(1);
      return { image: (await before!.drawn).image, repeats: true, changed: [] };
    }
    // The second frame is likely to ask for the first one's hashes.
    const wantsHashes = this.request.fingerprinted || before === undefined && this.#meter.total > 1;
    const hashes = wantsHashes && !fingerprint.isHashed ? [] : undefined;
    // With no frame drawn ahead, the reader has finished with the one before.
    const over = before && this.runners.drawing.isInline ? (await before.drawn).image : undefined;
    const chosen = kept?.map((keeps) => 1 - keeps);
    const image = await this.#maker.make({
      settings,
      plan: this.#drawnPlan,
      scene: this.runners.scene,
      time,
      hashes,
      chosen,
      over,
    });
    if (hashes) fingerprint.adopt(hashes);
    if (kept && !over) copyTiles((await before!.drawn).image, image, kept);
    return { image, repeats: false, changed: chosen && chosenBoxes(chosen, image) };
  }

  async #tilesKept(fingerprint: Fingerprint, before: Fingerprint): Promise<Uint8Array | undefined> {
    const kept = this.#mostlyStill || await fingerprint.resembles(before)
      ? await fingerprint.tilesShared(before)
      : undefined;
    this.#mostlyStill = kept !== undefined && isWorthKeeping(kept);
    return kept;
  }
}
