/** What can be told of an exposure without drawing it: its tiles' hashes, and which tiles need more samples. */

import type { Exposure } from "../raster/list/exposure.ts";
import { hashTiles } from "../raster/survey/tile_hashes.ts";
import { samplesOfTiles } from "../raster/survey/tile_samples.ts";
import { absorbInto } from "../support/hash.ts";
import type { FrameSettings } from "./plan.ts";

/** An exposure is often hashed and then drawn. */
const known = new WeakMap<Exposure, Uint16Array | undefined>();

export function extraSamplesOf(exposure: Exposure, settings: FrameSettings): Uint16Array | undefined {
  if (!settings.adaptive || exposure.sampleCount < settings.pattern.dx.length) return undefined;
  if (!known.has(exposure)) known.set(exposure, samplesOfTiles(exposure, settings.view));
  return known.get(exposure);
}

export function hashesOf(exposure: Exposure, settings: FrameSettings, time: number): Int32Array {
  const hashes = hashTiles(exposure, settings.view, settings.dither);
  // The further samples have not been seen, so such a tile cannot be known to equal that of another frame.
  extraSamplesOf(exposure, settings)?.forEach((count, tile) => {
    if (count > 0) absorbInto(hashes.subarray(2 * tile, 2 * tile + 2), [count, time]);
  });
  return hashes;
}
