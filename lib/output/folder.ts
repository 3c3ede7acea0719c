/** A folder that a run writes in. */

import { basename, join } from "@std/path";
import { fileError, namesIn, removeIfAbandoned, shortName, temporaryName, temporaryOwner } from "../support/files.ts";
import { RECORD_NAME, ResumeRecord } from "./resume_record.ts";

export class OutputFolder {
  readonly record: ResumeRecord;
  readonly #finished = new Set<string>([RECORD_NAME]);
  #prepared: Promise<void> | undefined;
  #found: Promise<string[]> | undefined;

  constructor(readonly path: string) {
    this.record = new ResumeRecord(path);
  }

  /** Makes the folder and tries it, so that a bad one is known before any drawing. */
  prepare(): Promise<void> {
    const trial = temporaryName(this.record.path);
    return this.#prepared ??= Deno.mkdir(this.path, { recursive: true })
      .then(() => Deno.writeFile(trial, new Uint8Array()))
      .then(() => Deno.remove(trial).catch(() => {}))
      .catch((error: unknown) => Promise.reject(fileError("write in", this.path, error)));
  }

  /** Notes files that are complete, so that what a killed run left of them can go. */
  finish(paths: readonly string[]): void {
    for (const path of paths) this.#finished.add(shortName(path));
  }

  async holdsAll(paths: readonly string[]): Promise<boolean> {
    const names = new Set(await namesIn(this.path));
    return paths.every((path) => names.has(basename(path)));
  }

  /** What it held when this was first asked, which includes all that earlier runs left. A batch asks for each row. */
  namesFound(): Promise<readonly string[]> {
    return this.#found ??= namesIn(this.path);
  }

  /** `alone` is false while other machines are known to be writing here. Their locks may not show on this one. */
  async tidy(alone: boolean): Promise<void> {
    for (const name of await namesIn(this.path)) {
      const owner = temporaryOwner(name) ?? "";
      if (this.#finished.has(owner) && (alone || owner !== RECORD_NAME)) await removeIfAbandoned(join(this.path, name));
    }
    if (alone) await this.record.tidy();
  }
}
