import { fromFileUrl } from "@std/path";
import { ShutterlineError, withoutPassword } from "./errors.ts";

/** The folder that holds `mod.ts`, or `mod.js` in the npm package. */
export const PACKAGE_ROOT: URL = new URL("../../", import.meta.url);

/** Whether this is the npm package, which is compiled to JavaScript, rather than a clone. */
export const IS_COMPILED: boolean = import.meta.url.endsWith(".js");

/** Whether it was imported over HTTP, so that its files have no paths. */
export const IS_REMOTE: boolean = PACKAGE_ROOT.protocol !== "file:";

/** How another Deno process is told of one of the package's files. */
export function argumentFor(file: URL): string {
  return file.protocol === "file:" ? fromFileUrl(file) : file.href;
}

/** One of the package's files, or a dependency's. */
export async function readOwnText(file: URL): Promise<string> {
  if (file.protocol === "file:") return await Deno.readTextFile(file);
  const response = await fetch(file);
  const text = await response.text();
  if (!response.ok) throw new ShutterlineError(`cannot fetch ${withoutPassword(file.href)}: HTTP ${response.status}`);
  return text;
}
