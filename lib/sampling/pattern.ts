/** Where and when the samples of a frame are taken. */

import type { RenderDefaults } from "../options/render_options.ts";
import { SAMPLES_PER_PASS } from "../support/bits.ts";
import { UsageError } from "../support/errors.ts";
import { MAX_SAMPLES } from "../support/limits.ts";
import { PIXEL_FILTERS, SHUTTER_SHAPES } from "./filters.ts";
import { spreadPoints } from "./lattice.ts";

/** Samples in order of time, so that a pass covers a short stretch of the exposure and its shapes stay compact. */
export interface Pattern {
  /** Position in the pixel: (0.5, 0.5) is the centre. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  /** Seconds after the frame's time. */
  readonly delays: Float64Array;
}

/** Up to 32 samples of one frame. */
export interface Pass {
  readonly frameTime: number;
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly times: Float64Array;
  /** Evenly spaced times across the whole exposure, the same in every pass. There is an odd number of them. */
  readonly overview?: Float64Array;
}

type PatternOptions = Omit<RenderDefaults, "samples"> & { readonly samples?: number };

const DEFAULT_SAMPLES = 64;
const OVERVIEW_TIMES = SAMPLES_PER_PASS - 1;

export function buildPattern(options: PatternOptions, fps: number): Pattern {
  return placeSamples(options.antialias === "area" ? instantsOnly(options) : options, fps);
}

/** Area sampling covers the whole pixel at once, so its samples all sit at the centre and differ only in time. */
function instantsOnly(options: PatternOptions): PatternOptions {
  if (options.spatial !== undefined || options.pattern === "grid") {
    const unwanted = options.spatial !== undefined ? "spatial" : "the grid pattern";
    throw new UsageError(`area sampling has no subpixel offsets; leave out ${unwanted}, or use antialias "accumulate"`);
  }
  return { ...options, temporal: options.temporal ?? options.samples ?? 1, filter: "box" };
}

function placeSamples(options: PatternOptions, fps: number): Pattern {
  const { spatial, temporal, shutter = 180, shutterPhase = 0, shutterShape = "box", filter = "box" } = options;
  const joint = spatial === undefined && temporal === undefined;
  const places = joint ? options.samples ?? DEFAULT_SAMPLES : spatial ?? 1;
  const instants = joint ? places : temporal ?? 1;
  const count = joint ? places : places * instants;
  if (count > MAX_SAMPLES) {
    const limit = MAX_SAMPLES.toLocaleString("en-US");
    throw new UsageError(`spatial ${places} × temporal ${instants} makes ${count} samples; the limit is ${limit}`);
  }
  const offsets = (options.pattern === "grid" ? gridOffsets : stratifiedOffsets)(places, joint && shutter > 0);

  // Shared, so that sending a pattern to a worker copies nothing.
  const [dx, dy, delays] = [0, 1, 2].map(() => new Float64Array(new SharedArrayBuffer(8 * count)));
  for (let k = 0; k < count; k++) {
    const [x, y] = offsets[k % places];
    const instant = joint ? k : Math.floor(k / places);
    dx[k] = PIXEL_FILTERS[filter](x);
    dy[k] = PIXEL_FILTERS[filter](y);
    if (instants === 1 || shutter === 0) continue;
    delays[k] = (shutterPhase + shutter * SHUTTER_SHAPES[shutterShape]((instant + 0.5) / instants)) / 360 / fps;
  }
  return { dx, dy, delays };
}

function stratifiedOffsets(count: number, timed: boolean): [number, number][] {
  const { x, y } = spreadPoints(count, timed);
  return x.map((_, k) => [(x[k] + 0.5) / count, (y[k] + 0.5) / count]);
}

/** Cell centres, in an order that keeps them unrelated to time: the spread points, dealt into rows and columns. */
function gridOffsets(count: number, timed: boolean): [number, number][] {
  const side = Math.sqrt(count);
  if (!Number.isInteger(side)) {
    const nearest = `${Math.floor(side) ** 2} or ${Math.ceil(side) ** 2}`;
    throw new UsageError(`the grid pattern needs a square number of offsets, not ${count}; try ${nearest}`);
  }
  const { x, y } = spreadPoints(count, timed);
  const offsets: [number, number][] = new Array(count);
  const downwards = y.map((_, k) => k).sort((a, b) => y[a] - y[b]);
  for (let row = 0; row < side; row++) {
    const across = downwards.slice(row * side, (row + 1) * side).sort((a, b) => x[a] - x[b]);
    across.forEach((k, column) => offsets[k] = [(column + 0.5) / side, (row + 0.5) / side]);
  }
  return offsets;
}

export function passCount(pattern: Pattern): number {
  return Math.ceil(pattern.dx.length / SAMPLES_PER_PASS);
}

/** Pass `index` of the frame at `frameTime`, cut short to `limit` samples. */
export function passOf(pattern: Pattern, frameTime: number, index: number, limit = SAMPLES_PER_PASS): Pass {
  const part = (all: Float64Array): Float64Array =>
    all.slice(index * SAMPLES_PER_PASS, index * SAMPLES_PER_PASS + limit);
  const times = part(pattern.delays).map((delay) => frameTime + delay);
  const first = pattern.delays[0];
  const step = (pattern.delays.at(-1)! - first) / (OVERVIEW_TIMES - 1);
  const overview = step === 0 || limit === 1
    ? undefined
    : Float64Array.from({ length: OVERVIEW_TIMES }, (_, k) => frameTime + (first + k * step));
  return { frameTime, dx: part(pattern.dx), dy: part(pattern.dy), times, overview };
}
