/** The options of a render, and their checks. */

import {
  between,
  boolean,
  type Checks,
  fields,
  finite,
  listOf,
  oneOf,
  plainObject,
  positive,
  reject,
  string,
  wholeNumber,
} from "../support/check.ts";
import { ShutterlineError, UsageError } from "../support/errors.ts";
import { MAX_SAMPLES, MAX_SIDE, MAX_WORKERS } from "../support/limits.ts";

/** The options that a scene may hold as its own defaults. They are the command line's flags in camelCase. */
export interface RenderDefaults {
  /** Where `render` writes. The extension picks the format; `%d` or `%04d` in the file name makes a sequence. */
  output?: string | URL;
  /** One frame, or an inclusive range, counted from 0. Default: all. */
  frames?: number | readonly [number, number];
  /** Instead of `frames`: one frame, whose shutter opens at this many seconds. */
  time?: number;
  /**
   * Samples a frame, spread jointly over pixel and exposure. `"auto"` chooses by each frame's motion.
   * Default: 64, and more in the parts of a frame where edges move fast or are far out of focus.
   */
  samples?: number | "auto";
  /** Instead of `samples`: subpixel offsets, each taken at every instant. Default 1. */
  spatial?: number;
  /** Instead of `samples`: instants, each taken at every offset. Default 1. */
  temporal?: number;
  /** How offsets are placed. `"grid"` needs a square number of them. Default `"stratified"`. */
  pattern?: "stratified" | "grid";
  /** The pixel filter. Default `"box"`. */
  filter?: "box" | "tent" | "gaussian";
  /** How long the shutter is open, in degrees: 360 is a whole frame, 0 turns motion blur off. Default 180. */
  shutter?: number;
  /** Shifts the opening, in degrees: −90 centres a 180° shutter on the frame's time. Default 0. */
  shutterPhase?: number;
  /** How instants are weighted across the exposure. Default `"box"`. */
  shutterShape?: "box" | "triangle";
  /** Whether samples are averaged as light or as stored values. Default `"linear"`. */
  averaging?: "linear" | "srgb";
  /**
   * How edges are smoothed: by averaging point samples, or from the exact area that each colour covers. With `"area"`
   * a sample is a whole instant: there is one unless `temporal` or `samples` asks for more. Default `"accumulate"`.
   */
  antialias?: "accumulate" | "area";
  /** Whether pixel (i, j) is sampled round (i + 0.5, j + 0.5) or round (i, j). Default `"center"`. */
  sampleAt?: "center" | "corner";
  /**
   * Hides the bands of gradients and blurs with a fixed pattern of under one level. Flat colour stays exact.
   * Default: on for MP4, WebM and MOV, and otherwise off.
   */
  dither?: boolean;
  /** The rasteriser that accumulates. Both draw the same picture. Default `"fast"`. */
  engine?: "fast" | "reference";
  /** Redraws the scene this many times as large. */
  scale?: number;
  /** Redraws the scene fitted and centred in `[width, height]` or `"WxH"`. */
  size?: readonly [number, number] | string;
  /** Redraws the scene at another frame rate. */
  fps?: number;
  /** How many threads draw. Default: one a core. */
  workers?: number;
  /** Whether workers share each frame's samples or take whole frames. Default `"auto"`. */
  shard?: "auto" | "samples" | "frames";
  /** For video: from 1, the smallest file, to 100, the best picture. Default 75. */
  quality?: number;
  /** A sound file, or several, to add to the scene's own sound from its time 0. Each is cut or padded to fit. */
  audio?: string | URL | readonly (string | URL)[];
}

/** How far a render has got. */
export interface Progress {
  /** Frames finished. */
  readonly done: number;
  /** Frames in the whole render. */
  readonly total: number;
  /** The share of all the work that is finished, in 0..1. It also moves within a frame. */
  readonly fraction: number;
  /** Seconds since drawing began. */
  readonly seconds: number;
  /** Only while `resume` is checking what is there, before any drawing: how many frames it has checked. */
  readonly checked?: number;
}

/** The options of `render`, `renderFrame` and `renderFrames`. */
export interface RenderOptions extends RenderDefaults {
  /** Values for a scene file's `params`. Text is read as the type of the parameter's default. */
  params?: Readonly<Record<string, unknown>>;
  /** For an SVG file: font files, which its text is matched with by family. */
  fonts?: readonly (string | URL)[];
  /** Instead of `frames`: the frames of one part of a film, by its name or by its number as `info` lists it. */
  part?: string | number;
  /** Keeps files that are whole and would come out the same. */
  resume?: boolean;
  /** Renders part `i` of `n` of a sequence, given as `[i, n]` or `"i/n"` and counted from 1. */
  chunk?: readonly [number, number] | string;
  /** Stops the render, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each frame, and during frames that take long. */
  onProgress?: (progress: Progress) => void;
  /** Receives each warning once. By default they are printed. */
  onWarning?: (message: string) => void;
}

