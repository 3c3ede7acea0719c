/** One render's use of a pool. Its first failure ends it, and leaves other renders on the same pool alone. */

import { ShutterlineError, UsageError } from "../support/errors.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { JobInput, JobOutput, JobRunner } from "./job_runner.ts";
import type { Failure } from "./messages.ts";
import { type Client, WorkerPool } from "./worker_pool.ts";

/** In milliseconds: far more than any usual scene takes to be built, or evaluated once. */
const FIRST_TIME_LIMIT = 2000;

export class WorkerRunner<Jobs> implements JobRunner<Jobs>, Client {
  size = 0;
  timeLimit: number | undefined;
  readonly isInline = false;
  readonly #pool: WorkerPool;
  /** Pools that end with this runner. */
  readonly #own: WorkerPool[] = [];
  /** How to reject each unfinished job. */
  readonly #unfinished = new Set<(reason: unknown) => void>();
  /** Terminating a worker does not interrupt a running loop, so long jobs watch this. */
  readonly #cancelled = new Int32Array(new SharedArrayBuffer(4));
  readonly #place: string;
  #closed: { reason: unknown } | undefined;

  /** `place` goes in front of the message of any failure. Without a `shared` pool, it has one of its own. */
  constructor(readonly warn: WarningHandler, place = "", shared?: WorkerPool) {
    this.#place = place;
    this.#pool = shared ?? this.#ownPool();
    this.#pool.join(this);
  }

  /** Sees that a worker in an endless loop ends some time after this runner does. */
  limitLoops(): void {
    this.timeLimit ??= FIRST_TIME_LIMIT;
  }

  resize(size: number): void {
    this.size = size;
    if (!this.#closed) this.#pool.growTo(size);
  }

  run<Name extends keyof Jobs>(
    name: Name,
    input: JobInput<Jobs, Name>,
    transfer?: Transferable[],
  ): Promise<JobOutput<Jobs, Name>> {
    return this.#submit(this.#pool, name, input, transfer);
  }

  runOnEach<Name extends keyof Jobs>(name: Name, input: JobInput<Jobs, Name>): Promise<JobOutput<Jobs, Name>[]> {
    if (this.#closed) return Promise.reject(this.#closed.reason);
    return Promise.all(this.#pool.workers.map((worker) => this.#submit(this.#pool, name, input, [], worker)));
  }

  /** Runs a job on a worker that starts now, and ends with it. */
  async runOnNewWorker<Name extends keyof Jobs>(
    name: Name,
    input: JobInput<Jobs, Name>,
  ): Promise<JobOutput<Jobs, Name>> {
    using pool = this.#ownPool();
    pool.growTo(1);
    return await this.#submit(pool, name, input);
  }

  fail({ failure, usage }: Failure): void {
    this.close(new (usage ? UsageError : ShutterlineError)(this.#place + failure));
  }

  close(reason: unknown): void {
    if (this.#closed) return;
    this.#closed = { reason };
    Atomics.store(this.#cancelled, 0, 1);
    this.#pool.leave(this);
    for (const reject of this.#unfinished) reject(reason);
    for (const pool of this.#own) pool.close(reason);
  }

  #ownPool(): WorkerPool {
    this.#own.push(new WorkerPool());
    return this.#own.at(-1)!;
  }

  #submit<Name extends keyof Jobs>(
    pool: WorkerPool,
    name: Name,
    input: JobInput<Jobs, Name>,
    transfer: Transferable[] = [],
    worker?: Worker,
  ): Promise<JobOutput<Jobs, Name>> {
    if (this.#closed) return Promise.reject(this.#closed.reason);
    return new Promise((fulfil, reject) => {
      const resolve = (output: unknown): void => {
        this.#unfinished.delete(reject);
        fulfil(output as JobOutput<Jobs, Name>);
      };
      this.#unfinished.add(reject);
      pool.submit({ client: this, request: { name, input, cancelled: this.#cancelled }, transfer, worker, resolve });
    });
  }
}
