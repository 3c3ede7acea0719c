/** Another Deno process must resolve a scene's imports as this one would, and Deno does not say which config it has. */

import { dirname, join } from "@std/path";
import { argumentFor, IS_COMPILED, IS_REMOTE, PACKAGE_ROOT } from "../support/package_root.ts";

/** The nearest config that brings in Shutterline, or else the clone's own. */
export function configFlags(start: string): string[] {
  for (let folder = start, below = ""; folder !== below; below = folder, folder = dirname(folder)) {
    for (const name of ["deno.json", "deno.jsonc"]) {
      const text = textOf(join(folder, name));
      if (text !== undefined && (IS_COMPILED || /"shutterline"\s*:|"links"[^\]]*shutterline/.test(text))) {
        return ["--config", join(folder, name)];
      }
    }
  }
  if (IS_COMPILED) return ["--node-modules-dir=manual"];
  const own = argumentFor(new URL("deno.json", PACKAGE_ROOT));
  return IS_REMOTE ? ["--no-config", "--import-map", own] : ["--config", own];
}

function textOf(path: string): string | undefined {
  try {
    return Deno.readTextFileSync(path);
  } catch {
    return undefined;
  }
}