const frameNumber = wholeNumber(0);
const side = wholeNumber(1, MAX_SIDE);
const sampleCount = wholeNumber(1, MAX_SAMPLES);

function frameRange(value: unknown, name: string): [number, number] {
  if (!Array.isArray(value)) return [frameNumber(value, name), value as number];
  if (value.length !== 2 || frameNumber(value[0], name) > frameNumber(value[1], name)) {
    reject(name, value, "a first and a last frame, in that order");
  }
  return [value[0], value[1]];
}

function size(value: unknown, name: string): [number, number] {
  const pair = typeof value === "string" ? /^(\d+)[x×](\d+)$/i.exec(value)?.slice(1).map(Number) : value;
  if (!Array.isArray(pair) || pair.length !== 2) reject(name, value, "a width and a height, such as 1280x720");
  return [side(pair[0], `${name}'s width`), side(pair[1], `${name}'s height`)];
}

function chunk(value: unknown, name: string): [number, number] {
  const pair = typeof value === "string" ? /^(\d+)\/(\d+)$/.exec(value)?.slice(1).map(Number) : value;
  const fits = Array.isArray(pair) && pair.length === 2 && pair.every(Number.isSafeInteger);
  return fits && pair[0] >= 1 && pair[0] <= pair[1] ? [pair[0], pair[1]] : reject(name, value, "I/N, from 1/N to N/N");
}

function file(value: unknown, name: string): string {
  return value instanceof URL ? value.href : string(value, name);
}

function callback<T>(value: unknown, name: string): T {
  return typeof value === "function" ? value as T : reject(name, value, "a function");
}

export const DEFAULTS_CHECKS: Checks<RenderDefaults> = {
  output: file,
  frames: frameRange,
  time: finite,
  samples: (value, name) => value === "auto" ? value : sampleCount(value, name),
  spatial: sampleCount,
  temporal: sampleCount,
  pattern: oneOf("stratified", "grid"),
  filter: oneOf("box", "tent", "gaussian"),
  shutter: between(0, Infinity),
  shutterPhase: finite,
  shutterShape: oneOf("box", "triangle"),
  averaging: oneOf("linear", "srgb"),
  antialias: oneOf("accumulate", "area"),
  sampleAt: oneOf("center", "corner"),
  dither: boolean,
  engine: oneOf("fast", "reference"),
  scale: positive,
  size,
  fps: positive,
  workers: wholeNumber(1, MAX_WORKERS),
  shard: oneOf("auto", "samples", "frames"),
  quality: between(1, 100),
  audio: (value, name) => Array.isArray(value) ? listOf(file)(value, name) : file(value, name),
};

export const OPTION_CHECKS: Checks<RenderOptions> = {
  ...DEFAULTS_CHECKS,
  params: plainObject,
  fonts: listOf(file),
  part: (value, name) => typeof value === "number" ? value : string(value, name),
  resume: boolean,
  chunk,
  signal: (value, name) => value instanceof AbortSignal ? value : reject(name, value, "an AbortSignal"),
  onProgress: callback,
  onWarning: callback,
};

/** Pairs of options that say the same thing in two ways. */
const RIVALS = [
  ["samples", "spatial"],
  ["samples", "temporal"],
  ["frames", "time"],
  ["frames", "part"],
  ["time", "part"],
  ["scale", "size"],
] as const;

function withoutRivals<T extends RenderDefaults>(options: T): T {
  for (const [one, other] of RIVALS) {
    if (one in options && other in options) throw new ShutterlineError(`give ${one} or ${other}, not both`);
  }
  return options;
}

export function checkDefaults(value: unknown, name: string): RenderDefaults {
  return withoutRivals(fields(DEFAULTS_CHECKS, value, name));
}

export function checkOptions(value: unknown): RenderOptions {
  return asUsage(() => withoutRivals(fields(OPTION_CHECKS, value, "render", "")));
}

/** Runs a check whose complaints are about the request rather than the scene. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof ShutterlineError ? new UsageError(error.message) : error;
  }
}

/** The caller's options over the scene's. An option also displaces the scene's other way of saying it. */
export function overDefaults(options: RenderOptions, defaults: RenderDefaults): RenderOptions {
  const kept: RenderOptions = { ...defaults };
  for (const [one, other] of RIVALS) {
    if (one in options) delete kept[other];
    if (other in options) delete kept[one];
  }
  // A grid needs a square count, and area sampling has no offsets to place.
  if (options.samples === "auto") delete kept.pattern;
  if (options.antialias === "area") {
    delete kept.spatial;
    delete kept.pattern;
  }
  return { ...kept, ...options };
}
