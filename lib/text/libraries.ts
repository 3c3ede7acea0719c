/** The libraries behind text, each loaded on first use. `text` is synchronous, hence `require`. */

import { createRequire } from "node:module";
import { fromFileUrl } from "@std/path";
import { withoutModuleHooks } from "../support/module_hooks.ts";

/** Never called: Deno downloads a package only if it sees an `import` of it. */
const IMPORTS = {
  fontkit: () => import("fontkit"),
  linebreak: () => import("linebreak"),
  bidi: () => import("bidi-js"),
  inter: () => import("inter-ui/package.json", { with: { type: "json" } }),
  signs: () => import("@fontsource/noto-sans-math/package.json", { with: { type: "json" } }),
  emoji: () => import("twemoji-colr-font/package.json", { with: { type: "json" } }),
};

type Library<Name extends keyof typeof IMPORTS> = Awaited<ReturnType<typeof IMPORTS[Name]>>;

function required<T>(url: string): T {
  const path: string = fromFileUrl(url);
  return withoutModuleHooks(() => createRequire(path)(path) as T);
}

function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => loaded ??= load();
}

export interface Bidi {
  getEmbeddingLevels(text: string, direction: string): { levels: Uint8Array; paragraphs: { level: number }[] };
  getMirroredCharacter(character: string): string | null;
}

export const fontkit: () => Library<"fontkit"> = once(() => required(import.meta.resolve("fontkit")));
export const linebreak: () => Library<"linebreak"> = once(() => required(import.meta.resolve("linebreak")));
export const bidi: () => Bidi = once(() => {
  const module = required<(() => Bidi) | { default: () => Bidi }>(import.meta.resolve("bidi-js"));
  return typeof module === "function" ? module() : module.default();
});
