/** How a render's work is divided. None of it changes a pixel: sums are integers, and passes are fixed. */

import type { RenderDefaults } from "../options/render_options.ts";
import { BAND_ROWS } from "../raster/engine.ts";
import { passCount } from "../sampling/pattern.ts";
import type { Rows } from "./jobs.ts";
import type { Plan } from "./plan.ts";

export interface Schedule {
  readonly framesInFlight: number;
  /** The passes of each job. */
  readonly batches: readonly (readonly number[])[];
  /** How many sets of channels a frame's batches are shared among; 0 when one batch goes straight to pixels. */
  readonly shards: number;
  /** Stretches of the frame that are drawn one after another, so that channels stay small. */
  readonly slabs: readonly Rows[];
  /** Into how many jobs each batch of a slab is cut, to keep workers busy when there are too few passes. */
  readonly cuts: number;
}

/** A job holds the lists of all its passes at once; two make the default 64 samples a single job. */
export const BATCH_PASSES = 2;
/** A 1080p frame is one slab. */
export const SLAB_PIXELS = 2_200_000;
const MAX_SHARDS = 16;
/** Bounds the memory of finished pixels when frames are huge. */
const PIXELS_IN_FLIGHT = 2 ** 28;

export function scheduleRender(
  plan: Pick<Plan, "shot" | "frameCount">,
  workers: number,
  shard: RenderDefaults["shard"] = "auto",
): Schedule {
  const { view: { width, height }, pattern } = plan.shot, passes = passCount(pattern);
  const affordable = Math.max(1, Math.floor(PIXELS_IN_FLIGHT / (width * height)));
  const wholeFrames = shard === "auto" ? plan.frameCount >= 4 * workers && affordable > workers : shard === "frames";
  const hands = wholeFrames ? 1 : workers, shards = Math.min(hands, passes, MAX_SHARDS);

  // Fewer jobs sweep the channels less often, but the last are single passes, so that the workers finish together.
  const batches: number[][] = [], singlesFrom = shards > 1 ? passes - 3 * shards : passes;
  for (let pass = 0; pass < passes; pass += batches.at(-1)!.length) {
    const size = pass < singlesFrom ? Math.min(BATCH_PASSES, passes - pass) : 1;
    batches.push(Array.from({ length: size }, (_, i) => pass + i));
  }
  const direct = batches.length === 1;
  return {
    framesInFlight: Math.min(affordable, wholeFrames ? workers + 1 : 2),
    batches,
    shards: direct ? 0 : shards,
    slabs: cutRows([0, height], direct ? 1 : Math.ceil(width * height / SLAB_PIXELS)),
    cuts: Math.ceil(hands / shards),
  };
}

/** At most `count` nearly equal parts, none of them empty, and cut between bands. */
export function cutRows([top, bottom]: Rows, count: number): Rows[] {
  const bands = Math.ceil((bottom - top) / BAND_ROWS), parts = Math.min(count, bands);
  const border = (i: number): number => Math.min(bottom, top + BAND_ROWS * Math.floor(i * bands / parts));
  return Array.from({ length: parts }, (_, i) => [border(i), border(i + 1)]);
}

/** The most workers that a schedule can keep busy. */
export function usefulWorkers({ shot: { view, pattern }, frameCount }: Plan): number {
  return frameCount * passCount(pattern) * Math.ceil(view.height / 32);
}
