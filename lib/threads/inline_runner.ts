import { setImmediate } from "node:timers";
import type { WarningHandler } from "../support/warnings.ts";
import { Jobs } from "../frames/jobs.ts";
import { type JobInput, type JobName, type JobOutput, runJob } from "./messages.ts";
import type { Pool } from "./job_runner.ts";
import type { Subject } from "../frames/frame_evaluator.ts";

/** A pool of one that is the caller's own thread: a scene object with one worker needs no second thread. */
export class InlinePool implements Pool {
  readonly size = 1;
  readonly isInline = true;
  readonly #jobs: Jobs;
  #closed: { reason: unknown } | undefined;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(subject: Subject, onWarning: WarningHandler) {
    this.#jobs = new Jobs(onWarning, subject);
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>> {
    const job = this.#latest.then(async () => {
      // Lets timers and signals in between jobs. A timer of its own would wait a millisecond or two.
      await new Promise((resolve) => setImmediate(resolve));
      if (this.#closed) throw this.#closed.reason;
      return await runJob(this.#jobs, { name, input, cancelled: new Int32Array(1) }) as JobOutput<Name>;
    });
    this.#latest = job;
    return job as Promise<JobOutput<Name>>;
  }

  close(reason: unknown): void {
    this.#closed ??= { reason };
  }
}
