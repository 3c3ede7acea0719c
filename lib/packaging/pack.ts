/** `deno task pack [FILE]`: builds an npm package, by default `out/shutterline-<version>.tgz`. */

import { ensureDir } from "@std/fs";
import { dirname, join, resolve } from "@std/path";
import config from "../../package.json" with { type: "json" };
import { enterCallersFolder } from "../commands/working_folder.ts";
import { displayPath, writeWhole } from "../support/files.ts";
import { compileInto } from "./compile.ts";
import { runProgram } from "./run_program.ts";

/** The tarball is compiled already, and has the files at its top. */
async function describeIn(folder: string): Promise<void> {
  const { files: [built], scripts: _, ...manifest } = config;
  const text = JSON.stringify(manifest, null, 2).replaceAll(`./${built}/`, "./");
  await Deno.writeTextFile(join(folder, "package.json"), `${text}\n`);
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
