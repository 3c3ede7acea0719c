/** A job is a method of some class `Jobs`. It takes one input, and a flag that becomes nonzero when it should stop. */
export type JobInput<Jobs, Name extends keyof Jobs> = Jobs[Name] extends (input: infer Input, flag: never) => unknown
  ? Input
  : never;
export type JobOutput<Jobs, Name extends keyof Jobs> = Jobs[Name] extends (...args: never[]) => infer Output
  ? Awaited<Output>
  : never;

/** Where one render sends its jobs. */
export interface JobRunner<Jobs> {
  /** How many jobs it should keep going at once. */
  readonly size: number;
  /** Whether jobs run on the caller's own thread. */
  readonly isInline: boolean;
  run<Name extends keyof Jobs>(
    name: Name,
    input: JobInput<Jobs, Name>,
    transfer?: Transferable[],
  ): Promise<JobOutput<Jobs, Name>>;
  /** Runs a job once on every thread. */
  runOnEach<Name extends keyof Jobs>(name: Name, input: JobInput<Jobs, Name>): Promise<JobOutput<Jobs, Name>[]>;
  /** Stops the render's work. Jobs that are unfinished, or come later, reject with `reason`. */
  close(reason: unknown): void;
}
