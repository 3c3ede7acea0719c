/** Loads a scene file. This runs in workers only, since it takes over `Math.random`. */

import { Stage } from "../scene/scene.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import type { WarningHandler } from "../support/warnings.ts";
import { ClockWatch, seedRandom } from "./purity.ts";
import { Subject } from "./subject.ts";

export async function loadSubject(url: string, onWarning: WarningHandler): Promise<Subject> {
  const clocks = new ClockWatch();
  try {
    return new Subject(await importStage(url), onWarning, [...clocks.read]);
  } finally {
    clocks.stop();
  }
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
