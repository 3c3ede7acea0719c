/** `deno task install [--root DIR]`: makes a `shutterline` command that runs this clone. */

import { fromFileUrl } from "@std/path";
import { enterCallersFolder } from "../commands/working_folder.ts";
import { PACKAGE_ROOT } from "../support/package_root.ts";
import { runProgram } from "./run_program.ts";

const inClone = (name: string): string => fromFileUrl(new URL(name, PACKAGE_ROOT));

enterCallersFolder();
// The config's import map is what lets a scene anywhere on disk import "shutterline".
const flags = ["--global", "--force", "--allow-all", "--name", "shutterline", "--config", inClone("deno.json")];
const said = await runProgram(Deno.execPath(), ["install", ...flags, ...Deno.args, inClone("cli.ts")]);
// A long list of packages comes before the part that matters.
console.error(said.slice(said.lastIndexOf("\n\n") + 1).trim());
