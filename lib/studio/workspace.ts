/** The two folders that the studio may touch. Every name from the page passes through here. */

import { join, relative, resolve } from "@std/path";
import { isSceneFile } from "../loading/scene_kinds.ts";
import { Output } from "../output/output.ts";
import { show, UsageError } from "../support/errors.ts";
import { displayPath, isInside, realPathOf } from "../support/files.ts";

export class Forbidden extends UsageError {}

const LIST_DEPTH = 3;
const LIST_LENGTH = 500;
const NOT_SCENES = /^(\.|node_modules$|out$|(deno|package|package-lock|tsconfig)\.json$)/;

export class Workspace {
  /** Both are real paths. */
  constructor(readonly folder: string, readonly outputFolder: string) {}

  /** The real path of a scene file, which need not exist. */
  async scenePath(name: unknown): Promise<string> {
    const path = await confined(this.folder, name);
    if (!isSceneFile(path)) throw new UsageError(`${show(name)} is not a scene file`);
    return path;
  }

  async outputPath(name: unknown): Promise<string> {
    return new Output(await confined(this.outputFolder, name)).path;
  }

  async holds(path: string): Promise<boolean> {
    return isInside(this.folder, await realPathOf(path));
  }

  /** How the page names a file. */
  nameOf(path: string): string {
    return relative(this.folder, path).replaceAll("\\", "/");
  }

  /** Shallow ones first. */
  async sceneFiles(): Promise<string[]> {
    const found: string[] = [];
    const folders = [{ path: this.folder, depth: 1 }];
    for (const { path, depth } of folders) {
      const entries = await Array.fromAsync(Deno.readDir(path)).catch(() => []);
      for (const { name, isFile, isDirectory } of entries.sort((a, b) => a.name.localeCompare(b.name))) {
        if (NOT_SCENES.test(name)) continue;
        if (isFile && isSceneFile(name)) found.push(this.nameOf(join(path, name)));
        if (isDirectory && depth < LIST_DEPTH) folders.push({ path: join(path, name), depth: depth + 1 });
      }
      if (found.length >= LIST_LENGTH) break;
    }
    return found.slice(0, LIST_LENGTH);
  }
}

async function confined(folder: string, name: unknown): Promise<string> {
  if (typeof name !== "string" || name === "" || name.includes("\0")) {
    throw new UsageError(`${show(name)} is not a file name`);
  }
  const path = await realPathOf(resolve(folder, name));
  if (path !== folder && isInside(folder, path)) return path;
  throw new Forbidden(`${show(name)} is outside ${displayPath(folder)}, to which the studio keeps`);
}
