// npm runs this when it installs from git. It is for Node, since Deno may not be on PATH yet.

import { spawnSync } from "node:child_process";
import process from "node:process";

const build = ["run", "--quiet", "--allow-all", "lib/packaging/build.ts"];
// On Windows, commands from npm are batch files.
const options = { stdio: "inherit", shell: process.platform === "win32" };
const hasDeno = spawnSync("deno", ["transpile", "--help"], { ...options, stdio: "ignore" }).status === 0;
const { status } = hasDeno
  ? spawnSync("deno", build, options)
  : spawnSync("npx", ["--yes", "deno@2", ...build], options);
process.exit(status ?? 1);
