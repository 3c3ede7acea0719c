/**
 * Gets a scene to the threads that need it. Each worker loads a scene file for itself, so this thread never needs the
 * scene layer, and starts sooner without it. Closures cannot cross threads, so a scene object is evaluated here.
 */

import type { Jobs, SceneRunners } from "../frames/jobs.ts";
import type { FrameSettings } from "../frames/plan.ts";
import { builtUnsteadily } from "../loading/purity.ts";
import { requireSceneKind } from "../loading/scene_kinds.ts";
import { kindOf } from "../loading/scene_kinds.ts";
import { HELD_SCENE, type SceneRef } from "../loading/scene_ref.ts";
import type { Parameter, Params } from "../options/params.ts";
import type { SceneFacts } from "../scene/facts.ts";
import type { MixRequest } from "../scene/sound/mix.ts";
import { ShutterlineError, UsageError } from "../support/errors.ts";
import { displayPath, pathOf, requireFile, urlOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { InlineRunner } from "../threads/inline_runner.ts";
import type { JobRunner } from "../threads/job_runner.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { WorkerRunner } from "../threads/worker_runner.ts";

/** The path or URL of a scene file, or a function that gives jobs which hold a scene object. */
export type SceneOrigin = string | URL | ((onWarning: WarningHandler) => Jobs);

/** What a scene file is built with. */
interface SceneInputs {
  readonly params?: Params;
  readonly fonts?: readonly (string | URL)[];
  /** Used in place of what the file holds. */
  readonly document?: string;
  readonly traced?: boolean;
}

let latestId = HELD_SCENE.id;

export class SceneHost {
  /** The scene's file, if it has one. */
  readonly path: string | undefined;
  readonly scene: SceneRef;
  /** About how much memory each worker needs for its copy of the scene, once it is open. */
  sceneBytes = 0;
  readonly #workers: WorkerRunner<Jobs>;
  readonly #evaluating: JobRunner<Jobs>;
  #clocksRead: readonly string[] = [];

  /** Renders that are given the same `pool` share its workers. */
  constructor(origin: SceneOrigin, given: SceneInputs, onWarning: WarningHandler, pool?: WorkerPool) {
    const { params = {}, document, traced } = given;
    const fonts = given.fonts?.map(pathOf);
    if (fonts?.length && (typeof origin === "function" || kindOf(pathOf(origin)) !== "svg")) {
      throw new UsageError("fonts are for the text of an SVG file; in a script, use loadFont(…)");
    }
    if (typeof origin === "function") {
      if (Object.keys(params).length > 0) {
        throw new UsageError("params are for a scene file; this scene is already built");
      }
      this.scene = HELD_SCENE;
      this.#evaluating = new InlineRunner(origin(onWarning));
      this.#workers = new WorkerRunner(onWarning);
      return;
    }
    this.path = pathOf(origin);
    this.scene = { id: ++latestId, url: urlOf(this.path), params, document, fonts, traced };
    this.#evaluating = this.#workers = new WorkerRunner(onWarning, `${displayPath(this.path)}: `, pool);
  }

  /** For a process that lives on after an abort. A command simply exits. */
  limitLoops(): void {
    this.#workers.limitLoops();
  }

  /** Loads the scene. `workers` is a guess at how many will draw, so that they can start meanwhile. */
  async open(workers: number): Promise<SceneFacts> {
    // The scene may turn out to need few, so the rest wait until its size is known.
    await this.#begin(Math.min(workers, 2));
    const opened = await this.#evaluating.runOnEach("open", this.scene);
    this.#clocksRead = [...new Set(opened.flatMap(({ clocksRead }) => clocksRead))];
    this.sceneBytes = this.#evaluating.isInline ? 0 : opened[0].bytes;
    return opened[0].facts;
  }

  async parameters(): Promise<Parameter[]> {
    await this.#begin(1);
    return await this.#evaluating.run("describe", this.scene.url);
  }

  countNodes(): Promise<number> {
    return this.#evaluating.run("countNodes", this.scene);
  }

  mix(request: MixRequest): Promise<Float32Array> {
    return this.#evaluating.run("mix", { ...request, scene: this.scene });
  }

  /** Starts the workers, and checks that the scene is pure at `times`. */
  async start(workers: number, settings: FrameSettings, times: readonly number[]): Promise<SceneRunners> {
    const { scene } = this;
    const evaluating = this.#evaluating;
    const probe = { scene, settings, times };
    const drawing = evaluating.isInline && workers === 1 ? evaluating : this.#workers;
    if (!drawing.isInline) this.#workers.resize(workers);
    const hashes = await evaluating.runOnEach("probe", probe);
    // Workers that start together may see the same time, so a scene that read a clock is loaded once more, later.
    if (this.#clocksRead.length > 0) hashes.push(await this.#workers.runOnNewWorker("probe", probe));
    if (new Set(hashes).size > 1) {
      const digests = await evaluating.runOnEach("digests", probe);
      digests.push(await this.#workers.runOnNewWorker("digests", probe));
      throw new ShutterlineError(`${displayPath(this.path!)}: ${builtUnsteadily(this.#clocksRead, digests)}`);
    }
    return { scene, evaluating, drawing };
  }

  close(reason: unknown): void {
    this.#evaluating.close(reason);
    this.#workers.close(reason);
  }

  async #begin(workers: number): Promise<void> {
    if (this.path === undefined) return;
    if (this.scene.document === undefined) await requireFile(this.path);
    requireSceneKind(this.path);
    this.#workers.resize(workers);
  }
}
