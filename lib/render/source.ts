/** The two ways in which a scene reaches the pool: as a file that each worker loads, or as an object held here. */

import type { SceneFacts } from "../scene/facts.ts";
import { type Scene, Stage } from "../scene/scene.ts";
import { show, ShutterlineError, UsageError } from "../support/errors.ts";
import { displayPath, pathOf, requireFile, urlOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { ContentSource } from "./frame_maker.ts";
import { InlinePool } from "./inline_pool.ts";
import type { Shot } from "./plan.ts";
import { type Pool, WorkerPool } from "./pool.ts";
import { builtUnsteadily } from "./purity.ts";
import { isSceneFile, SCENE_FILE_KINDS } from "./scene_file.ts";
import { Subject } from "./subject.ts";

/** A scene, or the path or `file:` URL of a scene file. */
export type SceneSource = Scene | string | URL;

export interface Source {
  /** The scene's file, if it has one. */
  readonly path: string | undefined;
  /** Loads the scene. `workers` is a guess at how many will draw, so that they can start meanwhile. */
  open(workers: number): Promise<SceneFacts>;
  /** Starts the workers, and checks that the scene is pure at `times`. */
  start(workers: number, shot: Shot, times: readonly number[]): Promise<{ pool: Pool; contentOf: ContentSource }>;
  close(reason: unknown): void;
}

export function sourceOf(source: SceneSource, onWarning: WarningHandler): Source {
  if (source instanceof Stage) return new ObjectSource(source, onWarning);
  if (typeof source === "string" || source instanceof URL) return new FileSource(pathOf(source), onWarning);
  throw new UsageError(`cannot render ${show(source)}; expected a scene, or the path or URL of a scene file`);
}

/** Closures cannot cross threads, so this thread evaluates the scene and sends display lists. */
class ObjectSource implements Source {
  readonly path = undefined;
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

  start(workers: number, shot: Shot, times: readonly number[]): Promise<{ pool: Pool; contentOf: ContentSource }> {
    if (workers > 1) this.#workers.resize(workers);
    this.#subject.probe(shot, times);
    return Promise.resolve(
      workers > 1
        ? { pool: this.#workers, contentOf: (time, passes) => this.#subject.lists(shot, time, passes) }
        : { pool: this.#inline, contentOf: (time, passes) => ({ url: "", time, passes }) },
    );
  }

  close(reason: unknown): void {
    this.#inline.close(reason);
    this.#workers.close(reason);
  }
}

export class FileSource implements Source {
  readonly #url: string;
  readonly #pool: WorkerPool;
  #clocksRead: readonly string[] = [];

  constructor(readonly path: string, onWarning: WarningHandler) {
    this.#url = urlOf(path);
    this.#pool = new WorkerPool(onWarning, `${displayPath(path)}: `);
  }

  async open(workers: number): Promise<SceneFacts> {
    await requireFile(this.path);
    if (!isSceneFile(this.path)) {
      throw new UsageError(`${displayPath(this.path)} is not a scene file; expected ${SCENE_FILE_KINDS}`);
    }
    // The scene may turn out to need few, so the rest wait until its size is known.
    this.#pool.resize(Math.min(workers, 2));
    const [{ facts, clocksRead }] = await this.#pool.runOnEach("open", this.#url);
    this.#clocksRead = clocksRead;
    return facts;
  }

  countNodes(): Promise<number> {
    return this.#pool.run("countNodes", this.#url);
  }

  async start(
    workers: number,
    shot: Shot,
    times: readonly number[],
  ): Promise<{ pool: Pool; contentOf: ContentSource }> {
    const url = this.#url, pool = this.#pool;
    // Workers that start together may see the same time, so a scene that read a clock is loaded once more, later.
    pool.resize(this.#clocksRead.length > 0 ? Math.max(workers, pool.size + 1) : workers);
    if (new Set(await pool.runOnEach("probe", { url, shot, times })).size > 1) {
      throw new ShutterlineError(`${displayPath(this.path)}: ${builtUnsteadily(this.#clocksRead)}`);
    }
    pool.resize(workers);
    return { pool, contentOf: (time, passes) => ({ url, time, passes }) };
  }

  close(reason: unknown): void {
    this.#pool.close(reason);
  }
}
