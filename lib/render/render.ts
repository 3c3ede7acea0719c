/** The three ways to render. Each starts its own workers and leaves none running. */

import { FrameEvaluator } from "../frames/frame_evaluator.ts";
import { Jobs } from "../frames/jobs.ts";
import type { Plan } from "../frames/plan.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { BuiltScene } from "../scene/scene.ts";
import type { Scene } from "../scene/scene_data.ts";
import { show, UsageError } from "../support/errors.ts";
import type { RgbaImage } from "../support/image.ts";
import { singleFrame } from "./plan_render.ts";
import { renderFiles, type RenderSummary } from "./render_files.ts";
import type { SceneOrigin } from "./scene_host.ts";
import { Session } from "./session.ts";

/** A scene, or the path or `file:` URL of a scene file. */
export type SceneSource = Scene | string | URL;

/**
 * Renders a scene to files. Each is written under a temporary name and renamed, so a failure or an abort leaves only
 * whole files. The default output is `out/<scene>/%04d.png`.
 *
 * ```ts
 * import { render } from "shutterline";
 *
 * await render("intro.ts", { output: "out/%04d.png", samples: 256 });
 * ```
 */
export async function render(source: SceneSource, options: RenderOptions = {}): Promise<RenderSummary> {
  using session = sessionFor(source, options);
  return await renderFiles(session);
}

/**
 * Renders one frame into memory: the one at `time` or `frames`, or else the first.
 *
 * ```ts
 * import { circle, renderFrame, scene } from "shutterline";
 *
 * const dot = scene({ width: 64, height: 64, children: [circle({ x: (t) => 32 * t, y: 32, radius: 9 })] });
 * const { width, height, data } = await renderFrame(dot, { time: 1.5 });
 * ```
 */
export async function renderFrame(source: SceneSource, options: RenderOptions = {}): Promise<RgbaImage> {
  using session = sessionFor(source, options);
  const plan = singleFrame(await planInMemory(session), options, "use renderFrames");
  const [image] = await Array.fromAsync(session.frames(plan), keep);
  return image;
}

/**
 * Renders frames into memory, in order, a few ahead of the reader. Leaving the loop stops the workers.
 *
 * ```ts
 * import { renderFrames } from "shutterline";
 *
 * for await (const image of renderFrames("intro.ts", { frames: [0, 59] })) console.log(image.data[0]);
 * ```
 */
export async function* renderFrames(source: SceneSource, options: RenderOptions = {}): AsyncGenerator<RgbaImage> {
  using session = sessionFor(source, options);
  for await (const frame of session.frames(await planInMemory(session))) yield keep(frame);
}

function sessionFor(source: SceneSource, options: RenderOptions): Session {
  const session = new Session(originOf(source), options);
  if (session.options.signal) session.host.limitLoops();
  return session;
}

function originOf(source: SceneSource): SceneOrigin {
  if (typeof source === "string" || source instanceof URL) return source;
  if (!(source instanceof BuiltScene)) {
    throw new UsageError(`cannot render ${show(source)}; expected a scene, or the path or URL of a scene file`);
  }
  return (onWarning) => new Jobs(onWarning, new FrameEvaluator(source, onWarning));
}

function planInMemory(session: Session): Promise<Plan> {
  if (session.options.chunk !== undefined) throw new UsageError("chunk is for render; give frames instead");
  return session.plan();
}

function keep({ image }: { image: RgbaImage }): RgbaImage {
  // Unlike `slice`, the constructor does not clear the memory first.
  return { ...image, data: new Uint8Array(image.data) };
}
