/** Loads a scene file. Loading runs in workers only, since it takes over `Math.random`. */

import { dirname } from "@std/path";
import { applyParams, type Parameter, parametersOf, type Params } from "../options/params.ts";
import { asUsage } from "../options/render_options.ts";
import { Stage } from "../scene/scene.ts";
import { plainObject } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { pathOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { ClockWatch, seedRandom } from "./purity.ts";
import { kindOf, type SceneKind } from "./scene_kinds.ts";
import { Subject } from "../frames/frame_evaluator.ts";

export interface SceneFile {
  readonly url: string;
  readonly params: Params;
  /** The JSON of a scene document, to be used in place of what the file holds. */
  readonly document?: string;
}

interface SceneModule {
  readonly default?: unknown;
  readonly params?: unknown;
}

type StageLoader = (url: string, params: Params) => Promise<Stage>;

/** A format's reader is imported only when a file needs it. */
const LOADERS: Record<SceneKind, StageLoader> = {
  script: importStage,
  svg: async (url) => (await import("../import/svg/scene.ts")).loadSvgStage(url),
  data: async (url) => (await import("../import/data_scenes.ts")).readStage(pathOf(url)),
};

/** A module is imported once but may be built many times, so what it read is remembered. */
const clocksRead = new Set<string>();

export async function loadSubject({ url, params, document }: SceneFile, onWarning: WarningHandler): Promise<Subject> {
  const stage = await watchingClocks(async () => {
    if (document !== undefined) {
      return await (await import("../import/document/read.ts")).readDocument(
        JSON.parse(document),
        dirname(pathOf(url)),
      );
    }
    const defaults = await defaultsOf(url);
    return await LOADERS[kindOf(url)!](url, asUsage(() => applyParams(defaults, params)));
  });
  return new Subject(stage, onWarning, [...clocksRead]);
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

function importModule(url: string): Promise<SceneModule> {
  seedRandom();
  return import(url);
}

async function importStage(url: string, params: Params): Promise<Stage> {
  const module = await importModule(url);
  if (module.default === undefined) {
    throw new ShutterlineError("it has no default export; end it with export default scene({ … })");
  }
  const isFunction = typeof module.default === "function";
  seedRandom();
  const built: unknown = await (typeof module.default === "function" ? module.default(params) : module.default);
  if (built instanceof Stage) return built;
  throw new ShutterlineError(
    `its default export ${isFunction ? "returned" : "is"} ${show(built)}; expected what scene({ … }) returns`,
  );
}
