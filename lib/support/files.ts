/** File access with messages written for users. */

import { basename, dirname, fromFileUrl, isAbsolute, join, relative, resolve, toFileUrl } from "@std/path";
import { messageOf, show, ShutterlineError, withoutPassword } from "./errors.ts";

/** The absolute path of a file given as a path, a `file:` URL or the text of one. */
export function pathOf(source: string | URL): string {
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new ShutterlineError(`expected a path or a file URL, not ${show(source)}`);
  }
  const text = String(source);
  if (text.startsWith("file:")) return fromFileUrl(text);
  if (source instanceof URL || /^[a-z][a-z\d+.-]+:\/\//i.test(text)) {
    throw new ShutterlineError(`${withoutPassword(text)}: only local files can be read; download it first`);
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

export async function makeFolder(path: string): Promise<void> {
  await Deno.mkdir(path, { recursive: true }).catch((error) => Promise.reject(fileError("write in", path, error)));
}

/** A hidden name beside `path`, so that a rename onto it stays on one disk. */
export function temporaryName(path: string): string {
  return join(dirname(path), `.${shortName(path)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
}

/** The name, cut short as `temporaryName` cuts it, of the file that a temporary file was to become. */
export function temporaryOwner(name: string): string | undefined {
  return /^\.(.+)\.[\da-f]{8}\.tmp$/s.exec(name)?.[1];
}

export const SHORT_NAME_LENGTH = 60;

export function shortName(path: string): string {
  return basename(path).slice(0, SHORT_NAME_LENGTH);
}

/** Has `write` fill a temporary file, and renames it, so that `path` is never seen half written. */
export async function replaceWhole(path: string, write: (temporary: string) => Promise<void>): Promise<void> {
  const temporary = temporaryName(path);
  try {
    await write(temporary);
    await Deno.rename(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw typeof (error as { code?: unknown })?.code === "string" ? fileError("write", path, error) : error;
  }
}

export function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  return replaceWhole(path, (temporary) => Deno.writeFile(temporary, bytes))
    .catch((error) => Promise.reject(error instanceof ShutterlineError ? error : fileError("write", path, error)));
}

export async function readWhole(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return await Deno.readFile(path).catch((error) => Promise.reject(fileError("read", path, error)));
}

/** Whether `path` is `folder` or lies under it. Links are not followed. */
export function isInside(folder: string, path: string): boolean {
  const way: string = relative(folder, path);
  return !isAbsolute(way) && way.split(/[\\/]/)[0] !== "..";
}

/** An absolute path with the links in it followed, as far as it exists. */
export async function realPathOf(path: string): Promise<string> {
  try {
    return await Deno.realPath(path);
  } catch {
    return dirname(path) === path ? path : join(await realPathOf(dirname(path)), basename(path));
  }
}
