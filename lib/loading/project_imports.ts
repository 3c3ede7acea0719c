/**
 * Deno takes its import map from the config that the process began with. That is Shutterline's own for the installed
 * command, and a farm's worker serves many projects. So module hooks add the map of each scene's own project.
 */

import type { RegisterHooksOptions } from "node:module";
import { dirname } from "@std/path";
import { pathOf } from "../support/files.ts";
import { setModuleHooks } from "../support/module_hooks.ts";
import { PACKAGE_ROOT } from "../support/package_root.ts";
import { absolute, type ImportMap, importMapFor, readIfAllowed } from "./import_map.ts";

/** A scene must get the copy of Shutterline that draws it, whatever its project says. */
const OWN_NAME = /^shutterline(\/|$)/;
const EXTERNAL = /^(npm|jsr|https?):/;
/** It also matches in comments and strings, which does no harm. */
const SPECIFIERS = /\b(?:from|import)\s*\(?\s*["']([^"'\n]+)["']/g;
const OWN_CODE = ["lib/", "workers/"].map((folder) => new URL(folder, PACKAGE_ROOT).href);

const prepared = new Set<string>();
/** For each of the users' modules, the map of the scene that it was first reached from. */
const maps = new Map<string, ImportMap>();
let ownMap: ImportMap | undefined;

/** Call it before importing the scene at `url`. */
export async function honourImportsOf(url: string): Promise<void> {
  if (prepared.has(url)) return;
  const map = await importMapFor(dirname(pathOf(url)));
  if (map.imports.size + map.scopes.size > 0 && PACKAGE_ROOT.protocol === "file:") {
    ownMap ??= await importMapFor(pathOf(PACKAGE_ROOT));
  }
  const entries = [...map.imports].filter(([key]) => !key.endsWith("/") || !map.imports.has(key.slice(0, -1)));
  if (maps.size > 0 || map.scopes.size > 0 || entries.some(([key, target]) => isLacking(key, target))) {
    setModuleHooks(undefined);
    await Promise.allSettled((await externalImportsOf(url, map)).map(fetchOnly));
    setModuleHooks(HOOKS);
    maps.set(url, map);
  }
  prepared.add(url);
}

/** Whether this process gives `name` no meaning, or only the one that Shutterline itself needs. */
function isLacking(name: string, target: string): boolean {
  if (OWN_NAME.test(name)) return false;
  const own = ownMap?.resolve(name, PACKAGE_ROOT.href);
  if (own !== undefined) return own !== target;
  try {
    return import.meta.resolve(name) === name && name !== target;
  } catch {
    return true;
  }
}

function mapped(specifier: string, parent: string, map: ImportMap): string {
  const name = absolute(specifier, parent);
  const target = map.resolve(specifier, parent);
  return target !== undefined && isLacking(name, target) ? target : specifier;
}

async function externalImportsOf(url: string, map: ImportMap): Promise<string[]> {
  const modules = new Set([url]);
  for (const parent of modules) {
    if (!parent.startsWith("file:") || isLibrary(parent)) continue;
    const source = await readIfAllowed(pathOf(parent)) ?? "";
    for (const [, specifier] of source.matchAll(SPECIFIERS)) {
      modules.add(absolute(mapped(specifier, parent, map), parent));
    }
  }
  return [...modules].filter((specifier) => EXTERNAL.test(specifier));
}

/** Deno fetches what a module might import, and the package's own code does not run before its turn. */
function fetchOnly(specifier: string): Promise<unknown> {
  return import(
    `data:text/javascript,${encodeURIComponent(`export default () => import(${JSON.stringify(specifier)})`)}`
  );
}

function isLibrary(url: string): boolean {
  return url === new URL("mod.ts", PACKAGE_ROOT).href || OWN_CODE.some((own) => url.startsWith(own)) ||
    /\/node_modules\//.test(url);
}

const HOOKS: RegisterHooksOptions = {
  resolve(specifier, context, next) {
    const parent = context.parentURL ?? "";
    const map = maps.get(parent);
    const name = map ? mapped(specifier, parent, map) : specifier;
    try {
      const resolved = next(name, context);
      const isUsers = !EXTERNAL.test(name) && /^(file:|\.{0,2}\/)/.test(name) && !isLibrary(resolved.url);
      if (map && isUsers && !maps.has(resolved.url)) maps.set(resolved.url, map);
      return resolved;
    } catch (error) {
      // A dynamic import is fetched when it is loaded.
      if (EXTERNAL.test(name)) return { url: name, shortCircuit: true };
      throw error;
    }
  },
  // Without this hook, Deno follows a module's imports by itself.
  load: (url, context, next) => next(url, context),
};
