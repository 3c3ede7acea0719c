/** The threads of a render. They start once and take jobs, first come first served, until the pool is closed. */

import { ShutterlineError } from "../support/errors.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { JobInput, JobName, JobOutput, Reply } from "./messages.ts";

export interface Pool {
  readonly size: number;
  run<Name extends JobName>(name: Name, input: JobInput<Name>, transfer?: Transferable[]): Promise<JobOutput<Name>>;
  /** Stops all work. Jobs that are unfinished, or come later, reject with `reason`. */
  close(reason: unknown): void;
}

interface Ticket {
  readonly name: JobName;
  readonly input: unknown;
  readonly transfer: Transferable[];
  /** The worker that must run it, if it matters. */
  readonly worker?: Worker;
  readonly resolve: (output: unknown) => void;
  readonly reject: (reason: unknown) => void;
}

export class WorkerPool implements Pool {
  /** Each worker, and the job that it has in hand. */
  readonly #workers = new Map<Worker, Ticket | undefined>();
  readonly #queue: Ticket[] = [];
  /** Terminating a worker does not interrupt a running loop, so long jobs watch this. */
  readonly #cancelled = new Int32Array(new SharedArrayBuffer(4));
  readonly #onWarning: WarningHandler;
  readonly #place: string;
  #closed: { reason: unknown } | undefined;

  /** `place` goes in front of the message of any failure. */
  constructor(onWarning: WarningHandler, place = "") {
    this.#onWarning = onWarning;
    this.#place = place;
  }

  get size(): number {
    return this.#workers.size;
  }

  /** Starts or ends workers. Call it only while they are idle. */
  resize(size: number): void {
    while (this.size < size && !this.#closed) this.#start();
    for (const worker of [...this.#workers.keys()].slice(size)) {
      worker.terminate();
      this.#workers.delete(worker);
    }
  }

  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    transfer: Transferable[] = [],
  ): Promise<JobOutput<Name>> {
    return this.#submit(name, input, transfer) as Promise<JobOutput<Name>>;
  }

  runOnEach<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>[]> {
    if (this.#closed) return Promise.reject(this.#closed.reason);
    const jobs = [...this.#workers.keys()].map((worker) => this.#submit(name, input, [], worker));
    return Promise.all(jobs) as Promise<JobOutput<Name>[]>;
  }

  close(reason: unknown): void {
    this.#closed ??= { reason };
    Atomics.store(this.#cancelled, 0, 1);
    for (const ticket of [...this.#workers.values(), ...this.#queue.splice(0)]) ticket?.reject(reason);
    this.resize(0);
  }

  #submit(name: JobName, input: unknown, transfer: Transferable[], worker?: Worker): Promise<unknown> {
    if (this.#closed) return Promise.reject(this.#closed.reason);
    return new Promise((resolve, reject) => {
      this.#queue.push({ name, input, transfer, worker, resolve, reject });
      this.#dispatch();
    });
  }

  #dispatch(): void {
    for (const [worker, inHand] of this.#workers) {
      const next = inHand ? -1 : this.#queue.findIndex((ticket) => (ticket.worker ?? worker) === worker);
      if (next < 0) continue;
      const [ticket] = this.#queue.splice(next, 1);
      this.#workers.set(worker, ticket);
      worker.postMessage({ name: ticket.name, input: ticket.input, cancelled: this.#cancelled }, ticket.transfer);
    }
  }

  #start(): void {
    const worker = new Worker(new URL("../../workers/render_worker.ts", import.meta.url), { type: "module" });
    this.#workers.set(worker, undefined);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(worker, data);
    worker.onerror = (event) => {
      event.preventDefault();
      const line = event.filename ? `\n    at ${event.filename}:${event.lineno}:${event.colno}` : "";
      this.close(new ShutterlineError(`${this.#place}a worker died: ${event.message}${line}`));
    };
  }

  #receive(worker: Worker, reply: Reply): void {
    if (!this.#workers.has(worker)) return;
    if ("failure" in reply) return this.close(new ShutterlineError(this.#place + reply.failure));
    if ("warning" in reply) return this.#onWarning(reply.warning);
    this.#workers.get(worker)?.resolve(reply.output);
    this.#workers.set(worker, undefined);
    this.#dispatch();
  }
}
