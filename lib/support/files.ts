/** File access with messages written for users. */

import { basename, dirname, extname, fromFileUrl, isAbsolute, join, relative, resolve, toFileUrl } from "@std/path";
import { messageOf, show, ShutterlineError, withoutPassword } from "./errors.ts";
import { hashOf } from "./hash.ts";
import { openAbandoned, tryLock, whileLocked } from "./locks.ts";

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
  EDQUOT: "the disk quota is used up",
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

export function exists(path: string): Promise<boolean> {
  return Deno.stat(path).then(() => true, () => false);
}

/** What is in a folder. One that cannot be read has nothing. */
export function namesIn(folder: string): Promise<string[]> {
  return Array.fromAsync(Deno.readDir(folder), (entry) => entry.name).catch(() => []);
}

/** A hidden name for what is to become `path`: by default beside it, so that the rename stays on one disk. */
export function temporaryName(path: string, folder: string = dirname(path)): string {
  return join(folder, `.${shortName(path)}.${randomTag()}.tmp`);
}

/** The short name of the file that a temporary file, or its lock, was made for. */
export function temporaryOwner(name: string): string | undefined {
  return /^\.(.+)\.[\da-f]{8}\.(tmp|lock)$/s.exec(name)?.[1];
}

const SHORT_NAME_LENGTH = 60;

/** A file's name, short enough to add to, and still unlike any other. */
export function shortName(path: string): string {
  const name: string = basename(path);
  return name.length <= SHORT_NAME_LENGTH ? name : `${name.slice(0, SHORT_NAME_LENGTH).toWellFormed()}~${hashOf(name)}`;
}

function randomTag(): string {
  return crypto.randomUUID().slice(0, 8);
}

/** On Windows and SMB a lock keeps other writers out, so a file that ffmpeg may write has its lock beside it. */
function lockOf(temporary: string): string {
  return temporary.replace(/tmp$/, "lock");
}

/** Removes a temporary file, or the lock of one, if its writer is known to be gone. */
export async function removeIfAbandoned(path: string): Promise<void> {
  const lock = lockOf(path);
  const guarded = await exists(lock);
  using file = await openAbandoned(guarded ? lock : path);
  // A lock with something in it marks a finished file, which is being kept.
  if (file === undefined || guarded && (await file.stat()).size > 0) return;
  for (const each of [lock.replace(/lock$/, "tmp"), lock]) await Deno.remove(each).catch(() => {});
}

/**
 * Has `write` fill a temporary file, and renames it, so that `path` is never seen half written. A finished file that
 * cannot take its name is kept under another. `stage` is a folder for the temporary file, on the same disk.
 */
export async function replaceWhole(
  path: string,
  write: (temporary: string) => Promise<void>,
  stage?: string,
): Promise<void> {
  const temporary = temporaryName(path, stage);
  let stays = false;
  try {
    await whileLocked(lockOf(temporary), { write: true, create: true }, async (lock) => {
      await write(temporary);
      await Deno.rename(temporary, path).catch(async (error) => {
        if (!await exists(temporary)) throw error;
        const kept = await setAside(temporary, path, stage);
        stays = kept === temporary;
        if (stays) await lock.truncate(1).catch(() => {});
        const { message } = fileError("write", path, error);
        throw new ShutterlineError(`${message}; the finished file is kept as ${displayPath(kept)}`);
      });
    });
  } catch (error) {
    if (!stays) await Deno.remove(temporary).catch(() => {});
    throw typeof (error as { code?: unknown })?.code === "string" ? fileError("write", path, error) : error;
  } finally {
    if (!stays) await Deno.remove(lockOf(temporary)).catch(() => {});
  }
}

/** Lends `use` a name beside `path`, for a file that is removed afterwards, or by a later render if this one is killed. */
export async function withScratchFile(
  path: string,
  use: (name: string) => Promise<void>,
  stage?: string,
): Promise<void> {
  const scratch = temporaryName(path, stage);
  try {
    await whileLocked(lockOf(scratch), { write: true, create: true }, () => use(scratch));
  } finally {
    for (const each of [scratch, lockOf(scratch)]) await Deno.remove(each).catch(() => {});
  }
}

/** Gives a finished file a name like `path`, which nothing tidies away, and returns where the file is then. */
async function setAside(temporary: string, path: string, stage?: string): Promise<string> {
  const extension: string = extname(path);
  const name = `${basename(path, extension).slice(0, SHORT_NAME_LENGTH)}.kept-${randomTag()}${extension}`;
  for (const neighbour of stage === undefined ? [path] : [path, stage]) {
    const kept: string = join(dirname(neighbour), name);
    if (await Deno.rename(temporary, kept).then(() => true, () => false)) return kept;
  }
  return temporary;
}

const WRITE_ATTEMPTS = 3;

/** Like `replaceWhole`, but quicker, for bytes that are not worth keeping under another name. */
export async function writeWhole(path: string, bytes: Uint8Array, stage?: string): Promise<void> {
  for (let attempt = 1;; attempt++) {
    const temporary = temporaryName(path, stage);
    try {
      using file = await Deno.open(temporary, { write: true, createNew: true });
      tryLock(file);
      await writeAll(file, bytes);
      // This is slow, and so is kept for a farm, whose storage is shared.
      if (stage !== undefined) await flush(file);
      return await Deno.rename(temporary, path);
    } catch (error) {
      await Deno.remove(temporary).catch(() => {});
      // For an instant before it is locked, the file looks abandoned, and another render may remove it.
      if (!(error instanceof Deno.errors.NotFound) || attempt === WRITE_ATTEMPTS) throw fileError("write", path, error);
    }
  }
}

export async function writeAll(file: Deno.FsFile, bytes: Uint8Array): Promise<void> {
  for (let written = 0; written < bytes.length;) written += await file.write(bytes.subarray(written));
}

/** A network disk may say that it is full only when it is made to store what was written. */
export async function flush(file: Deno.FsFile): Promise<void> {
  await file.syncData().catch((error) => {
    if (["ENOSPC", "EDQUOT", "EIO"].includes(error.code)) throw error;
  });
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
