/** How a render's work is divided. None of it changes a pixel: sums are integers, and batches are fixed. */

import { BAND_ROWS } from "../raster/channels/tiles.ts";
import { EXPOSURE_PASSES } from "../raster/list/exposure.ts";
import { passCount, type Pattern } from "../sampling/pattern.ts";
import type { Plan } from "./plan.ts";

/** The rows [top, bottom) of a frame. */
export type Rows = readonly [top: number, bottom: number];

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

/** A 1080p frame is one slab. */
export const SLAB_PIXELS = 2_200_000;
const MAX_SHARDS = 16;
/** Bounds the memory of finished pixels when frames are huge. */
const PIXELS_IN_FLIGHT = 2 ** 28;

export function scheduleRender(plan: Plan, workers: number): Schedule {
  const { settings: { view: { width, height }, pattern }, shard } = plan;
  const affordable = Math.max(1, Math.floor(PIXELS_IN_FLIGHT / (width * height)));
  const wholeFrames = shard === "auto" ? plan.frameCount >= 4 * workers && affordable > workers : shard === "frames";
  const batches = batchesOf(pattern);
  const hands = wholeFrames ? 1 : workers;
  const shards = Math.min(hands, batches.length, MAX_SHARDS);
  const direct = batches.length === 1;
  return {
    framesInFlight: Math.min(affordable, wholeFrames ? workers + 1 : 2),
    batches,
    shards: direct ? 0 : shards,
    slabs: cutRows([0, height], direct ? 1 : Math.ceil(width * height / SLAB_PIXELS)),
    cuts: Math.ceil(hands / shards),
  };
}

/** The passes that are drawn together. Which pixels are settled depends on this, so nothing else may change it. */
export function batchesOf(pattern: Pattern): number[][] {
  const batches: number[][] = [];
  for (let pass = 0; pass < passCount(pattern); pass++) {
    if (pass % EXPOSURE_PASSES === 0) batches.push([]);
    batches.at(-1)!.push(pass);
  }
  return batches;
}

/** At most `count` nearly equal parts, none of them empty, and cut between bands. */
export function cutRows([top, bottom]: Rows, count: number): Rows[] {
  const bands = Math.ceil((bottom - top) / BAND_ROWS);
  const parts = Math.min(count, bands);
  const border = (i: number): number => Math.min(bottom, top + BAND_ROWS * Math.floor(i * bands / parts));
  return Array.from({ length: parts }, (_, i) => [border(i), border(i + 1)]);
}

/** The most workers that a schedule can keep busy. */
export function usefulWorkers({ settings: { view, pattern }, frameCount }: Plan): number {
  return frameCount * batchesOf(pattern).length * Math.ceil(view.height / 32);
}
