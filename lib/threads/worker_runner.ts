/** One render's use of a crew. Its first failure ends it, and leaves other renders on the same crew alone. */

import { ShutterlineError, UsageError } from "../support/errors.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { type Client, Crew } from "./worker_pool.ts";
import type { Failure, JobInput, JobName, JobOutput } from "./messages.ts";
import type { Pool } from "./job_runner.ts";

export class WorkerPool implements Pool, Client {
  size = 0;
  readonly #crew: Crew;
  /** Crews that end with this pool. */
  readonly #own: Crew[] = [];
  /** How to reject each unfinished job. */
  readonly #unfinished = new Set<(reason: unknown) => void>();
  /** Terminating a worker does not interrupt a running loop, so long jobs watch this. */
  readonly #cancelled = new Int32Array(new SharedArrayBuffer(4));
  readonly #place: string;
  #closed: { reason: unknown } | undefined;

  /** `place` goes in front of the message of any failure. Without a `shared` crew, it has one of its own. */
  constructor(readonly warn: WarningHandler, place = "", shared?: Crew) {
    this.#place = place;
    this.#crew = shared ?? this.#ownCrew();
    this.#crew.join(this);
  }

  resize(size: number): void {
    this.size = size;
    if (!this.#closed) this.#crew.growTo(size);
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>, transfer?: Transferable[]): Promise<JobOutput<Name>> {
    return this.#submit(this.#crew, name, input, transfer);
  }

  runOnEach<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>[]> {
    if (this.#closed) return Promise.reject(this.#closed.reason);
    return Promise.all(this.#crew.workers.map((worker) => this.#submit(this.#crew, name, input, [], worker)));
  }

  /** Runs a job on a worker that starts now, and ends with it. */
  async runOnNewcomer<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>> {
    using crew = this.#ownCrew();
    crew.growTo(1);
    return await this.#submit(crew, name, input);
  }

  fail({ failure, usage }: Failure): void {
    this.close(new (usage ? UsageError : ShutterlineError)(this.#place + failure));
  }

  close(reason: unknown): void {
    if (this.#closed) return;
    this.#closed = { reason };
    Atomics.store(this.#cancelled, 0, 1);
    this.#crew.leave(this);
    for (const reject of this.#unfinished) reject(reason);
    for (const crew of this.#own) crew.close(reason);
  }

  #ownCrew(): Crew {
    this.#own.push(new Crew());
    return this.#own.at(-1)!;
  }

  #submit<Name extends JobName>(
    crew: Crew,
    name: Name,
    input: JobInput<Name>,
    transfer: Transferable[] = [],
    worker?: Worker,
  ): Promise<JobOutput<Name>> {
    if (this.#closed) return Promise.reject(this.#closed.reason);
    return new Promise((fulfil, reject) => {
      const resolve = (output: unknown): void => (this.#unfinished.delete(reject), fulfil(output as JobOutput<Name>));
      this.#unfinished.add(reject);
      crew.submit({ client: this, request: { name, input, cancelled: this.#cancelled }, transfer, worker, resolve });
    });
  }
}
