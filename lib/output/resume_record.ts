/**
 * A folder's resume record: a line of JSON for each finished file, with the fingerprint of what it shows and the
 * SHA-256 of its bytes. A line vouches only for those bytes, so a lost, torn or stale line costs a redraw and no more.
 */

import { basename, join } from "@std/path";
import { fileError, writeWhole } from "../support/files.ts";

export const RECORD_NAME = ".shutterline-resume.jsonl";
const FORMAT_VERSION = 1;

interface Entry {
  readonly version: number;
  readonly file: string;
  readonly fingerprint: string;
  readonly sha256: string;
}

export class ResumeRecord {
  readonly path: string;
  #entries: Promise<Map<string, Entry>> | undefined;
  #appended = false;

  constructor(folder: string) {
    this.path = join(folder, RECORD_NAME);
  }

  /** The fingerprint of what a file shows, if it is still as it was written. */
  async fingerprintOf(path: string): Promise<string | undefined> {
    const entry = (await (this.#entries ??= this.#read().then(({ entries }) => entries))).get(basename(path));
    if (entry === undefined) return undefined;
    return await digestOfFile(path).catch(() => undefined) === entry.sha256 ? entry.fingerprint : undefined;
  }

  async add(path: string, fingerprint: string, sha256: string): Promise<void> {
    const entry: Entry = { version: FORMAT_VERSION, file: basename(path), fingerprint, sha256 };
    // A killed run may have left half a line.
    const text = `${this.#appended ? "" : "\n"}${JSON.stringify(entry)}\n`;
    this.#appended = true;
    await Deno.writeTextFile(this.path, text, { append: true })
      .catch((error) => Promise.reject(fileError("write", this.path, error)));
  }

  /** Leaves one line for each of the files that are `present`, in order of name. */
  async tidy(present: ReadonlySet<string>): Promise<void> {
    if (!present.has(RECORD_NAME)) return;
    const { entries, foreign } = await this.#read();
    const names = [...entries.keys()].filter((name) => present.has(name)).sort();
    const lines = [...foreign, ...names.map((name) => JSON.stringify(entries.get(name)))];
    await writeWhole(this.path, new TextEncoder().encode(lines.map((line) => `${line}\n`).join("")));
  }

  /** `foreign` holds the lines of later format versions, which are kept as they are. */
  async #read(): Promise<{ entries: Map<string, Entry>; foreign: string[] }> {
    const entries = new Map<string, Entry>();
    const foreign: string[] = [];
    for (const line of (await Deno.readTextFile(this.path).catch(() => "")).split("\n")) {
      const entry = parseLine(line.trim());
      if (entry?.version === FORMAT_VERSION) entries.set(entry.file, entry);
      else if (entry && entry.version > FORMAT_VERSION) foreign.push(line);
    }
    return { entries, foreign };
  }
}

function parseLine(line: string): Entry | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export async function digestOf(bytes: Uint8Array): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)).toHex();
}

/** Reads in pieces, since a film may be larger than memory. */
export async function digestOfFile(path: string): Promise<string> {
  const hash = (await import("node:crypto")).createHash("sha256");
  const piece = new Uint8Array(1 << 18);
  using file = await Deno.open(path);
  for (let length; (length = await file.read(piece)) !== null;) hash.update(piece.subarray(0, length));
  return hash.digest("hex");
}
