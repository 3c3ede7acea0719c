/** What a submitter asks of a worker. */

import type { Plan } from "../frames/plan.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { digestOfFile } from "../output/resume_record.ts";
import type { RenderSummary } from "../render/render_files.ts";
import type { Session } from "../render/session.ts";

export interface Task {
  /** The submitter's version of Shutterline. */
  readonly version: string;
  /** The same for all the tasks of one submission. */
  readonly submission: string;
  /** Paths are absolute, or else relative to the worker's root. */
  readonly scene: string;
  readonly output: string;
  /** The folder of the submitter's claim to the output. */
  readonly stage: string;
  readonly listName?: string;
  readonly options: RenderOptions;
  readonly likeness: SceneIdentity;
}

/** What a worker reports of a task that it has done. */
export interface TaskResult extends RenderSummary {
  readonly warnings: readonly string[];
}

/** Tells whether two machines have the same scene: its file, and through some frames all that it imports and loads. */
export interface SceneIdentity {
  readonly sha256: string;
  readonly frames: readonly number[];
  readonly fingerprints: readonly string[];
}

export async function identityOf(session: Session, plan: Plan, frames: readonly number[]): Promise<SceneIdentity> {
  const fingerprints = await Array.fromAsync(session.fingerprints(plan, frames));
  return { sha256: await digestOfFile(session.host.path!), frames, fingerprints };
}
