/**
 * A folder's resume record: a line of JSON for each finished file, with the fingerprint of what it shows and the
 * SHA-256 of its bytes. A line vouches only for those bytes, so a lost, torn or stale line costs a redraw and no more.
 * Renders that share the folder take turns at the record, by its lock.
 */

import { basename, dirname, join } from "@std/path";
import { fileError, namesIn, writeAll, writeWhole } from "../support/files.ts";
import { whileLocked } from "../support/locks.ts";

export const RECORD_NAME = ".shutterline-resume.jsonl";
const FORMAT_VERSION = 1;
const PIECE_BYTES = 1 << 18;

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
    const entry = (await (this.#entries ??= this.#read())).get(basename(path));
    if (entry === undefined) return undefined;
    return await digestOfFile(path).catch(() => undefined) === entry.sha256 ? entry.fingerprint : undefined;
  }

  async add(path: string, fingerprint: string, sha256: string): Promise<void> {
    const entry: Entry = { version: FORMAT_VERSION, file: basename(path), fingerprint, sha256 };
    // A killed run may have left half a line.
    const text = `${this.#appended ? "" : "\n"}${JSON.stringify(entry)}\n`;
    this.#appended = true;
    const bytes = new TextEncoder().encode(text);
    await whileLocked(this.path, { read: true, append: true, create: true }, (file) => writeAll(file, bytes))
      .catch((error) => Promise.reject(fileError("write", this.path, error)));
  }

  /** Leaves one line for each file that is present, in order of name. A record that stays untidy is as good. */
  async tidy(): Promise<void> {
    await whileLocked(this.path, { read: true, write: true }, async (file, busy) => {
      if (busy) return;
      const { entries, foreign } = await contentsOf(file);
      const present = new Set(await namesIn(dirname(this.path)));
      const names = [...entries.keys()].filter((name) => present.has(name)).sort();
      const lines = [...foreign, ...names.map((name) => JSON.stringify(entries.get(name)))];
      await writeWhole(this.path, new TextEncoder().encode(lines.map((line) => `${line}\n`).join("")));
    }).catch(() => {});
  }

  #read(): Promise<Map<string, Entry>> {
    return whileLocked(this.path, { read: true }, contentsOf).then(({ entries }) => entries, () => new Map());
  }
}

/** `foreign` holds the lines of later format versions, which are kept as they are. */
async function contentsOf(file: Deno.FsFile): Promise<{ entries: Map<string, Entry>; foreign: string[] }> {
  // The file's own stream would close it at the end, and so give up the lock.
  const decoder = new TextDecoder();
  const piece = new Uint8Array(PIECE_BYTES);
  let text = "";
  for (let length; (length = await file.read(piece)) !== null;) {
    text += decoder.decode(piece.subarray(0, length), { stream: true });
  }
  const entries = new Map<string, Entry>();
  const foreign: string[] = [];
  for (const line of text.split("\n")) {
    const entry = parseLine(line.trim());
    if (entry?.version === FORMAT_VERSION) entries.set(entry.file, entry);
    else if (entry && entry.version > FORMAT_VERSION) foreign.push(line);
  }
  return { entries, foreign };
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
  const piece = new Uint8Array(PIECE_BYTES);
  using file = await Deno.open(path);
  for (let length; (length = await file.read(piece)) !== null;) hash.update(piece.subarray(0, length));
  return hash.digest("hex");
}
