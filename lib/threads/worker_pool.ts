/** Worker threads. They start once and take jobs, first come first served, from any number of renders. */

import type { Failure, JobRequest, Reply } from "./messages.ts";

/** The render that a job belongs to. */
export interface Client {
  /** As in a request. The pool raises it whenever a job turns out to need more. */
  timeLimit: number | undefined;
  warn(message: string): void;
  fail(failure: Failure): void;
  /** The pool itself is closing. */
  close(reason: unknown): void;
}

export interface QueuedJob {
  readonly client: Client;
  readonly request: JobRequest;
  readonly transfer: Transferable[];
  readonly resolve: (output: unknown) => void;
  /** The worker that must run it, if it matters. */
  worker?: Worker;
  /** The one that it was last sent with. */
  timeLimit?: number;
}

export class WorkerPool implements Disposable {
  /** Each worker, and the job that it has in hand. */
  readonly #workers = new Map<Worker, QueuedJob | undefined>();
  readonly #clients = new Set<Client>();
  #queue: QueuedJob[] = [];
  #size = 0;

  /** Its workers, after any that died have been replaced. */
  get workers(): Worker[] {
    while (this.#workers.size < this.#size) this.#start();
    return [...this.#workers.keys()];
  }

  growTo(size: number): void {
    this.#size = Math.max(this.#size, size);
    this.#dispatch();
  }

  join(client: Client): void {
    this.#clients.add(client);
  }

  /** Drops the client's waiting jobs. One that is in hand runs on, unheard. */
  leave(client: Client): void {
    this.#clients.delete(client);
    this.#queue = this.#queue.filter((job) => job.client !== client);
  }

  submit(job: QueuedJob): void {
    this.#queue.push(job);
    this.#dispatch();
  }

  close(reason: unknown): void {
    this.#size = 0;
    for (const client of [...this.#clients]) client.close(reason);
    for (const worker of this.#workers.keys()) abandon(worker);
    this.#workers.clear();
  }

  [Symbol.dispose](): void {
    this.close(new Error("the render has ended"));
  }

  #dispatch(): void {
    for (const worker of this.workers) {
      if (this.#workers.get(worker)) continue;
      const next = this.#queue.findIndex((job) => (job.worker ?? worker) === worker);
      if (next < 0) continue;
      const [job] = this.#queue.splice(next, 1);
      try {
        job.timeLimit = job.client.timeLimit;
        worker.postMessage({ ...job.request, timeLimit: job.timeLimit }, job.transfer);
        this.#workers.set(worker, job);
      } catch (error) {
        job.client.close(error);
      }
    }
  }

  #start(): void {
    const worker = new Worker(new URL("../../workers/render_worker.ts", import.meta.url), { type: "module" });
    this.#workers.set(worker, undefined);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(worker, data);
    worker.onerror = (event) => {
      event.preventDefault();
      const line = event.filename ? `\n    at ${event.filename}:${event.lineno}:${event.colno}` : "";
      this.#receive(worker, { failure: `a worker died: ${event.message}${line}`, died: true });
    };
  }

  #receive(worker: Worker, reply: Reply): void {
    if (!this.#workers.has(worker)) return;
    const job = this.#workers.get(worker);
    // Between jobs, a timer that a scene left running could be anybody's.
    const concerned = job ? [job.client] : [...this.#clients];
    if ("warning" in reply) return concerned[0]?.warn(reply.warning);
    this.#workers.set(worker, undefined);
    if ("output" in reply) job?.resolve(reply.output);
    else if ("overdue" in reply) this.#retry(job!, worker);
    else {
      if (reply.died) this.#discard(worker);
      for (const client of concerned) client.fail(reply);
    }
    if (this.#queue.length > 0) this.#dispatch();
  }

  /** A slow scene cannot be told from an endless one. While it is still wanted, it gets a new worker and twice the time. */
  #retry(job: QueuedJob, worker: Worker): void {
    const { client } = job;
    if (this.#clients.has(client)) {
      client.timeLimit = Math.max(client.timeLimit!, 2 * job.timeLimit!);
      this.#queue.unshift(job);
    }
    this.#discard(worker);
  }

  #discard(worker: Worker): void {
    abandon(worker);
    this.#workers.delete(worker);
    for (const job of this.#queue) if (job.worker === worker) job.worker = undefined;
  }
}

/** Deno's `unref` for a web worker, which it keeps under a symbol with no name. */
const SET_REF = Object.getOwnPropertySymbols(Worker.prototype).find(({ description }) => description === undefined);

/** A worker that is in a loop outlives `terminate()`, and must not keep the program alive. */
function abandon(worker: Worker): void {
  worker.terminate();
  if (SET_REF) Reflect.get(worker, SET_REF).call(worker, false);
}
