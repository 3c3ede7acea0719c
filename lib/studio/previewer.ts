/** Draws single frames on request, on workers that keep the scene loaded. */

import { checkOptions, overDefaults, type RenderDefaults } from "../options/render_options.ts";
import { shotAt } from "../frames/auto_samples.ts";
import { Crew } from "../threads/worker_pool.ts";
import { FrameMaker } from "../frames/frame_maker.ts";
import type { SceneRef } from "../frames/jobs.ts";
import { HELD_SCENE } from "../render/source.ts";
import { type Plan, planRender, type Shot } from "../render/plan.ts";
import { type Schedule, scheduleRender } from "../frames/schedule.ts";
import { FileSource } from "../render/scene_host.ts";
import { WorkerPool } from "../threads/worker_runner.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { countFrames } from "../scene/length.ts";
import { displayPath } from "../support/files.ts";
import type { RgbaImage } from "../support/image.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { Facts, FrameOrder, Subject } from "./protocol.ts";

interface Loaded {
  readonly scene: SceneRef;
  readonly facts: SceneFacts;
  readonly parameters: Facts["parameters"];
}

/** A pool and its buffers, for frames of one size and quality. It draws whichever scene is `current`. */
interface Lane {
  readonly key: string;
  readonly pool: WorkerPool;
  readonly maker: FrameMaker;
  readonly current: { scene: SceneRef };
}

/** The page keeps a browser busy too, and each worker must load the scene at every save. */
const WORKERS = Math.min(navigator.hardwareConcurrency, 8);
const SPARE_LANES = 4;

export class Previewer {
  readonly #crew = new Crew();
  #loaded: { key: string; scene: Promise<Loaded> } | undefined;
  #watching: Promise<unknown> | undefined;
  #lanes: Lane[] = [];

  constructor(readonly warn: WarningHandler) {}

  /** It asks every worker, so it also shows that none is stuck. */
  async filesRead(): Promise<string[]> {
    const pool = new WorkerPool(this.warn, "", this.#crew);
    pool.resize(WORKERS);
    return (await pool.runOnEach("filesRead", undefined).finally(() => pool.close(undefined))).flat();
  }

  /** Loads and compiles the library, by drawing any scene. */
  async warmUp(file: string): Promise<void> {
    await this.draw(
      { file, params: {}, frame: 0, options: {}, draft: false },
      new AbortController().signal,
      () => {},
    );
  }

  async facts(subject: Subject): Promise<Facts> {
    const { facts: { width, height, length, defaults, ...own }, parameters } = await this.#load(subject);
    const fps = defaults.fps ?? own.fps;
    return { width, height, fps, frames: countFrames(length, fps), fixed: length.fixed, defaults, parameters };
  }

  /** The picture is lent to `use`. */
  async draw(order: FrameOrder, signal: AbortSignal, use: (image: RgbaImage) => unknown): Promise<void> {
    const { scene, facts } = await this.#load(order), plan = planOf(facts, order.frame, order.options);
    signal.throwIfAborted();
    const lane = this.#laneFor(order), { pool } = lane, stop = (): void => pool.close(signal.reason), time = plan.time!;
    const make = async (): Promise<RgbaImage> => {
      const shot = await shotAt(plan, time, { evaluator: pool, scene });
      const scheduleOf = (shot: Shot): Schedule =>
        scheduleRender({ shot, frameCount: 1 }, WORKERS, order.draft ? "frames" : "samples");
      return await lane.maker.make({ shot, shotWith: plan.shotWith, scheduleOf, time });
    };
    lane.current.scene = scene;
    if (!order.draft) signal.addEventListener("abort", stop);
    const image = await make().finally(() => signal.removeEventListener("abort", stop));
    await use(image);
    lane.maker.giveBack(image);
    if (this.#lanes.push(lane) > SPARE_LANES) this.#lanes.shift()!.pool.close(undefined);
  }

  #load({ file, params, document }: Subject): Promise<Loaded> {
    const text = document && JSON.stringify(document), key = JSON.stringify([file, params]) + text;
    if (this.#loaded?.key === key) return this.#loaded.scene;
    const source = new FileSource(file, params, this.warn, this.#crew, text);
    const load = async (): Promise<Loaded> => {
      await (this.#watching ??= this.filesRead());
      const facts = await source.open(WORKERS);
      // A document is pure by its nature, and changes at every move of the mouse.
      if (document) return { scene: source.scene, facts, parameters: [] };
      await source.start(WORKERS, planOf(facts, 0, {}).shot, [0]);
      return { scene: source.scene, facts, parameters: await source.parameters() };
    };
    return (this.#loaded = { key, scene: load().finally(() => source.close(undefined)) }).scene;
  }

  #laneFor({ file, options, draft }: FrameOrder): Lane {
    const key = JSON.stringify([file, options, draft]), spare = this.#lanes.find((lane) => lane.key === key);
    this.#lanes = this.#lanes.filter((lane) => lane !== spare);
    if (spare) return spare;
    const pool = new WorkerPool(this.warn, `${displayPath(file)}: `, this.#crew), current = { scene: HELD_SCENE };
    pool.resize(WORKERS);
    return { key, pool, current, maker: new FrameMaker(pool, (_, time, passes) => ({ ...current, time, passes })) };
  }
}

/** The preview has the scene's own size, times `options.scale`. */
function planOf(facts: SceneFacts, frame: number, options: RenderDefaults): Plan {
  const time = frame / (facts.defaults.fps ?? facts.fps);
  return planRender(facts, overDefaults(checkOptions({ scale: 1, ...options, time }), facts.defaults));
}
