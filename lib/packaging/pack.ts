/**
 * `deno task pack [FILE]`: builds an npm package, by default `out/shutterline-<version>.tgz`.
 * `deno pack` will not do: it wants a scoped name, loosens pinned versions, and leaves mapped imports and worker paths.
 */

import { copy, ensureDir, walk } from "@std/fs";
import { dirname, fromFileUrl, join, relative, resolve } from "@std/path";
import config from "../../deno.json" with { type: "json" };
import { enterCallersFolder } from "../commands/working_folder.ts";
import { displayPath, writeWhole } from "../support/files.ts";
import { PACKAGE_ROOT } from "../support/package_root.ts";
import { runProgram } from "./run_program.ts";

const ROOT: string = fromFileUrl(PACKAGE_ROOT);
const SHIPPED = ["mod.ts", "cli.ts", "lib", "workers", "scenes", "README.md", "LICENSE"];
const LEFT_OUT = join("lib", "packaging");

/** Each name in the import map, as npm knows it. */
const PACKAGES = Object.entries(config.imports).flatMap(([alias, target]) => {
  const [, name, version, path] = /^npm:(.+)@([\d.]+)(.*)$/.exec(target) ?? [];
  return name ? [{ alias, name, version, specifier: name + path }] : [];
});

async function filesUnder(path: string): Promise<string[]> {
  if ((await Deno.stat(path)).isFile) return [path];
  return await Array.fromAsync(walk(path, { includeDirs: false }), (entry: { path: string }) => entry.path);
}

async function compileInto(folder: string): Promise<void> {
  const found = await Promise.all(SHIPPED.map((name) => filesUnder(join(ROOT, name))));
  const files = found.flat().map((path): string => relative(ROOT, path)).filter((name) => !name.startsWith(LEFT_OUT));
  const transpile = (...args: string[]): Promise<string> =>
    runProgram(Deno.execPath(), ["transpile", "--outdir", folder, ...args], ROOT);
  await transpile("--declaration", "mod.ts");
  await transpile(...files.filter((name) => name.endsWith(".ts")));
  for (const path of await filesUnder(folder)) await Deno.writeTextFile(path, relinked(await Deno.readTextFile(path)));
  for (const name of files.filter((name) => !name.endsWith(".ts"))) {
    await ensureDir(dirname(join(folder, name)));
    await copy(join(ROOT, name), join(folder, name));
  }
}

/** Points every relative path at the compiled file, and every mapped name at its package. */
function relinked(code: string): string {
  const compiled = code.replace(/"(\.\.?\/[\w./]+)\.ts"/g, '"$1.js"');
  return PACKAGES.reduce((text, { alias, specifier }) => text.replaceAll(`"${alias}"`, `"${specifier}"`), compiled);
}

async function describeIn(folder: string): Promise<void> {
  const { name, version, license } = config;
  const manifest = {
    ...{ name, version, license, type: "module", types: "./mod.d.ts" },
    exports: { ".": { types: "./mod.d.ts", default: "./mod.js" }, "./cli": "./cli.js" },
    bin: { [name]: "./cli.js" },
    dependencies: Object.fromEntries(PACKAGES.map(({ name, version }) => [name, version])),
  };
  await Deno.writeTextFile(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const cli: string = join(folder, "cli.js");
  await Deno.writeTextFile(cli, `#!/usr/bin/env -S deno run --allow-all\n${await Deno.readTextFile(cli)}`, {
    mode: 0o755,
  });
}

enterCallersFolder();
const target: string = resolve(Deno.args[0] ?? join("out", `${config.name}-${config.version}.tgz`));
const staging = await Deno.makeTempDir();
try {
  await compileInto(join(staging, "package"));
  await describeIn(join(staging, "package"));
  await runProgram("tar", ["-czf", "package.tgz", "package"], staging);
  await ensureDir(dirname(target));
  await writeWhole(target, await Deno.readFile(join(staging, "package.tgz")));
  console.log(displayPath(target));
} finally {
  await Deno.remove(staging, { recursive: true });
}
