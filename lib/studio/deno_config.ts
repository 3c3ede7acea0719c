/** Another Deno process must resolve a scene's imports as this one would, and Deno does not say which config it has. */

import { dirname, fromFileUrl, join } from "@std/path";
import { IS_COMPILED, PACKAGE_ROOT } from "../support/package_root.ts";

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
  return IS_COMPILED ? ["--node-modules-dir=manual"] : ["--config", fromFileUrl(new URL("deno.json", PACKAGE_ROOT))];
}

function textOf(path: string): string | undefined {
  try {
    return Deno.readTextFileSync(path);
  } catch {
    return undefined;
  }
}
