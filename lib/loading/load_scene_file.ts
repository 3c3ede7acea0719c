/** Loads a scene file. Loading runs in workers only, since it takes over `Math.random`. */

import { dirname } from "@std/path";
import { applyParams, type Parameter, parametersOf, type Params } from "../options/params.ts";
import { asUsage } from "../options/render_options.ts";
import { BuiltScene } from "../scene/scene.ts";
import { recordSites } from "../scene/sites.ts";
import { plainObject } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { pathOf } from "../support/files.ts";
import { limited } from "../support/time_limit.ts";
import { honourImportsOf } from "./project_imports.ts";
import { ClockWatch, seedRandom } from "./purity.ts";
import { kindOf, type SceneKind } from "./scene_kinds.ts";
import type { SceneRef } from "./scene_ref.ts";

export interface LoadedScene {
  readonly built: BuiltScene;
  /** The clocks that were read while it was built. */
  readonly clocksRead: readonly string[];
}

interface SceneModule {
  readonly default?: unknown;
  readonly params?: unknown;
}

type SceneLoader = (url: string, params: Params, fonts: readonly string[]) => Promise<BuiltScene>;

/** A format's reader is imported only when a file needs it. */
const LOADERS: Record<SceneKind, SceneLoader> = {
  script: importBuiltScene,
  svg: async (url, _, fonts) => (await import("../import/svg/scene.ts")).loadSvgBuiltScene(url, fonts),
  data: async (url) => (await import("../import/data_scenes.ts")).readBuiltScene(pathOf(url)),
};

/** A module is imported once but may be built many times, so what it read is remembered. */
const clocksRead = new Set<string>();

export async function loadSceneFile({ url, params, document, fonts = [], traced }: SceneRef): Promise<LoadedScene> {
  using _ = traced ? recordSites() : undefined;
  const built = await watchingClocks(async () => {
    if (document !== undefined) {
      return await (await import("../import/document/read.ts")).readDocument(
        JSON.parse(document),
        dirname(pathOf(url)),
      );
    }
    const defaults = await defaultsOf(url);
    return await LOADERS[kindOf(url)!](url, asUsage(() => applyParams(defaults, params)), fonts);
  });
  return { built, clocksRead: [...clocksRead] };
}

export async function loadParameters(url: string): Promise<Parameter[]> {
  return parametersOf(await watchingClocks(() => defaultsOf(url)));
}

async function watchingClocks<T>(load: () => Promise<T>): Promise<T> {
  const clocks = new ClockWatch();
  try {
    return await load();
  } finally {
    clocks.stop();
    for (const name of clocks.read) clocksRead.add(name);
  }
}

async function defaultsOf(url: string): Promise<Params> {
  return kindOf(url) === "script" ? plainObject((await importModule(url)).params ?? {}, "params") : {};
}

async function importModule(url: string): Promise<SceneModule> {
  await honourImportsOf(url);
  seedRandom();
  return await import(url);
}

async function importBuiltScene(url: string, params: Params): Promise<BuiltScene> {
  const module = await importModule(url);
  if (module.default === undefined) {
    throw new ShutterlineError("it has no default export; end it with export default scene({ … })");
  }
  const { default: exported } = module;
  const isFunction = typeof exported === "function";
  seedRandom();
  const built: unknown = await (isFunction ? limited(() => exported(params)) : exported);
  if (built instanceof BuiltScene) return built;
  throw new ShutterlineError(
    `its default export ${isFunction ? "returned" : "is"} ${show(built)}; expected what scene({ … }) returns`,
  );
}
