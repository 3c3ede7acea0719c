/** The page's files. Its TypeScript has its types stripped here, so there is no build step. */

import { stripTypeScriptTypes } from "node:module";
import { PACKAGE_ROOT, readOwnText } from "../support/package_root.ts";

export interface PageFile {
  readonly type: string;
  readonly text: string;
}

const SCRIPT = "text/javascript";
const IMPORTS = /^((?:import|export)\b[^;"]*?\bfrom |import )"([^"]+)"/gm;

/** By path in the URL. It holds what the page imports and nothing else, so no request can name another file. */
export async function loadPage(): Promise<Map<string, PageFile>> {
  const files = new Map<string, PageFile>();
  const entry = new URL("./page/main.ts", import.meta.url);
  const routeOf = (url: URL): string => `/code/${url.href.slice(PACKAGE_ROOT.href.length).replace(/\.ts$/, ".js")}`;
  const modules = new Map([[routeOf(entry), entry]]);
  for (const [route, url] of modules) {
    const source = await readOwnText(url);
    const code = url.pathname.endsWith(".ts") ? stripTypeScriptTypes(source, { mode: "transform" }) : source;
    // The compiler leaves an import on the last line of a comment before it.
    const text = code.replaceAll("*/ import ", "*/\nimport ").replace(
      IMPORTS,
      (_, start: string, specifier: string) => {
        const isOwn = specifier.startsWith(".");
        const target = new URL(isOwn ? specifier : import.meta.resolve(specifier), url);
        const imported = isOwn ? routeOf(target) : `/packages/${specifier}.js`;
        modules.set(imported, target);
        return `${start}"${imported}"`;
      },
    );
    files.set(route, { type: SCRIPT, text });
  }
  const read = (name: string): Promise<string> => readOwnText(new URL(`./page/${name}`, import.meta.url));
  return files
    .set("/", { type: "text/html", text: await read("index.html") })
    .set("/style.css", { type: "text/css", text: await read("style.css") })
    .set("/timeline.css", { type: "text/css", text: await read("timeline.css") })
    .set("/icon.svg", { type: "image/svg+xml", text: await read("icon.svg") });
}
