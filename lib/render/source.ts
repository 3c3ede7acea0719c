/** The two ways in which a scene reaches the pool: as a file that each worker loads, or as an object held here. */

import type { Parameter, Params } from "../options/params.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { type Scene, Stage } from "../scene/scene.ts";
import { show, ShutterlineError, UsageError } from "../support/errors.ts";
import { displayPath, pathOf, requireFile, urlOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { Crew } from "./crew.ts";
import type { ContentSource } from "./frame_maker.ts";
import { InlinePool } from "./inline_pool.ts";
import { HELD_SCENE, type SceneRef } from "./jobs.ts";
import type { Shot } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { builtUnsteadily } from "./purity.ts";
import { isSceneFile, SCENE_FILE_KINDS } from "./scene_file.ts";
import { Subject } from "./subject.ts";
import { WorkerPool } from "./worker_pool.ts";

/** A scene, or the path or `file:` URL of a scene file. */
export type SceneSource = Scene | string | URL;

export interface Started {
  readonly pool: Pool;
  readonly contentOf: ContentSource;
  /** Where jobs that only evaluate the scene can run, and how they name it. */
  readonly evaluator: Pool;
  readonly scene: SceneRef;
}

export interface Source {
  /** The scene's file, if it has one. */
  readonly path: string | undefined;
  /** About how much memory each worker needs for its copy of the scene, once it is open. */
  readonly sceneBytes: number;
  /** Loads the scene. `workers` is a guess at how many will draw, so that they can start meanwhile. */
  open(workers: number): Promise<SceneFacts>;
  /** Starts the workers, and checks that the scene is pure at `times`. */
  start(workers: number, shot: Shot, times: readonly number[]): Promise<Started>;
  close(reason: unknown): void;
}

export function sourceOf(source: SceneSource, params: Params, onWarning: WarningHandler, crew?: Crew): Source {
  if (typeof source === "string" || source instanceof URL) {
    return new FileSource(pathOf(source), params, onWarning, crew);
  }
  if (!(source instanceof Stage)) {
    throw new UsageError(`cannot render ${show(source)}; expected a scene, or the path or URL of a scene file`);
  }
  if (Object.keys(params).length > 0) throw new UsageError("params are for a scene file; this scene is already built");
  return new ObjectSource(source, onWarning);
}

/** Closures cannot cross threads, so this thread evaluates the scene and sends display lists. */
class ObjectSource implements Source {
  readonly path = undefined;
  readonly sceneBytes = 0;
  readonly #subject: Subject;
  readonly #inline: InlinePool;
  readonly #workers: WorkerPool;

  constructor(stage: Stage, onWarning: WarningHandler) {
    this.#subject = new Subject(stage, onWarning);
    this.#inline = new InlinePool(this.#subject, onWarning);
    this.#workers = new WorkerPool(onWarning);
  }

  open(): Promise<SceneFacts> {
    return Promise.resolve(this.#subject.facts);
  }

  start(workers: number, shot: Shot, times: readonly number[]): Promise<Started> {
    const subject = this.#subject;
    if (workers > 1) this.#workers.resize(workers);
    subject.probe(shot, times);
    const held = { evaluator: this.#inline, scene: HELD_SCENE };
    return Promise.resolve(
      workers > 1
        ? { ...held, pool: this.#workers, contentOf: (shot, time, passes) => subject.lists(shot, time, passes) }
        : { ...held, pool: this.#inline, contentOf: loadedFrom(HELD_SCENE) },
    );
  }

  close(reason: unknown): void {
    this.#inline.close(reason);
    this.#workers.close(reason);
  }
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
    if (!isSceneFile(this.path)) {
      throw new UsageError(`${displayPath(this.path)} is not a scene file; expected ${SCENE_FILE_KINDS}`);
    }
    this.#pool.resize(workers);
  }
}

function loadedFrom(scene: SceneRef): ContentSource {
  return (_, time, passes) => ({ scene, time, passes });
}
