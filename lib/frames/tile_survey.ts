/** What can be told of an exposure without drawing it: its tiles' hashes, and which tiles need more samples. */

import type { Exposure } from "../raster/list/exposure.ts";
import { hashTiles } from "../raster/survey/tile_hashes.ts";
import { samplesOfTiles } from "../raster/survey/tile_samples.ts";
import { absorbInto } from "../support/hash.ts";
import type { Shot } from "../render/plan.ts";

/** An exposure is often hashed and then drawn. */
const known = new WeakMap<Exposure, Uint16Array | undefined>();

export function extraSamplesOf(exposure: Exposure, shot: Shot): Uint16Array | undefined {
  if (!shot.adaptive || exposure.sampleCount < shot.pattern.dx.length) return undefined;
  if (!known.has(exposure)) known.set(exposure, samplesOfTiles(exposure, shot.view));
  return known.get(exposure);
}

export function hashesOf(exposure: Exposure, shot: Shot, time: number): Int32Array {
  const hashes = hashTiles(exposure, shot.view, shot.dither);
  // The further samples have not been seen, so such a tile cannot be known to equal that of another frame.
  extraSamplesOf(exposure, shot)?.forEach((count, tile) => {
    if (count > 0) absorbInto(hashes.subarray(2 * tile, 2 * tile + 2), [count, time]);
  });
  return hashes;
}
