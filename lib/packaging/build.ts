/** Compiles the clone into the folder that `package.json` ships, for an install from git. */

import { emptyDir } from "@std/fs";
import { fromFileUrl, join } from "@std/path";
import manifest from "../../package.json" with { type: "json" };
import { PACKAGE_ROOT } from "../support/package_root.ts";
import { compileInto, digestOfSources } from "./compile.ts";

const folder: string = fromFileUrl(new URL(manifest.files[0], PACKAGE_ROOT));
const stamp: string = join(folder, ".sources");
const digest = await digestOfSources();
// npm prepares a git dependency twice: as it installs its packages, and as it packs it.
if (digest !== await Deno.readTextFile(stamp).catch(() => "")) {
  await emptyDir(folder);
  await compileInto(folder);
  await Deno.writeTextFile(stamp, digest);
}
