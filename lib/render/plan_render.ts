/** From options and the facts of a scene to what is to be drawn. */

import type { FrameSettings, Plan } from "../frames/plan.ts";
import type { RenderDefaults, RenderOptions } from "../options/render_options.ts";
import { buildPattern } from "../sampling/pattern.ts";
import type { View } from "../scene/evaluate/evaluate.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { countFrames } from "../scene/length.ts";
import { SAMPLES_PER_PASS } from "../support/bits.ts";
import { UsageError } from "../support/errors.ts";
import { hashOf } from "../support/hash.ts";
import { MAX_FRAMES, MAX_SIDE } from "../support/limits.ts";
import { TIME_DUST } from "../support/numbers.ts";

export function planRender(facts: SceneFacts, options: RenderDefaults): Plan {
  const { fps = facts.fps, averaging = "linear", filter = "box", dither = false, shard = "auto", time } = options;
  const engine = options.antialias === "area" ? "area" : options.engine ?? "fast";
  const centred = viewOf(facts, options);
  const view = options.sampleAt === "corner" ? atCorners(centred) : centred;
  const automatic = options.samples === "auto";
  const samples = options.samples === "auto" ? SAMPLES_PER_PASS : options.samples;
  if (automatic && options.pattern === "grid") {
    throw new UsageError("the grid pattern needs a fixed number of samples, not auto");
  }
  const [firstFrame, lastFrame] = frameRange(facts, options, fps);
  const adaptive = (options.samples ?? options.spatial ?? options.temporal) === undefined &&
    options.pattern !== "grid" && engine !== "area";
  const bySamples = new Map<number | undefined, FrameSettings>();
  const settingsWith = (samples: number | undefined): FrameSettings => {
    if (!bySamples.has(samples)) {
      const pattern = buildPattern({ ...options, samples }, fps);
      const { background } = facts;
      bySamples.set(samples, {
        key: hashOf([view, pattern]),
        view,
        pattern,
        background,
        averaging,
        engine,
        filter,
        dither,
        adaptive,
      });
    }
    return bySamples.get(samples)!;
  };
  const settings = settingsWith(samples);
  return {
    settings,
    settingsWith,
    automatic,
    shard,
    fps,
    firstFrame,
    frameCount: lastFrame - firstFrame + 1,
    frameLimit: facts.length.fixed || (options.frames ?? time) === undefined
      ? countFrames(facts.length, fps)
      : Infinity,
    time,
  };
}

/** The items [first, end) of `count` that fall to a chunk. */
export function chunkRange(count: number, [index, chunks]: readonly [number, number]): [first: number, end: number] {
  return [Math.floor((index - 1) * count / chunks), Math.floor(index * count / chunks)];
}

export function singleFrame(plan: Plan, { frames, part }: RenderOptions, advice: string): Plan {
  if ((frames ?? part) !== undefined && plan.frameCount > 1) {
    throw new UsageError(`${plan.frameCount} frames were asked for, but there is room for one; ${advice}`);
  }
  return { ...plan, frameCount: 1 };
}

export function refuseTooLong({ frameCount }: Plan): void {
  if (frameCount <= MAX_FRAMES) return;
  const [count, limit] = [frameCount, MAX_FRAMES].map((n) => n < 1e15 ? n.toLocaleString("en-US") : n.toPrecision(3));
  throw new UsageError(
    `that is ${count} frames, and the limit is ${limit}; shorten the duration, which is in seconds, or choose some frames`,
  );
}

function frameRange({ length }: SceneFacts, { frames, time }: RenderDefaults, fps: number): readonly [number, number] {
  if (time !== undefined) frames = Math.max(0, Math.floor((time + TIME_DUST) * fps));
  const last = countFrames(length, fps) - 1;
  const range = typeof frames === "number" ? [frames, frames] as const : frames;
  // Without a duration, a scene's functions may go on for as long as anyone asks.
  if (range && range[1] > last && length.fixed && time === undefined) {
    throw new UsageError(`there is no frame ${range[1]}; the scene has frames 0-${last}`);
  }
  return range ?? [0, last];
}

function viewOf(facts: SceneFacts, { scale = 1, size }: RenderDefaults): View {
  if (size !== undefined) return fitted(facts, ...size as [number, number]);
  const [width, height] = [facts.width, facts.height].map((side) => Math.max(1, Math.round(side * scale)));
  if (Math.max(width, height) > MAX_SIDE) {
    const limit = MAX_SIDE.toLocaleString("en-US");
    throw new UsageError(`scale ${scale} makes ${width}×${height} pixels; the limit is ${limit} a side`);
  }
  // Each axis takes up its own rounding, so that the scene fills the frame exactly.
  return { width, height, matrix: [width / facts.width, 0, 0, height / facts.height, 0, 0], letterboxed: false };
}

/** Moves the picture, with its letterbox, so that what lay at each pixel's corner lies at its centre. */
function atCorners(view: View): View {
  const [a, b, c, d, e, f] = view.matrix;
  return { ...view, matrix: [a, b, c, d, e + 0.5, f + 0.5] };
}

function fitted(facts: SceneFacts, width: number, height: number): View {
  const scale = Math.min(width / facts.width, height / facts.height);
  const letterboxed = width * facts.height !== height * facts.width;
  const left = (width - scale * facts.width) / 2;
  const top = (height - scale * facts.height) / 2;
  return { width, height, matrix: [scale, 0, 0, scale, letterboxed ? left : 0, letterboxed ? top : 0], letterboxed };
}
