/** A farm worker: renders the tasks that it is handed, under its root and nowhere else. */

import { resolve } from "@std/path";
import type { Progress, RenderOptions } from "../options/render_options.ts";
import { OutputFolder } from "../output/folder.ts";
import { Output } from "../output/output.ts";
import { digestOfFile } from "../output/resume_record.ts";
import { renderFiles, type RenderSummary } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import { ShutterlineError } from "../support/errors.ts";
import { describeFailure } from "../support/failure.ts";
import { fileError, isInside, pathOf, realPathOf, requireFile } from "../support/files.ts";
import { VERSION } from "../support/version.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { WorkerPool } from "../threads/worker_pool.ts";
import { type Farm, publicAddress, QueueLink } from "./queue_link.ts";
import type { Task } from "./task.ts";

export interface WorkOptions extends Pick<RenderOptions, "workers" | "shard"> {
  readonly root: string;
  readonly signal: AbortSignal;
  readonly onWarning: WarningHandler;
  readonly say: (message: string) => void;
}

/** What a worker reports of a task that it has done. */
export interface TaskResult extends RenderSummary {
  readonly warnings: readonly string[];
}

const PROGRESS_SECONDS = 0.25;

/** Works until the signal is aborted. */
export async function work(farm: Farm, { root: given, say, ...own }: WorkOptions): Promise<void> {
  const root = await Deno.realPath(given).catch((error) => Promise.reject(fileError("use", pathOf(given), error)));
  await using link = new QueueLink(farm);
  let pool = new WorkerPool();
  let submission: string | undefined;
  try {
    for await (const event of link.event(own.onWarning, own.signal)) {
      if ("ready" in event) say(`Waiting for jobs from ${publicAddress(farm.url)}, under ${root}`);
      if (!("task" in event)) continue;
      const task = event.task as Task;
      const warnings: string[] = [];
      let reported = 0;
      const onProgress = ({ fraction, seconds }: Progress): void => {
        if (seconds - reported >= PROGRESS_SECONDS) {
          reported = seconds;
          link.send({ fraction });
        }
      };
      try {
        // Threads keep the modules that they have loaded, and a scene may be edited between submissions.
        if (task.submission !== submission) {
          pool[Symbol.dispose]();
          pool = new WorkerPool();
          submission = task.submission;
        }
        const resume = event.retry || task.options?.resume;
        const options = {
          ...task.options,
          ...own,
          resume,
          onProgress,
          onWarning: (text: string) => warnings.push(text),
        };
        const summary = await perform(task, options, root, pool);
        link.send({ result: { ...summary, warnings } satisfies TaskResult });
        say(
          `Rendered ${summary.files.length > 1 ? `${summary.files[0]} to ${summary.files.at(-1)}` : summary.files[0]}`,
        );
      } catch (error) {
        link.send(own.signal.aborted ? { handBack: true } : { error: describeFailure(error) });
        own.signal.throwIfAborted();
        say(`Failed: ${describeFailure(error)}`);
        submission = undefined;
      }
    }
  } finally {
    pool[Symbol.dispose]();
  }
}

async function perform(task: Task, options: RenderOptions, root: string, pool: WorkerPool): Promise<RenderSummary> {
  if (task.version !== VERSION) refuse(`it was submitted with version ${task.version}, and this is ${VERSION}`);
  const underRoot = async (path: string): Promise<string> =>
    isInside(root, await realPathOf(resolve(root, path)))
      ? resolve(root, path)
      : refuse(`${path} is outside its root, ${root}`);
  const scene = await underRoot(task.scene);
  const output = new Output(resolve(root, task.output), task);
  const folder = new OutputFolder(output.folder);
  for (const path of [output.path, output.listPath, folder.record.path]) await underRoot(path);
  const audio = options.audio && await underRoot(String(options.audio));
  const differs = (): never =>
    refuse(`its copy of ${task.scene}, or of a file that it uses, differs from the submitter's`);
  await requireFile(scene);
  if (await digestOfFile(scene) !== task.likeness.sha256) differs();

  using session = new Session(scene, { ...options, audio }, pool);
  const fingerprints = await Array.fromAsync(session.fingerprints(await session.plan(), task.likeness.frames));
  if (fingerprints.join() !== task.likeness.fingerprints.join()) differs();
  const summary = await renderFiles(session, { output, folder, recorded: true });
  await folder.tidy(false);
  return summary;
}

function refuse(reason: string): never {
  throw new ShutterlineError(`the worker on ${Deno.hostname()} refused the job: ${reason}`);
}
