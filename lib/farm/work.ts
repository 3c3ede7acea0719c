/** A farm worker: renders the tasks that it is handed, under its root and nowhere else. */

import type { Progress, RenderOptions } from "../options/render_options.ts";
import { Superseded } from "../output/claim.ts";
import { describeFailure } from "../support/failure.ts";
import { fileError, pathOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { WorkerPool } from "../threads/worker_pool.ts";
import { perform, Refusal } from "./perform.ts";
import type { Answer } from "./protocol.ts";
import { type Farm, publicAddress, QueueLink } from "./queue_link.ts";
import type { Task, TaskResult } from "./task.ts";

export interface WorkOptions extends Pick<RenderOptions, "workers" | "shard"> {
  readonly root: string;
  readonly signal: AbortSignal;
  readonly onWarning: WarningHandler;
  readonly say: (message: string) => void;
}

const PROGRESS_SECONDS = 0.25;
/** For this long, the other jobs for an output that was refused are refused unseen. */
const REFUSAL_MS = 5000;

/** Works until the signal is aborted. */
export async function work(farm: Farm, { root: given, say, ...own }: WorkOptions): Promise<void> {
  const root = await Deno.realPath(given).catch((error) => Promise.reject(fileError("use", pathOf(given), error)));
  await using link = new QueueLink(farm);
  const refused = new Map<string, { refusal: string; until: number }>();
  let pool = new WorkerPool();
  let submission: string | undefined;

  async function render(task: Task, retry: boolean): Promise<TaskResult> {
    // Threads keep the modules that they have loaded, and a scene may be edited between submissions.
    if (task.submission !== submission) {
      pool[Symbol.dispose]();
      pool = new WorkerPool();
      submission = task.submission;
    }
    const warnings: string[] = [];
    const onWarning = (text: string): void => void warnings.push(text);
    let reported = 0;
    const onProgress = ({ fraction, seconds }: Progress): void => {
      if (Math.abs(seconds - reported) < PROGRESS_SECONDS) return;
      reported = seconds;
      link.send({ fraction });
    };
    const options = { ...task.options, ...own, resume: retry || task.options?.resume, onProgress, onWarning };
    return { ...await perform(task, options, root, pool), warnings };
  }

  async function answer(task: Task, retry: boolean): Promise<Answer> {
    const earlier = refused.get(task.stage);
    if (earlier && performance.now() < earlier.until) return { refusal: earlier.refusal };
    try {
      const result = await render(task, retry);
      const { files } = result;
      say(`Rendered ${files.length > 1 ? `${files[0]} to ${files.at(-1)}` : files[0]}`);
      refused.clear();
      return { result };
    } catch (error) {
      if (own.signal.aborted) return { handBack: true };
      submission = undefined;
      const message = describeFailure(error);
      if (!(error instanceof Refusal)) {
        say(`${error instanceof Superseded ? "Dropped" : "Failed"}: ${message}`);
        return { error: message, final: error instanceof Superseded };
      }
      const refusal = `the worker on ${Deno.hostname()} refused the job: ${message}`;
      if (refusal !== earlier?.refusal) say(`Handed back: ${message}`);
      refused.set(task.stage, { refusal, until: performance.now() + REFUSAL_MS });
      return { refusal };
    }
  }

  try {
    for await (const event of link.event(own.onWarning, own.signal)) {
      if ("ready" in event) say(`Waiting for jobs from ${publicAddress(farm.url)}, under ${root}`);
      if ("task" in event) link.send(await answer(event.task as Task, event.retry));
    }
  } finally {
    pool[Symbol.dispose]();
  }
}
