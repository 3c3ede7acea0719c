/** Draws single frames on request, on workers that keep the scene loaded. */

import { settingsAt } from "../frames/auto_samples.ts";
import { FrameMaker } from "../frames/frame_maker.ts";
import type { Jobs } from "../frames/jobs.ts";
import type { Plan } from "../frames/plan.ts";
import type { SceneRef } from "../loading/scene_ref.ts";
import { checkOptions, overDefaults, type RenderDefaults } from "../options/render_options.ts";
import { planRender } from "../render/plan_render.ts";
import { SceneHost } from "../render/scene_host.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { countFrames } from "../scene/length.ts";
import { displayPath, pathOf } from "../support/files.ts";
import type { RgbaImage } from "../support/image.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { WorkerPool } from "../threads/worker_pool.ts";
import { WorkerRunner } from "../threads/worker_runner.ts";
import type { Facts, FoundNode, FrameOrder, NodeOrder, SceneChoice, SoundOrder } from "./protocol.ts";

interface Loaded {
  readonly scene: SceneRef;
  readonly facts: SceneFacts;
  readonly parameters: Facts["parameters"];
}

/** A runner and its buffers, for frames of one size and quality. */
interface Preview {
  readonly key: string;
  readonly runner: WorkerRunner<Jobs>;
  readonly maker: FrameMaker;
}

/** The page keeps a browser busy too, and each worker must load the scene at every save. */
const WORKERS = Math.min(navigator.hardwareConcurrency, 8);
const SPARE_PREVIEWS = 4;

export class Previewer {
  readonly #pool = new WorkerPool();
  #loaded: { key: string; scene: Promise<Loaded> } | undefined;
  #watching: Promise<unknown> | undefined;
  #previews: Preview[] = [];

  constructor(readonly warn: WarningHandler) {}

  /** It asks every worker, so it also shows that none is stuck. */
  async filesRead(): Promise<string[]> {
    return (await this.#withRunner("", (runner) => runner.runOnEach("filesRead", undefined))).flat();
  }

  /** Loads and compiles the library, by drawing any scene. */
  async warmUp(file: string): Promise<void> {
    await this.draw(
      { file, params: {}, frame: 0, options: {}, draft: false },
      new AbortController().signal,
      () => {},
    );
  }

  async facts(choice: SceneChoice): Promise<Facts> {
    const { scene, facts: { width, height, length, defaults, ...own }, parameters } = await this.#load(choice);
    const fps = defaults.fps ?? own.fps;
    const structure = choice.document
      ? undefined
      : await this.#withRunner("", (runner) => runner.run("structure", scene));
    const hasSound = own.hasSound || soundFilesOf(defaults).length > 0;
    const frames = countFrames(length, fps);
    return { width, height, fps, frames, fixed: length.fixed, defaults, parameters, structure, hasSound };
  }

  async node(order: NodeOrder): Promise<FoundNode | null> {
    const { scene, facts } = await this.#load(order);
    const { settings, time } = planOf(facts, order.frame, {
      shutter: 0,
      samples: 1,
      antialias: "accumulate",
      pattern: "stratified",
    });
    const job = { scene, settings, time: time!, query: order.query };
    const report = await this.#withRunner(prefixOf(order.file), (runner) => runner.run("findNode", job));
    if (!report) return null;
    const { site, ...rest } = report;
    return { ...rest, place: site && `${displayPath(pathOf(site.url))}:${site.line}` };
  }

  async sound({ first, count, peakOf, ...choice }: SoundOrder): Promise<Uint8Array> {
    const { scene, facts } = await this.#load(choice);
    const job = { scene, files: soundFilesOf(facts.defaults), first, count };
    const samples = await this.#withRunner(prefixOf(choice.file), (runner) => runner.run("mix", job));
    return peakOf ? peaksOf(samples, 2 * peakOf) : new Uint8Array(samples.buffer);
  }

  /** The picture is lent to `use`. */
  async draw(order: FrameOrder, signal: AbortSignal, use: (image: RgbaImage) => unknown): Promise<void> {
    const { scene, facts } = await this.#load(order);
    const plan = planOf(facts, order.frame, order.options);
    signal.throwIfAborted();
    const preview = this.#previewFor(order);
    const { runner } = preview;
    const stop = (): void => runner.close(signal.reason);
    const time = plan.time!;
    const make = async (): Promise<RgbaImage> => {
      const settings = await settingsAt(plan, time, { evaluating: runner, scene });
      return await preview.maker.make({
        plan: { ...plan, shard: order.draft ? "frames" : "samples" },
        scene,
        settings,
        time,
      });
    };
    if (!order.draft) signal.addEventListener("abort", stop);
    const image = await make().finally(() => signal.removeEventListener("abort", stop));
    await use(image);
    preview.maker.giveBack(image);
    if (this.#previews.push(preview) > SPARE_PREVIEWS) this.#previews.shift()!.runner.close(undefined);
  }

  async #withRunner<T>(prefix: string, use: (runner: WorkerRunner<Jobs>) => Promise<T>): Promise<T> {
    const runner = new WorkerRunner<Jobs>(this.warn, prefix, this.#pool);
    runner.resize(WORKERS);
    return await use(runner).finally(() => runner.close(undefined));
  }

  #load({ file, params, document }: SceneChoice): Promise<Loaded> {
    const text = document && JSON.stringify(document);
    const key = JSON.stringify([file, params]) + text;
    if (this.#loaded?.key === key) return this.#loaded.scene;
    const host = new SceneHost(file, { params, document: text, traced: !document }, this.warn, this.#pool);
    const load = async (): Promise<Loaded> => {
      await (this.#watching ??= this.filesRead());
      const facts = await host.open(WORKERS);
      // A document is pure by its nature, and changes at every move of the mouse.
      if (document) return { scene: host.scene, facts, parameters: [] };
      await host.start(WORKERS, planOf(facts, 0, {}).settings, [0]);
      return { scene: host.scene, facts, parameters: await host.parameters() };
    };
    return (this.#loaded = { key, scene: load().finally(() => host.close(undefined)) }).scene;
  }

  #previewFor({ file, options, draft }: FrameOrder): Preview {
    const key = JSON.stringify([file, options, draft]);
    const spare = this.#previews.find((preview) => preview.key === key);
    this.#previews = this.#previews.filter((preview) => preview !== spare);
    if (spare) return spare;
    const runner = new WorkerRunner<Jobs>(this.warn, prefixOf(file), this.#pool);
    runner.resize(WORKERS);
    return { key, runner, maker: new FrameMaker({ evaluating: runner, drawing: runner }) };
  }
}

const prefixOf = (file: string): string => `${displayPath(file)}: `;
const soundFilesOf = ({ audio = [] }: RenderDefaults): string[] => [audio].flat().map(pathOf);

function peaksOf(samples: Float32Array, each: number): Uint8Array {
  const peaks = new Uint8Array(Math.ceil(samples.length / each));
  for (let i = 0; i < samples.length; i++) {
    const at = Math.floor(i / each);
    peaks[at] = Math.max(peaks[at], Math.min(255, Math.round(255 * Math.abs(samples[i]))));
  }
  return peaks;
}

/** The preview has the scene's own size, times `options.scale`. */
function planOf(facts: SceneFacts, frame: number, options: RenderDefaults): Plan {
  const time = frame / (facts.defaults.fps ?? facts.fps);
  return planRender(facts, overDefaults(checkOptions({ scale: 1, ...options, time }), facts.defaults));
}
