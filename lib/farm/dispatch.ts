/** Sends tasks to the farm, and yields how each ended. */

import { relative } from "@std/path";
import type { RenderOptions } from "../options/render_options.ts";
import { UsageError } from "../support/errors.ts";
import { isInside, pathOf } from "../support/files.ts";
import { VERSION } from "../support/version.ts";
import { printWarning } from "../support/warnings.ts";
import type { QueueEvent } from "./protocol.ts";
import { type Farm, QueueLink } from "./queue_link.ts";
import type { Task, TaskResult } from "./task.ts";

export interface Destination extends Farm {
  /** This machine's path to the workers' root, if it is not the same as theirs. */
  readonly root?: string;
}

export type Request = Omit<Task, "version" | "submission">;

/** A share of the work: a request, or why none could be made. `weight` is how much of the progress it stands for. */
export type Part = { readonly weight: number } & ({ readonly request: Request } | { readonly error: string });

type Ending = { readonly result: TaskResult } | { readonly error: string };

export type PartOutcome<P> = { readonly part: P } & Ending;

interface Queued<P> {
  readonly part: P;
  /** How much of it is done. */
  share: number;
}

/** Enough to keep a large farm busy, and few enough to withdraw at once. */
const MOST_QUEUED = 500;

/** One submission's jobs. Disposing of it withdraws those that have not started. */
export class Dispatcher implements AsyncDisposable {
  readonly #submission = crypto.randomUUID();
  readonly #began = performance.now();
  readonly #root: string | undefined;
  readonly #link: QueueLink;
  readonly #events: AsyncIterator<QueueEvent>;
  #done = 0;
  #work = 0;

  /** `total` is what the weights of the parts will add up to. */
  constructor({ root, ...farm }: Destination, readonly total: number, readonly options: RenderOptions) {
    this.#root = root;
    this.#link = new QueueLink({ ...farm, tasks: [] });
    this.#events = this.#link.event(options.onWarning ?? printWarning, options.signal);
  }

  /** Waits until Redis has answered. A submission that gets no further must not end an earlier one's claim. */
  async connect(): Promise<void> {
    this.#report();
    await this.#events.next();
  }

  /** Queues each part as soon as it is known, and yields how each ended. */
  async *run<P extends Part>(parts: AsyncIterator<P>): AsyncGenerator<PartOutcome<P>> {
    const queued = new Map<number, Queued<P>>();
    let sent = 0;
    let hasMore = true;
    let nextEvent: Promise<{ event: QueueEvent }> | undefined;
    let nextPart: Promise<IteratorResult<P>> | undefined;
    try {
      while (this.#done < this.total) {
        nextEvent ??= this.#events.next().then(({ value }) => ({ event: value }));
        if (hasMore && queued.size < MOST_QUEUED) nextPart ??= parts.next();
        const next = await Promise.race(nextPart ? [nextEvent, nextPart] : [nextEvent]);
        if ("event" in next) {
          nextEvent = undefined;
          yield* this.#hear(next.event, queued);
        } else {
          nextPart = undefined;
          if (next.done) hasMore = false;
          else if ("error" in next.value) yield this.#ended({ part: next.value, share: 0 }, next.value);
          else {
            this.#link.send({ task: taskOf(next.value.request, this.#submission, this.#root) });
            queued.set(sent++, { part: next.value, share: 0 });
          }
        }
        this.#report();
      }
    } finally {
      await this[Symbol.asyncDispose]();
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#link[Symbol.asyncDispose]();
  }

  *#hear<P extends Part>(event: QueueEvent, queued: Map<number, Queued<P>>): Generator<PartOutcome<P>> {
    if (!("index" in event)) return;
    const job = queued.get(event.index)!;
    if ("fraction" in event) return this.#advance(job, event.fraction);
    queued.delete(event.index);
    if ("error" in event) return yield this.#ended(job, event);
    const result = event.result as TaskResult;
    for (const message of result.warnings) (this.options.onWarning ?? printWarning)(message);
    yield this.#ended(job, { result });
  }

  #ended<P extends Part>(job: Queued<P>, ending: Ending): PartOutcome<P> {
    this.#advance(job, 1);
    this.#done += job.part.weight;
    return { ...ending, part: job.part };
  }

  #advance(job: Queued<Part>, share: number): void {
    this.#work += job.part.weight * (share - job.share);
    job.share = share;
  }

  #report(): void {
    const { total, options: { onProgress } } = this;
    const seconds = (performance.now() - this.#began) / 1000;
    onProgress?.({ done: this.#done, total, fraction: Math.min(1, this.#work / total), seconds });
  }
}

/** Callbacks are lost in JSON, and how many threads to use is each worker's own affair. */
function taskOf(
  { scene, output, stage, listName, options, likeness }: Request,
  submission: string,
  root?: string,
): Task {
  const sent = (path: string): string => pathForWorkers(path, root);
  const audio = options.audio && [options.audio].flat().map((file) => sent(pathOf(file)));
  const fonts = options.fonts?.map((file) => sent(pathOf(file)));
  const shared = {
    ...options,
    audio,
    fonts,
    output: undefined,
    signal: undefined,
    workers: undefined,
    shard: undefined,
  };
  return {
    version: VERSION,
    submission,
    scene: sent(scene),
    output: sent(output),
    stage: sent(stage),
    listName,
    options: shared,
    likeness,
  };
}

/** Refuses a path that is outside `root`. */
export function pathForWorkers(path: string, root: string | undefined): string {
  if (root === undefined) return path;
  if (isInside(pathOf(root), path)) return relative(pathOf(root), path).replaceAll("\\", "/");
  throw new UsageError(`${path} is outside --root, so no worker could reach it`);
}
