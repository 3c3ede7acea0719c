import { setImmediate } from "node:timers";
import type { JobInput, JobOutput, JobRunner } from "./job_runner.ts";
import { runJob } from "./messages.ts";

/** Runs jobs one after another on the caller's own thread, for what cannot cross to a worker. */
export class InlineRunner<Jobs extends Partial<Disposable>> implements JobRunner<Jobs> {
  readonly size = 1;
  readonly isInline = true;
  #closed: { reason: unknown } | undefined;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(readonly jobs: Jobs) {}

  run<Name extends keyof Jobs>(name: Name, input: JobInput<Jobs, Name>): Promise<JobOutput<Jobs, Name>> {
    const job = this.#latest.then(async () => {
      // Lets timers and signals in between jobs. A timer of its own would wait a millisecond or two.
      await new Promise((resolve) => setImmediate(resolve));
      if (this.#closed) throw this.#closed.reason;
      return await runJob(this.jobs, { name, input, cancelled: new Int32Array(1) });
    });
    this.#latest = job;
    return job as Promise<JobOutput<Jobs, Name>>;
  }

  async runOnEach<Name extends keyof Jobs>(name: Name, input: JobInput<Jobs, Name>): Promise<JobOutput<Jobs, Name>[]> {
    return [await this.run(name, input)];
  }

  close(reason: unknown): void {
    this.#closed ??= { reason };
    this.jobs[Symbol.dispose]?.();
  }
}
