/** File access with messages written for users. */

import { basename, dirname, fromFileUrl, isAbsolute, join, relative, resolve, toFileUrl } from "@std/path";
import { messageOf, show, ShutterlineError } from "./errors.ts";

/** The absolute path of a file given as a path, a `file:` URL or the text of one. */
export function pathOf(source: string | URL): string {
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new ShutterlineError(`expected a path or a file URL, not ${show(source)}`);
  }
  const text = String(source);
  if (text.startsWith("file:")) return fromFileUrl(text);
  if (source instanceof URL || /^[a-z][a-z\d+.-]+:\/\//i.test(text)) {
    throw new ShutterlineError(`${text}: only local files can be read; download it first`);
  }
  return resolve(text);
}

export function urlOf(path: string): string {
  return toFileUrl(path).href;
}

/** A path as the user would type it: relative when it is under the current folder. */
export function displayPath(path: string): string {
  const nearby: string = relative(Deno.cwd(), path);
  return nearby === "" || nearby.startsWith("..") || isAbsolute(nearby) ? path : nearby;
}

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a file is in the way of its folder",
  EEXIST: "a file is in the way of its folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

export function fileError(verb: string, path: string, error: unknown): ShutterlineError {
  const reason = REASONS[(error as { code?: string }).code ?? ""] ?? messageOf(error).replace(/ \(os error.*/s, "");
  return new ShutterlineError(`cannot ${verb} ${displayPath(path)}: ${reason}`);
}

export async function requireFile(path: string): Promise<Deno.FileInfo> {
  const info = await Deno.stat(path).catch((error) => Promise.reject(fileError("read", path, error)));
  if (info.isDirectory) throw fileError("read", path, { code: "EISDIR" });
  return info;
}

/** A hidden name beside `path`, so that a rename onto it stays on one disk. */
export function temporaryName(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 60)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
}

/** Writes under a temporary name and renames, so that `path` is never seen half written. */
export async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const temporary = temporaryName(path);
  try {
    await Deno.writeFile(temporary, bytes);
    await Deno.rename(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw fileError("write", path, error);
  }
}
