/** Loads a scene file. Loading runs in workers only, since it takes over `Math.random`. */

import { extname } from "@std/path";
import { Stage } from "../scene/scene.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { pathOf } from "../support/files.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { ClockWatch, seedRandom } from "./purity.ts";
import { Subject } from "./subject.ts";

type StageLoader = (url: string) => Promise<Stage>;

/** By extension. A format's reader is imported only when a file needs it. */
const LOADERS = new Map<string, StageLoader>([
  ...[".ts", ".js", ".mts", ".mjs", ".tsx", ".jsx"].map((extension) => [extension, importStage] as const),
  [".svg", async (url) => (await import("../formats/svg/scene.ts")).loadSvgStage(url)],
  [".json", readStage],
  [".obs", readStage],
]);

/** The usual extensions, for messages. */
export const SCENE_FILE_KINDS = ".ts, .js, .json, .svg or .obs";

/** Whether a path or URL has the extension of a scene file. */
export function isSceneFile(path: string): boolean {
  return loaderOf(path) !== undefined;
}

function loaderOf(path: string): StageLoader | undefined {
  return LOADERS.get(extname(path).toLowerCase());
}

export async function loadSubject(url: string, onWarning: WarningHandler): Promise<Subject> {
  const clocks = new ClockWatch();
  try {
    return new Subject(await loaderOf(url)!(url), onWarning, [...clocks.read]);
  } finally {
    clocks.stop();
  }
}

async function readStage(url: string): Promise<Stage> {
  return await (await import("../formats/scene_files.ts")).readStage(pathOf(url));
}

async function importStage(url: string): Promise<Stage> {
  seedRandom();
  const module: { default?: unknown; params?: object } = await import(url);
  if (module.default === undefined) {
    throw new ShutterlineError("it has no default export; end it with export default scene({ … })");
  }
  const isFunction = typeof module.default === "function";
  seedRandom();
  const built: unknown =
    await (typeof module.default === "function" ? module.default({ ...module.params }) : module.default);
  if (built instanceof Stage) return built;
  throw new ShutterlineError(
    `its default export ${isFunction ? "returned" : "is"} ${show(built)}; expected what scene({ … }) returns`,
  );
}
