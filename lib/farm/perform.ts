/** One task on a worker: whether it can be done here, and then its files. */

import { resolve } from "@std/path";
import type { RenderOptions } from "../options/render_options.ts";
import { isClaimed, Superseded } from "../output/claim.ts";
import { OutputFolder } from "../output/folder.ts";
import { Output } from "../output/output.ts";
import { digestOfFile } from "../output/resume_record.ts";
import { planFiles, type RenderSummary, writeFiles } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import { ShutterlineError } from "../support/errors.ts";
import { describeFailure } from "../support/failure.ts";
import { isInside, realPathOf, requireFile } from "../support/files.ts";
import { VERSION } from "../support/version.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import type { Task } from "./task.ts";

/** This worker cannot do the task, though another may. */
export class Refusal extends ShutterlineError {}

/** A task that can no longer write is stopped within this time, so that it draws no more in vain. */
const CLAIM_WATCH_MS = 1000;

/** The submitter has got as far as the drawing, so whatever fails before that is this machine's own, and a refusal. */
export async function perform(
  task: Task,
  options: RenderOptions & { signal: AbortSignal },
  root: string,
  pool: WorkerPool,
): Promise<RenderSummary> {
  const began = performance.now();
  const { scene, output, folder, stage, audio, fonts } = await placesOf(task, root).catch(refuse);
  const ended = new AbortController();
  const signal = AbortSignal.any([options.signal, ended.signal]);
  using session = new Session(scene, { ...options, audio, fonts, signal }, pool);
  session.host.limitLoops();
  const planned = await planFiles(session, output).catch(refuse);
  const fingerprints = await Array.fromAsync(session.fingerprints(planned.plan, task.likeness.frames)).catch(refuse);
  if (fingerprints.join() !== task.likeness.fingerprints.join()) throw differing(task);
  if (!await isClaimed(stage)) {
    throw new Refusal(`the submission of ${task.output} has ended, or ${output.folder} is not on shared storage`);
  }
  await folder.prepare().catch(refuse);

  const watch = setInterval(async () => await isClaimed(stage) || ended.abort(), CLAIM_WATCH_MS);
  try {
    const summary = await writeFiles(session, planned, { folder, recorded: true, stage }, began);
    // A chunk's folder may be huge, and its submitter tidies it once.
    if (options.chunk === undefined) await folder.tidy(false);
    return summary;
  } catch (error) {
    throw await isClaimed(stage) ? error : new Superseded(task.output);
  } finally {
    clearInterval(watch);
  }
}

interface Places {
  readonly scene: string;
  readonly output: Output;
  readonly folder: OutputFolder;
  readonly stage: string;
  readonly audio: string[] | undefined;
  readonly fonts: string[] | undefined;
}

/** The task's paths on this machine, with all that can be checked before the scene is run. */
async function placesOf(task: Task, root: string): Promise<Places> {
  if (task.version !== VERSION) {
    throw new Refusal(`it was submitted with version ${task.version}, and this is ${VERSION}`);
  }
  const underRoot = async (path: string): Promise<string> => {
    if (isInside(root, await realPathOf(resolve(root, path)))) return resolve(root, path);
    throw new Refusal(`${path} is outside its root, ${root}`);
  };
  const scene = await underRoot(task.scene);
  const output = new Output(resolve(root, task.output), task);
  const folder = new OutputFolder(output.folder);
  for (const path of [output.path, output.listPath, folder.record.path]) await underRoot(path);
  if (task.stage === undefined) throw new Refusal("it was submitted with an older build of Shutterline");
  const stage = await underRoot(task.stage);
  const audio = task.options.audio
    ? await Promise.all([task.options.audio].flat().map(String).map(underRoot))
    : undefined;
  const fonts = task.options.fonts && await Promise.all(task.options.fonts.map(String).map(underRoot));
  await requireFile(scene);
  if (await digestOfFile(scene) !== task.likeness.sha256) throw differing(task);
  return { scene, output, folder, stage, audio, fonts };
}

function differing({ scene }: Task): Refusal {
  return new Refusal(`its copy of ${scene}, or of a file that it uses, differs from the submitter's`);
}

function refuse(error: unknown): never {
  throw new Refusal(describeFailure(error));
}
