/** Sends tasks to the farm, and yields how each ended. */

import { relative } from "@std/path";
import type { RenderOptions } from "../options/render_options.ts";
import { UsageError } from "../support/errors.ts";
import { isInside, pathOf } from "../support/files.ts";
import { VERSION } from "../support/version.ts";
import { printWarning } from "../support/warnings.ts";
import { type Farm, QueueLink } from "./queue_link.ts";
import type { Task } from "./task.ts";
import type { TaskResult } from "./work.ts";

export interface Destination extends Farm {
  /** This machine's path to the workers' root, if it is not the same as theirs. */
  readonly root?: string;
}

export interface Request extends Omit<Task, "version" | "submission"> {
  /** How much of the progress it stands for. */
  readonly weight: number;
}

export type TaskOutcome = { readonly index: number } & ({ readonly result: TaskResult } | { readonly error: string });

export async function* dispatch(
  { root, ...farm }: Destination,
  requests: readonly Request[],
  { signal, onProgress, onWarning = printWarning }: RenderOptions,
): AsyncGenerator<TaskOutcome> {
  if (requests.length === 0) return;
  const submission = crypto.randomUUID();
  await using link = new QueueLink({ ...farm, tasks: requests.map((request) => taskOf(request, submission, root)) });
  const began = performance.now();
  const shares = requests.map(() => 0);
  const total = requests.reduce((sum, { weight }) => sum + weight, 0);
  let done = 0;
  let work = 0;
  for await (const event of link.event(onWarning, signal)) {
    if (!("index" in event)) continue;
    const { weight } = requests[event.index];
    const share = "fraction" in event ? event.fraction : 1;
    work += weight * (share - shares[event.index]);
    shares[event.index] = share;
    if (!("fraction" in event)) {
      if ("result" in event) (event.result as TaskResult).warnings.forEach((message) => onWarning(message));
      yield event as TaskOutcome;
      done += weight;
    }
    onProgress?.({ done, total, fraction: Math.min(1, work / total), seconds: (performance.now() - began) / 1000 });
    if (done === total) return;
  }
}

/** Callbacks are lost in JSON, and how many threads to use is each worker's own affair. */
function taskOf({ scene, output, listName, options, likeness }: Request, submission: string, root?: string): Task {
  const sent = (path: string): string => {
    if (root === undefined) return path;
    if (isInside(pathOf(root), path)) return relative(pathOf(root), path).replaceAll("\\", "/");
    throw new UsageError(`${path} is outside --root, so no worker could reach it`);
  };
  const audio = options.audio && sent(pathOf(options.audio));
  const shared = { ...options, audio, output: undefined, signal: undefined, workers: undefined, shard: undefined };
  return {
    version: VERSION,
    submission,
    scene: sent(scene),
    output: sent(output),
    listName,
    options: shared,
    likeness,
  };
}
