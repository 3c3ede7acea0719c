/** What a submitter asks of a worker. */

import type { RenderOptions } from "../options/render_options.ts";
import { digestOfFile } from "../output/resume_record.ts";
import type { Plan } from "../render/plan.ts";
import type { Session } from "../render/session.ts";

export interface Task {
  /** The submitter's version of Shutterline. */
  readonly version: string;
  /** The same for all the tasks of one submission. */
  readonly submission: string;
  /** Paths are absolute, or else relative to the worker's root. */
  readonly scene: string;
  readonly output: string;
  readonly listName?: string;
  readonly options: RenderOptions;
  readonly likeness: Likeness;
}

/** Tells whether two machines have the same scene: its file, and through some frames all that it imports and loads. */
export interface Likeness {
  readonly sha256: string;
  readonly frames: readonly number[];
  readonly fingerprints: readonly string[];
}

export async function likenessOf(session: Session, plan: Plan, frames: readonly number[]): Promise<Likeness> {
  const fingerprints = await Array.fromAsync(session.fingerprints(plan, frames));
  return { sha256: await digestOfFile(session.source.path!), frames, fingerprints };
}
