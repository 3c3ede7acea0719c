/**
 * Compiles the clone to JavaScript with types, as npm needs it.
 * `deno pack` will not do: it wants a scoped name, loosens pinned versions, and leaves mapped imports and worker paths.
 */

import { copy, ensureDir, walk } from "@std/fs";
import { dirname, fromFileUrl, join, relative } from "@std/path";
import config from "../../deno.json" with { type: "json" };
import { hashOf } from "../support/hash.ts";
import { PACKAGE_ROOT } from "../support/package_root.ts";
import { runProgram } from "./run_program.ts";

const ROOT: string = fromFileUrl(PACKAGE_ROOT);
const SHIPPED = ["mod.ts", "cli.ts", "lib", "workers", "scenes", "README.md", "LICENSE"];
const LEFT_OUT = join("lib", "packaging");

/** Each name in the import map, as npm knows it. */
const PACKAGES = Object.entries(config.imports).flatMap(([alias, target]) => {
  const [, name, version, path] = /^npm:([^/].*)@([\d.]+)(.*)$/.exec(target) ?? [];
  return name ? [{ alias, name, version, specifier: name + path }] : [];
});

async function filesUnder(path: string): Promise<string[]> {
  if ((await Deno.stat(path)).isFile) return [path];
  return await Array.fromAsync(walk(path, { includeDirs: false }), (entry: { path: string }) => entry.path);
}

async function shippedFiles(): Promise<string[]> {
  const found = await Promise.all(SHIPPED.map((name) => filesUnder(join(ROOT, name))));
  return found.flat().map((path): string => relative(ROOT, path)).filter((name) => !name.startsWith(LEFT_OUT));
}

/** Of all that compiling reads. */
export async function digestOfSources(): Promise<string> {
  const files = (await shippedFiles()).sort();
  return hashOf([config, files, await Promise.all(files.map((name) => Deno.readFile(join(ROOT, name))))]);
}

export async function compileInto(folder: string): Promise<void> {
  const files = await shippedFiles();
  const transpile = (...args: string[]): Promise<string> =>
    runProgram(Deno.execPath(), ["transpile", "--outdir", folder, ...args], ROOT);
  await transpile("--declaration", "mod.ts");
  await transpile(...files.filter((name) => name.endsWith(".ts")));
  for (const path of await filesUnder(folder)) await Deno.writeTextFile(path, relinked(await Deno.readTextFile(path)));
  for (const name of files.filter((name) => !name.endsWith(".ts"))) {
    await ensureDir(dirname(join(folder, name)));
    await copy(join(ROOT, name), join(folder, name));
  }
  const cli: string = join(folder, "cli.js");
  await Deno.writeTextFile(cli, `#!/usr/bin/env -S deno run --allow-all\n${await Deno.readTextFile(cli)}`, {
    mode: 0o755,
  });
}

/** Points every relative path at the compiled file, and every mapped name at its package. */
function relinked(code: string): string {
  const compiled = code.replace(/"(\.\.?\/[\w./]+)\.ts"/g, '"$1.js"');
  return PACKAGES.reduce((text, { alias, specifier }) => text.replaceAll(`"${alias}"`, `"${specifier}"`), compiled);
}
