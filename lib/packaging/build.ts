/** Compiles the clone into the folder that `package.json` ships, for an install from git. */

import { emptyDir } from "@std/fs";
import { fromFileUrl } from "@std/path";
import manifest from "../../package.json" with { type: "json" };
import { PACKAGE_ROOT } from "../support/package_root.ts";
import { compileInto } from "./compile.ts";

const folder: string = fromFileUrl(new URL(manifest.files[0], PACKAGE_ROOT));
await emptyDir(folder);
await compileInto(folder);
