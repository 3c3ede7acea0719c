/** What the pool and its workers say to each other. */

import { ShutterlineError } from "../support/errors.ts";
import { userLineOf } from "../support/stack.ts";
import type { Jobs } from "../frames/jobs.ts";

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;

export interface JobRequest {
  readonly name: JobName;
  readonly input: unknown;
  /** Becomes nonzero when the render is over. */
  readonly cancelled: Int32Array;
}

export interface Failure {
  readonly failure: string;
  /** Whether the request was wrong, rather than the scene. */
  readonly usage?: boolean;
  /** Whether the worker is lost. */
  readonly died?: boolean;
}

/** A warning may come at any time; one of the others ends each job. */
export type Reply = { readonly output: unknown } | Failure | { readonly warning: string };

export function runJob(jobs: Jobs, { name, input, cancelled }: JobRequest): unknown {
  return jobs[name](input as never, cancelled);
}

/** An error as text that can cross threads, with the line of the user's own code that it came from. */
export function describeFailure(error: unknown): string {
  const message = error instanceof ShutterlineError ? error.message : String(error), line = userLineOf(error);
  return line === undefined || message.includes(line) ? message : `${message}\n    at ${line}`;
}
