/** The import map of the project that a scene file is in: its `deno.json`, its workspace's, and its `package.json`. */

import { dirname, join } from "@std/path";
import { messageOf, ShutterlineError } from "../support/errors.ts";
import { displayPath, pathOf, urlOf } from "../support/files.ts";

/** Names, or the URLs of relative ones, and the URLs that they stand for. A key that ends in "/" is a prefix. */
type Imports = Map<string, string>;

interface Config {
  readonly url: string;
  readonly members: Record<string, unknown>;
}

const PACKAGE = /^(npm|jsr):/;

export class ImportMap {
  readonly imports: Imports = new Map();
  /** By the URL that an importing module's begins with. */
  readonly scopes: Map<string, Imports> = new Map();

  /** Entries that are there already stay. */
  add(imports: unknown, base: string, into = this.imports): void {
    for (const [name, target] of Object.entries(imports ?? {})) {
      if (typeof target !== "string") continue;
      const key = absolute(name, base);
      const url = absolute(target, base);
      if (!into.has(key)) into.set(key, url);
      // In Deno, the name of a package also stands for the files in it.
      if (PACKAGE.test(url) && !key.endsWith("/") && !into.has(`${key}/`)) into.set(`${key}/`, `${url}/`);
    }
  }

  addConfig({ url, members: { imports, scopes } }: Config): void {
    this.add(imports, url);
    for (const [prefix, own] of Object.entries(scopes ?? {})) {
      const scope = new URL(prefix, url).href;
      this.add(own, url, this.scopes.get(scope) ?? this.scopes.set(scope, new Map()).get(scope));
    }
  }

  /** What `specifier` stands for in the module at `parent`, if the map has anything to say. */
  resolve(specifier: string, parent: string): string | undefined {
    const name = absolute(specifier, parent);
    const scopes = [...this.scopes.keys()].filter((scope) => covers(scope, parent)).sort(longestFirst);
    for (const imports of [...scopes.map((scope) => this.scopes.get(scope)!), this.imports]) {
      const [key] = [...imports.keys()].filter((key) => covers(key, name)).sort(longestFirst);
      if (key !== undefined) return imports.get(key)!.replace(/^(npm|jsr):\//, "$1:") + name.slice(key.length);
    }
  }
}

const covers = (key: string, name: string): boolean => key.endsWith("/") ? name.startsWith(key) : name === key;
const longestFirst = (a: string, b: string): number => b.length - a.length;

/** A relative specifier as a URL. Any other is left as it is. */
export function absolute(specifier: string, base: string): string {
  return /^\.{0,2}\//.test(specifier) ? URL.parse(specifier, base)?.href ?? specifier : specifier;
}

/** Looks from `start` upwards, as Deno does from the current folder. */
export async function importMapFor(start: string): Promise<ImportMap> {
  const map = new ImportMap();
  let found = false;
  for (let folder = start, below = ""; folder !== below; below = folder, folder = dirname(folder)) {
    const deno = await readConfig(join(folder, "deno.json")) ?? await readConfig(join(folder, "deno.jsonc"));
    const node = await readConfig(join(folder, "package.json"));
    if (found && !deno?.members.workspace && !node?.members.workspaces) continue;
    if (deno) map.addConfig(await mapFileOf(deno) ?? deno);
    if (node) map.add(dependenciesOf(node), node.url);
    found ||= (deno ?? node) !== undefined;
  }
  return map;
}

async function mapFileOf({ url, members: { importMap, imports } }: Config): Promise<Config | undefined> {
  const file = typeof importMap === "string" && imports === undefined ? new URL(importMap, url) : undefined;
  return file?.protocol === "file:" ? await readConfig(pathOf(file)) : undefined;
}

/** Only those that come from the registry. */
function dependenciesOf({ members: { dependencies, devDependencies } }: Config): Record<string, string> {
  const all = Object.entries({ ...devDependencies as object, ...dependencies as object } as Record<string, unknown>);
  return Object.fromEntries(all.flatMap(([name, range]) => {
    if (typeof range !== "string") return [];
    return PACKAGE.test(range) ? [[name, range]] : /[:/]/.test(range) ? [] : [[name, `npm:${name}@${range || "*"}`]];
  }));
}

/** Without leave to read a file, asking for it would prompt. */
export async function readIfAllowed(path: string): Promise<string | undefined> {
  if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return undefined;
  return await Deno.readTextFile(path).catch(() => undefined);
}

async function readConfig(path: string): Promise<Config | undefined> {
  const text = (await readIfAllowed(path))?.replace(/^\uFEFF/, "").trim();
  if (text === undefined) return undefined;
  try {
    return { url: urlOf(path), members: Object(await parseJsonc(text || "{}")) };
  } catch (error) {
    throw new ShutterlineError(`cannot read ${displayPath(path)}: ${messageOf(error)}`);
  }
}

async function parseJsonc(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    return (await import("@std/jsonc")).parse(text);
  }
}
