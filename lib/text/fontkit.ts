/** fontkit takes a tenth of a second to load, so it is loaded on first use. `text` is synchronous, hence `require`. */

import { createRequire } from "node:module";
import { fromFileUrl } from "@std/path";
import { withoutModuleHooks } from "../support/module_hooks.ts";

/** Never called: Deno downloads a package only if it sees an `import` of it. */
const importFontkit = () => import("fontkit");

type Fontkit = Awaited<ReturnType<typeof importFontkit>>;

let loaded: Fontkit | undefined;

export function fontkit(): Fontkit {
  if (loaded) return loaded;
  const path: string = fromFileUrl(import.meta.resolve("fontkit"));
  return loaded = withoutModuleHooks(() => createRequire(path)(path) as Fontkit);
}
