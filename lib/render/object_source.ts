import type { SceneFacts } from "../scene/facts.ts";
import { type Scene, Stage } from "../scene/scene.ts";
import { show, UsageError } from "../support/errors.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { fileSource } from "./scene_host.ts";
import { InlinePool } from "../threads/inline_runner.ts";
import type { Shot } from "./plan.ts";
import { HELD_SCENE, loadedFrom, type Source, type SourceMaker, type Started } from "./source.ts";
import { Subject } from "../frames/frame_evaluator.ts";
import { WorkerPool } from "../threads/worker_runner.ts";

/** A scene, or the path or `file:` URL of a scene file. */
export type SceneSource = Scene | string | URL;

export function anySource(source: SceneSource): SourceMaker {
  if (typeof source === "string" || source instanceof URL) return fileSource(source);
  if (!(source instanceof Stage)) {
    throw new UsageError(`cannot render ${show(source)}; expected a scene, or the path or URL of a scene file`);
  }
  return (params, onWarning) => {
    if (Object.keys(params).length > 0) {
      throw new UsageError("params are for a scene file; this scene is already built");
    }
    return new ObjectSource(source, onWarning);
  };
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
        ? {
          ...held,
          pool: this.#workers,
          contentOf: (shot, time, passes) => ({ time, lists: subject.exposure(shot, time, passes).lists }),
        }
        : { ...held, pool: this.#inline, contentOf: loadedFrom(HELD_SCENE) },
    );
  }

  close(reason: unknown): void {
    this.#inline.close(reason);
    this.#workers.close(reason);
  }
}
