/** A folder that a run writes in. */

import { basename, join } from "@std/path";
import { fileError, SHORT_NAME_LENGTH, shortName, temporaryName, temporaryOwner } from "../support/files.ts";
import { RECORD_NAME, ResumeRecord } from "./resume_record.ts";

export class OutputFolder {
  readonly record: ResumeRecord;
  readonly #finished = new Set<string>([RECORD_NAME]);
  #prepared: Promise<void> | undefined;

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
    const names = await this.#names();
    return paths.every((path) => names.has(basename(path)));
  }

  async #names(): Promise<Set<string>> {
    return new Set(await Array.fromAsync(Deno.readDir(this.path), (entry) => entry.name).catch(() => []));
  }

  /** `alone` is false while other machines may be writing here, and so may be adding to the record. */
  async tidy(alone: boolean): Promise<void> {
    const names = await this.#names();
    for (const name of names) {
      const owner = temporaryOwner(name) ?? "";
      // A name that was cut short may stand for another machine's file as well as for ours.
      const shared = owner === RECORD_NAME || owner.length === SHORT_NAME_LENGTH;
      if (!this.#finished.has(owner) || !alone && shared) continue;
      await Deno.remove(join(this.path, name)).catch(() => {});
    }
    if (alone) await this.record.tidy(names);
  }
}
