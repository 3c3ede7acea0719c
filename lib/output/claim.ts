/**
 * A farm submission's right to write some frames of an output. It is a hidden folder beside the output, the stage, in
 * which all the submission's files are made before they are renamed into place. Taking the stage away ends the claim:
 * from that instant every such rename fails, on any machine, however long its worker has been held up.
 */

import { dirname, join } from "@std/path";
import type { Plan } from "../frames/plan.ts";
import { ShutterlineError } from "../support/errors.ts";
import { exists, fileError, namesIn, shortName } from "../support/files.ts";
import { openAbandoned, tryLock } from "../support/locks.ts";
import type { Output } from "./output.ts";

/** The first and last frame, and what makes the name unique. */
const STAGE_NAME = /^(\d+)-(\d+)\.[\da-f-]{36}$/;
/** Locked for as long as the submitter lives. */
const HOLDER = "submitter";

/** The claim under which something was to be written has ended. */
export class Superseded extends ShutterlineError {
  constructor(output: string) {
    super(`the submission of ${output} was stopped, or superseded by a later one`);
  }
}

export class Claim implements AsyncDisposable {
  readonly #holder: Deno.FsFile;
  /** The folders above the stage that go with it if they are empty, innermost first. */
  readonly #folders: readonly string[];

  private constructor(readonly stage: string, holder: Deno.FsFile, folders: readonly string[]) {
    this.#holder = holder;
    this.#folders = folders;
  }

  /** Ends any earlier claim to one of the same files. */
  static async make(output: Output, plan: Plan): Promise<Claim> {
    const stage: string = join(stagesOf(output), `${rangeOf(output, plan).join("-")}.${crypto.randomUUID()}`);
    const folders = [stagesOf(output)];
    for (let path = output.folder; path !== dirname(path) && !await exists(path); path = dirname(path)) {
      folders.push(path);
    }
    let claim: Claim | undefined;
    try {
      await Deno.mkdir(stage, { recursive: true });
      // Workers may run as other users, and whoever can write in the output's folder must be able to write here.
      const { mode } = await Deno.stat(output.folder);
      for (const path of [folders[0], stage]) await Deno.chmod(path, mode! & 0o7777).catch(() => {});
      const holder = await Deno.create(join(stage, HOLDER));
      tryLock(holder);
      claim = new Claim(stage, holder, folders);
      for (const rival of await overlapping(output, plan)) if (rival !== stage) await removeStage(rival);
      return claim;
    } catch (error) {
      await claim?.[Symbol.asyncDispose]();
      throw fileError("write in", output.folder, error);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#holder.close();
    await removeStage(this.stage).catch(() => {});
    for (const path of this.#folders) await Deno.remove(path).catch(() => {});
  }
}

/** Whether a claim still stands, as far as this machine can see. */
export async function isClaimed(stage: string): Promise<boolean> {
  if (await exists(stage)) return true;
  // NFS remembers that a name was missing until its folder is opened again.
  for (const folder of [dirname(dirname(stage)), dirname(stage)]) {
    await Deno.open(folder).then((file) => file.close(), () => {});
  }
  return await exists(stage);
}

/** For a local render, whose files the jobs of a killed submission must not overwrite. */
export async function endAbandonedClaims(output: Output, plan: Plan): Promise<void> {
  for (const stage of await overlapping(output, plan)) {
    const holder = await openAbandoned(join(stage, HOLDER));
    if (holder === undefined) continue;
    holder.close();
    await removeStage(stage).catch((error) => Promise.reject(fileError("remove", stage, error)));
    await Deno.remove(stagesOf(output)).catch(() => {});
  }
}

function stagesOf(output: Output): string {
  return join(output.folder, `.${shortName(output.unpaddedName)}.farm`);
}

/** Any two renders to a single file overlap. */
function rangeOf({ kind }: Output, { firstFrame, frameCount }: Plan): [first: number, last: number] {
  return kind === "sequence" ? [firstFrame, firstFrame + frameCount - 1] : [0, 0];
}

async function overlapping(output: Output, plan: Plan): Promise<string[]> {
  const [first, last] = rangeOf(output, plan);
  const overlaps = (name: string): boolean => {
    const match = STAGE_NAME.exec(name);
    return match !== null && Number(match[1]) <= last && Number(match[2]) >= first;
  };
  return (await namesIn(stagesOf(output))).filter(overlaps).map((name) => join(stagesOf(output), name));
}

/** It is renamed first, since a folder cannot be removed while a worker keeps adding to it. */
async function removeStage(stage: string): Promise<void> {
  const ended = `${stage}.ended`;
  await Deno.rename(stage, ended).catch((error) => {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  });
  await Deno.remove(ended, { recursive: true }).catch(() => {});
}
