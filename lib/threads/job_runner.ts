import type { JobInput, JobName, JobOutput } from "./messages.ts";

/** Where one render sends its jobs. */
export interface Pool {
  /** How many jobs it should keep going at once. */
  readonly size: number;
  /** Whether jobs run on the caller's own thread. */
  readonly isInline?: boolean;
  run<Name extends JobName>(name: Name, input: JobInput<Name>, transfer?: Transferable[]): Promise<JobOutput<Name>>;
  /** Stops the render's work. Jobs that are unfinished, or come later, reject with `reason`. */
  close(reason: unknown): void;
}
