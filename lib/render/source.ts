/** How a scene reaches the pool: as a file that each worker loads, or as an object that is held here. */

import type { Params } from "../options/params.ts";
import type { SceneFacts } from "../scene/facts.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { ContentSource } from "../frames/frame_maker.ts";
import type { SceneRef } from "../frames/jobs.ts";
import type { Shot } from "./plan.ts";
import type { Pool } from "../threads/job_runner.ts";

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

export type SourceMaker = (params: Params, onWarning: WarningHandler) => Source;

/** The scene that the thread holds already. */
export const HELD_SCENE: SceneRef = { id: 0, url: "", params: {} };

export function loadedFrom(scene: SceneRef): ContentSource {
  return (_, time, passes) => ({ scene, time, passes });
}
