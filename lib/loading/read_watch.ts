/** Notes the files that this thread asks for, found or not, so that the studio knows a scene's assets. */

import { pathOf } from "../support/files.ts";

const READERS = ["readFile", "readTextFile", "open", "stat"].flatMap((name) => [name, `${name}Sync`]);

const paths = new Set<string>();

function watch(owner: object, name: string, isFile: (source: unknown) => boolean): void {
  const read = Reflect.get(owner, name);
  const value = (source: unknown, ...rest: unknown[]): unknown => {
    if (isFile(source)) paths.add(pathOf(source as string | URL));
    return read(source, ...rest);
  };
  Object.defineProperty(owner, name, { value });
}

const isFileUrl = (source: unknown): boolean => String(source).startsWith("file:");

for (const name of READERS) watch(Deno, name, (source) => isFileUrl(source) || typeof source === "string");
watch(globalThis, "fetch", isFileUrl);

export function filesRead(): string[] {
  return [...paths];
}
