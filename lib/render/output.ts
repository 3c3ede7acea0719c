/** Where frames go: one image file, or a numbered sequence with its list. */

import { ensureDir } from "@std/fs";
import { basename, dirname, extname, join } from "@std/path";
import { ENCODERS, type ImageFormat } from "../formats/encoders.ts";
import { show, UsageError } from "../support/errors.ts";
import { fileError, pathOf, temporaryName, writeWhole } from "../support/files.ts";
import { suggestOrList } from "../support/suggest.ts";

/** A frame number, padded with zeros or not, or a literal percent sign. */
const PLACEHOLDER = /%%|%(?:0?(\d{1,2}))?d/g;

export class Output {
  /** Absolute, and with its placeholder. */
  readonly path: string;
  readonly format: ImageFormat;
  readonly isSequence: boolean;
  readonly written: string[] = [];

  /** A sequence is listed in a file called `listName`, beside its frames. */
  constructor(output: string | URL, readonly listName: string = "frames.list") {
    this.path = pathOf(output);
    const extension: string = extname(this.path).toLowerCase(), formats = Object.keys(ENCODERS);
    if (!formats.includes(extension)) {
      const advice = extension === "" ? `; end it in ${formats.join(" or ")}` : suggestOrList(extension, formats);
      throw new UsageError(`unknown output format in ${show(String(output))}${advice}`);
    }
    this.format = extension as ImageFormat;
    const name: string = basename(this.path);
    this.isSequence = [...name.matchAll(PLACEHOLDER)].some(([text]) => text !== "%%");
  }

  /** Makes the folder and tries it, so that a bad one is known before any drawing. */
  async prepare(): Promise<void> {
    const folder: string = dirname(this.path), trial = temporaryName(this.path);
    try {
      await ensureDir(folder);
      await Deno.writeFile(trial, new Uint8Array());
      await Deno.remove(trial);
    } catch (error) {
      throw fileError("write in", folder, error);
    }
  }

  async write(frame: number, bytes: Uint8Array): Promise<void> {
    const pattern: string = basename(this.path);
    const name = pattern.replace(
      PLACEHOLDER,
      (text, digits = 0) => text === "%%" ? "%" : `${frame}`.padStart(digits, "0"),
    );
    const path: string = join(dirname(this.path), name);
    await writeWhole(path, bytes);
    this.written.push(path);
  }

  async finish(): Promise<void> {
    if (!this.isSequence) return;
    const lines = this.written.map((path) => `${basename(path)}\n`).join("");
    await writeWhole(join(dirname(this.path), this.listName), new TextEncoder().encode(lines));
  }
}

/** Keeps `text` as it is in an output's file name, whatever percent signs it has. */
export function literalName(text: string): string {
  return text.replaceAll("%", "%%");
}

export function defaultOutput(scenePath: string | undefined): string {
  return join("out", scenePath === undefined ? "scene" : basename(scenePath, extname(scenePath)), "%04d.png");
}
