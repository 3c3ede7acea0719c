/** A scene file, which each worker loads. This thread never needs the scene layer, and starts sooner without it. */

import type { Parameter, Params } from "../options/params.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { ShutterlineError } from "../support/errors.ts";
import { displayPath, pathOf, requireFile, urlOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { Crew } from "../threads/worker_pool.ts";
import type { SceneRef } from "../frames/jobs.ts";
import type { Shot } from "./plan.ts";
import { builtUnsteadily } from "../loading/purity.ts";
import { requireSceneKind } from "../loading/scene_kinds.ts";
import { HELD_SCENE, loadedFrom, type Source, type SourceMaker, type Started } from "./source.ts";
import { WorkerPool } from "../threads/worker_runner.ts";

/** Renders that are given the same `crew` share its workers. */
export function fileSource(file: string | URL, crew?: Crew): SourceMaker {
  return (params, onWarning) => new FileSource(pathOf(file), params, onWarning, crew);
}

let latestId = HELD_SCENE.id;

export class FileSource implements Source {
  readonly scene: SceneRef;
  sceneBytes = 0;
  readonly #pool: WorkerPool;
  #clocksRead: readonly string[] = [];

  constructor(readonly path: string, params: Params, onWarning: WarningHandler, crew?: Crew, document?: string) {
    this.scene = { id: ++latestId, url: urlOf(path), params, document };
    this.#pool = new WorkerPool(onWarning, `${displayPath(path)}: `, crew);
  }

  async open(workers: number): Promise<SceneFacts> {
    // The scene may turn out to need few, so the rest wait until its size is known.
    await this.#begin(Math.min(workers, 2));
    const opened = await this.#pool.runOnEach("open", this.scene);
    this.#clocksRead = [...new Set(opened.flatMap(({ clocksRead }) => clocksRead))];
    this.sceneBytes = opened[0].bytes;
    return opened[0].facts;
  }

  async parameters(): Promise<Parameter[]> {
    await this.#begin(1);
    return await this.#pool.run("describe", this.scene.url);
  }

  countNodes(): Promise<number> {
    return this.#pool.run("countNodes", this.scene);
  }

  async start(workers: number, shot: Shot, times: readonly number[]): Promise<Started> {
    const scene = this.scene, pool = this.#pool, probe = { scene, shot, times };
    pool.resize(workers);
    const hashes = await pool.runOnEach("probe", probe);
    // Workers that start together may see the same time, so a scene that read a clock is loaded once more, later.
    if (this.#clocksRead.length > 0) hashes.push(await pool.runOnNewcomer("probe", probe));
    if (new Set(hashes).size > 1) {
      throw new ShutterlineError(`${displayPath(this.path)}: ${builtUnsteadily(this.#clocksRead)}`);
    }
    return { pool, evaluator: pool, scene, contentOf: loadedFrom(scene) };
  }

  close(reason: unknown): void {
    this.#pool.close(reason);
  }

  async #begin(workers: number): Promise<void> {
    if (this.scene.document === undefined) await requireFile(this.path);
    requireSceneKind(this.path);
    this.#pool.resize(workers);
  }
}
