/**
 * Large packages, which are downloaded on first use. They are not in deno.json, since `deno task` downloads all of that,
 * nor in package.json, for the same reason.
 */

import { createRequire } from "node:module";
import { dirname, fromFileUrl, join } from "@std/path";
import { messageOf, ShutterlineError } from "./errors.ts";
import { exists } from "./files.ts";
import { withoutModuleHooks } from "./module_hooks.ts";
import { IS_COMPILED, IS_REMOTE, PACKAGE_ROOT } from "./package_root.ts";

const VERSIONS = {
  "@mathjax/src": "4.1.3",
  "highlight.js": "11.12.0",
  "@fontsource/jetbrains-mono": "5.3.1",
};

type Name = keyof typeof VERSIONS;

export interface Package {
  readonly folder: string;
  /** As the package's own code would. */
  require<T>(specifier: string): T;
}

/** Code that is itself in an npm package may not name `npm:` modules, but this may. */
const LOCATOR = `export default async (name) => {
  await import(name, { with: { type: "json" } });
  return import.meta.resolve(name);
}`;

const opened = new Map<Name, Promise<Package>>();

export function openPackage(name: Name): Promise<Package> {
  if (!opened.has(name)) opened.set(name, open(name));
  return opened.get(name)!.catch((error) => {
    opened.delete(name);
    throw error;
  });
}

async function open(name: Name): Promise<Package> {
  const manifest = await locate(name);
  const require = createRequire(manifest);
  return { folder: dirname(manifest), require: (specifier) => withoutModuleHooks(() => require(specifier)) };
}

async function locate(name: Name): Promise<string> {
  const pinned = `${name}@${VERSIONS[name]}`;
  try {
    const { default: locator } = await import(`data:text/javascript,${encodeURIComponent(LOCATOR)}`);
    return fromFileUrl(await locator(`npm:${pinned}/package.json`));
  } catch (error) {
    const installed = IS_COMPILED && !IS_REMOTE ? await installBeside(name, pinned).catch(() => undefined) : undefined;
    if (installed) return installed;
    const advice = IS_COMPILED
      ? `allow it to run Deno and write, or run: npm install ${pinned}`
      : "it needs the network once";
    throw new ShutterlineError(`cannot download ${pinned} (${messageOf(error).split("\n")[0]}); ${advice}`);
  }
}

/** In a project with its own node_modules, Deno downloads nothing by itself. */
async function installBeside(name: Name, pinned: string): Promise<string | undefined> {
  const folder: string = join(fromFileUrl(PACKAGE_ROOT), ".packages", pinned.replace("/", "+"));
  const stamp: string = join(folder, "installed");
  if (!await exists(stamp)) {
    await Deno.mkdir(folder, { recursive: true });
    // Workers may all be here at once.
    using lock = await Deno.open(join(folder, "lock"), { create: true, write: true });
    await lock.lock(true);
    if (!await exists(stamp)) {
      const config: string = join(folder, "deno.json");
      await Deno.writeTextFile(
        join(folder, "package.json"),
        JSON.stringify({ dependencies: { [name]: VERSIONS[name] } }),
      );
      await Deno.writeTextFile(config, '{ "lock": false, "workspace": [] }');
      const args = ["install", "--quiet", "--config", config];
      if (!(await new Deno.Command(Deno.execPath(), { args, cwd: folder }).output()).success) return undefined;
      await Deno.writeTextFile(stamp, "");
    }
  }
  return await Deno.realPath(join(folder, "node_modules", name, "package.json"));
}
