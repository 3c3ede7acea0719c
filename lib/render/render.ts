/** The three ways to render. Each starts its own workers and leaves none running. */

import type { RgbaImage } from "../support/image.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { UsageError } from "../support/errors.ts";
import { defaultOutput, Output } from "./output.ts";
import type { Plan } from "./plan.ts";
import { Session } from "./session.ts";
import type { SceneSource } from "./source.ts";

/** What `render` did. */
export interface RenderSummary {
  /** The output as an absolute path, with its frame placeholder if it has one. */
  readonly output: string;
  /** The absolute paths of the files that hold the frames, in order. */
  readonly files: readonly string[];
  /** How many frames were drawn. */
  readonly frames: number;
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** Frames a second. */
  readonly fps: number;
  /** Samples a frame. */
  readonly samples: number;
  /** How many threads drew. */
  readonly workers: number;
  /** How long it all took. */
  readonly seconds: number;
}

/**
 * Renders a scene to files. Each is written under a temporary name and renamed, so a failure or an abort leaves only
 * whole frames. The default output is `out/<scene>/%04d.png`.
 *
 * ```ts
 * import { render } from "shutterline";
 *
 * await render("intro.ts", { output: "out/%04d.png", samples: 256 });
 * ```
 */
export async function render(source: SceneSource, options: RenderOptions = {}): Promise<RenderSummary> {
  const began = performance.now();
  using session = new Session(source, options);
  const asked = session.options.output === undefined ? undefined : new Output(session.options.output);
  const whole = await session.plan();
  const output = asked ?? new Output(session.options.output ?? defaultOutput(session.source.path));
  const plan = output.isSequence ? whole : singleFrame(whole, options, "put %04d in the output's name");
  await output.prepare();

  let frame = plan.firstFrame;
  for await (
    const bytes of session.frames(plan, (image, pool) => pool.run("encode", { format: output.format, image }))
  ) {
    await output.write(frame++, bytes);
  }
  await output.finish();

  const { shot: { view: { width, height }, pattern }, frameCount: frames, fps } = plan, { workers } = session;
  const samples = pattern.dx.length, seconds = (performance.now() - began) / 1000;
  return { output: output.path, files: output.written, frames, width, height, fps, samples, workers, seconds };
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
  using session = new Session(source, options);
  const plan = singleFrame(await session.plan(), options, "use renderFrames");
  const [image] = await Array.fromAsync(session.frames(plan, keep));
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
  using session = new Session(source, options);
  yield* session.frames(await session.plan(), keep);
}

function singleFrame(plan: Plan, { frames }: RenderOptions, advice: string): Plan {
  if (frames !== undefined && plan.frameCount > 1) {
    throw new UsageError(`${plan.frameCount} frames were asked for, but there is room for one; ${advice}`);
  }
  return { ...plan, frameCount: 1 };
}

function keep(image: RgbaImage): RgbaImage {
  return { ...image, data: image.data.slice() };
}
