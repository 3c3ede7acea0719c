/** An output name with `{column}` placeholders. A cell only ever becomes part of one file or folder name. */

import { literalName } from "../output/output.ts";
import { show, ShutterlineError, UsageError } from "../support/errors.ts";

/** A placeholder, or a doubled brace that stands for itself. */
const PLACEHOLDER = /\{\{|\}\}|\{([^{}]+)\}/g;

export class NameTemplate {
  readonly fields: readonly string[];

  constructor(readonly text: string) {
    this.fields = [...text.matchAll(PLACEHOLDER)].map((match) => match[1]).filter(Boolean);
    if (/\}%d|%d\{/.test(text)) {
      throw new UsageError(`in ${show(text)}, row "a" frame 10 and row "a1" frame 0 are one file; put _ beside %d`);
    }
  }

  /** Whether rows differ in the last part of the path, and so may share a folder. */
  get namesFile(): boolean {
    return new NameTemplate(this.text.split(/[\\/]/).at(-1)!).fields.length > 0;
  }

  fill(valueOf: (field: string) => unknown): string {
    return this.text.replace(PLACEHOLDER, (braces: string, field: string | undefined, at: number) => {
      if (field === undefined) return braces[0];
      const name = safeName(valueOf(field), field);
      const inFolder = /[\\/]/.test(this.text.slice(at + braces.length));
      return inFolder ? name : literalName(name);
    });
  }
}

/** What any common file system refuses, or reads as a path, becomes `_`. */
function safeName(value: unknown, field: string): string {
  const text = typeof value === "object" ? JSON.stringify(value) : String(value ?? "").trim();
  if (text === "") throw new ShutterlineError(`${field} is empty, but it names the output`);
  return text.replace(/[\p{Cc}/\\:*?"<>|]|^\.|\.$/gu, "_").replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_");
}
