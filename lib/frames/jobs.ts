/** The work that a render hands out. A worker has one `Jobs` object, and runs one job at a time. */

import { ENCODERS, type ImageFormat } from "../codecs/images/encoders.ts";
import { type StepName, STEPS } from "../codecs/movies/steps.ts";
import { HELD_SCENE, type SceneRef } from "../loading/scene_ref.ts";
import type { Parameter } from "../options/params.ts";
import { copyOf, type DisplayList } from "../raster/list/display_list.ts";
import { Exposure } from "../raster/list/exposure.ts";
import type { SceneFacts } from "../scene/facts.ts";
import type { Structure } from "../scene/film/structure.ts";
import type { NodeQuery, NodeReport } from "../scene/inspect.ts";
import type { MixRequest } from "../scene/sound/mix.ts";
import type { RgbaImage } from "../support/image.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { JobRunner } from "../threads/job_runner.ts";
import { type DrawnRows, type MergeRequest, mergeShards, RowDrawer, type RowRequest } from "./draw_rows.ts";
import type { FrameEvaluator } from "./frame_evaluator.ts";
import type { FrameSettings } from "./plan.ts";

/** A scene, and where its jobs go. A scene object is evaluated on the thread that holds it, and may be drawn on others. */
export interface SceneRunners {
  readonly scene: SceneRef;
  readonly evaluating: JobRunner<Jobs>;
  readonly drawing: JobRunner<Jobs>;
}

export interface FrameAt {
  readonly scene: SceneRef;
  readonly settings: FrameSettings;
  readonly time: number;
}

interface Probe extends Omit<FrameAt, "time"> {
  readonly times: readonly number[];
}

/** Some passes of a frame. */
export interface Batch extends FrameAt {
  readonly passes: readonly number[];
}

/** A batch's lists, and their buffers to transfer. */
interface Evaluated {
  readonly lists: readonly DisplayList[];
  readonly buffers: ArrayBuffer[];
}

export interface Opened {
  readonly facts: SceneFacts;
  readonly clocksRead: readonly string[];
  /** What the thread holds, now that it has the scene. */
  readonly bytes: number;
}

/** Enough for the rows of a batch that are drawn together. */
const KEPT_SCENES = 3;

export class Jobs {
  readonly #onWarning: WarningHandler;
  readonly #evaluators = new Map<number, FrameEvaluator>();
  readonly #drawer = new RowDrawer();

  constructor(onWarning: WarningHandler, held?: FrameEvaluator) {
    this.#onWarning = onWarning;
    if (held) this.#evaluators.set(HELD_SCENE.id, held);
  }

  /** A scene file's parameters. The scene is not built. */
  async describe(url: string): Promise<Parameter[]> {
    return await (await import("../loading/load_scene_file.ts")).loadParameters(url);
  }

  /** The files that this thread has read since the first of these jobs. */
  async filesRead(_: undefined): Promise<string[]> {
    return (await import("../loading/read_watch.ts")).filesRead();
  }

  async open(scene: SceneRef): Promise<Opened> {
    const { facts, clocksRead } = await this.#load(scene);
    const { heapUsed, external } = Deno.memoryUsage();
    return { facts, clocksRead, bytes: heapUsed + external };
  }

  async countNodes(scene: SceneRef): Promise<number> {
    return (await this.#load(scene)).countNodes();
  }

  async mix({ scene, ...request }: MixRequest & { scene: SceneRef }): Promise<Float32Array> {
    return await (await this.#load(scene)).mix(request);
  }

  async structure(scene: SceneRef): Promise<Structure> {
    return await (await this.#load(scene)).structure();
  }

  async findNode({ scene, settings, time, query }: FrameAt & { query: NodeQuery }): Promise<NodeReport | null> {
    return await (await this.#load(scene)).findNode(settings, time, query);
  }

  async probe({ scene, settings, times }: Probe): Promise<string> {
    return (await this.#load(scene)).probe(settings, times);
  }

  async digests({ scene, settings, times }: Probe): Promise<Map<string, string>> {
    return (await this.#load(scene)).digests(settings, times);
  }

  async hash({ scene, settings, time }: FrameAt): Promise<Int32Array[]> {
    return (await this.#load(scene)).hashes(settings, time);
  }

  async quickHash({ scene, settings, time }: FrameAt): Promise<Int32Array> {
    return (await this.#load(scene)).quickHash(settings, time);
  }

  async longestStep({ scene, settings, time }: FrameAt): Promise<number> {
    return (await this.#load(scene)).longestStep(settings, time);
  }

  /** For other threads to draw. Each needs a copy of its own. */
  async evaluate({ scene, settings, time, passes, copies }: Batch & { copies: number }): Promise<Evaluated[]> {
    const { lists } = (await this.#load(scene)).exposure(settings, time, passes);
    return Array.from({ length: copies }, () => {
      const buffers: ArrayBuffer[] = [];
      return { lists: lists.map((list) => copyOf(list, buffers)), buffers };
    });
  }

  /** Without `lists`, it evaluates the batch itself. */
  async draw(job: Batch & RowRequest & Partial<Pick<Evaluated, "lists">>, cancelled: Int32Array): Promise<DrawnRows> {
    const { scene, settings, time, passes, lists } = job;
    const exposure = lists ? new Exposure(lists) : (await this.#load(scene)).exposure(settings, time, passes);
    return await this.#drawer.draw(exposure, job, cancelled);
  }

  merge(request: MergeRequest): void {
    mergeShards(request);
  }

  async encode({ format, image }: { format: ImageFormat; image: RgbaImage }): Promise<Uint8Array> {
    const encode = await ENCODERS[format]();
    return withWarningsTo(this.#onWarning, () => encode(image));
  }

  /** The pixels of a PNG frame that a render wrote. */
  async readFrame(path: string): Promise<Uint8Array> {
    return (await (await import("../codecs/images/load_image.ts")).loadImage(path)).data;
  }

  async step({ name, input }: { name: StepName; input: unknown }): Promise<unknown> {
    const step = await STEPS[name]();
    return withWarningsTo(this.#onWarning, () => step(input as never));
  }

  [Symbol.dispose](): void {
    this.#drawer.close();
  }

  async #load(scene: SceneRef): Promise<FrameEvaluator> {
    let evaluator = this.#evaluators.get(scene.id);
    if (evaluator) return evaluator;
    // A worker that is only sent display lists never needs the scene layer.
    const [{ loadSceneFile }, { FrameEvaluator }] = await Promise.all([
      import("../loading/load_scene_file.ts"),
      import("./frame_evaluator.ts"),
    ]);
    const { built, clocksRead } = await loadSceneFile(scene);
    if (this.#evaluators.size >= KEPT_SCENES) this.#evaluators.delete(this.#evaluators.keys().next().value!);
    this.#evaluators.set(scene.id, evaluator = new FrameEvaluator(built, this.#onWarning, clocksRead));
    return evaluator;
  }
}
