/** Worker threads. They start once and take jobs, first come first served, from any number of renders. */

import type { Failure, JobRequest, Reply } from "./messages.ts";

/** The render that a job belongs to. */
export interface Client {
  warn(message: string): void;
  fail(failure: Failure): void;
  /** The crew itself is closing. */
  close(reason: unknown): void;
}

export interface Ticket {
  readonly client: Client;
  readonly request: JobRequest;
  readonly transfer: Transferable[];
  readonly resolve: (output: unknown) => void;
  /** The worker that must run it, if it matters. */
  worker?: Worker;
}

export class Crew implements Disposable {
  /** Each worker, and the job that it has in hand. */
  readonly #workers = new Map<Worker, Ticket | undefined>();
  readonly #clients = new Set<Client>();
  #queue: Ticket[] = [];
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
    this.#queue = this.#queue.filter((ticket) => ticket.client !== client);
  }

  submit(ticket: Ticket): void {
    this.#queue.push(ticket);
    this.#dispatch();
  }

  close(reason: unknown): void {
    this.#size = 0;
    for (const client of [...this.#clients]) client.close(reason);
    for (const worker of this.#workers.keys()) worker.terminate();
    this.#workers.clear();
  }

  [Symbol.dispose](): void {
    this.close(new Error("the render has ended"));
  }

  #dispatch(): void {
    for (const worker of this.workers) {
      if (this.#workers.get(worker)) continue;
      const next = this.#queue.findIndex((ticket) => (ticket.worker ?? worker) === worker);
      if (next < 0) continue;
      const [ticket] = this.#queue.splice(next, 1);
      try {
        worker.postMessage(ticket.request, ticket.transfer);
        this.#workers.set(worker, ticket);
      } catch (error) {
        ticket.client.close(error);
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
    const ticket = this.#workers.get(worker);
    // Between jobs, a timer that a scene left running could be anybody's.
    const concerned = ticket ? [ticket.client] : [...this.#clients];
    if ("warning" in reply) return concerned[0]?.warn(reply.warning);
    this.#workers.set(worker, undefined);
    if ("output" in reply) ticket?.resolve(reply.output);
    else {
      if (reply.died) this.#bury(worker);
      for (const client of concerned) client.fail(reply);
    }
    if (this.#queue.length > 0) this.#dispatch();
  }

  #bury(worker: Worker): void {
    worker.terminate();
    this.#workers.delete(worker);
    for (const ticket of this.#queue) if (ticket.worker === worker) ticket.worker = undefined;
  }
}
