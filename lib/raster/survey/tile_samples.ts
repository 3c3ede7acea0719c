/** How many samples each tile needs for its blur to be smooth, judged from an exposure that spans the whole shutter. */

import type { Size } from "../channels/tiles.ts";
import * as L from "../list/display_list.ts";
import { ABSENT, type Exposure } from "../list/exposure.ts";
import { shapeInSample, type ShapeSample } from "../motion/steps.ts";
import { Counts, SAMPLES_PER_PIXEL } from "./counts.ts";
import { countForEdges, travelOf } from "./edges.ts";
import { countForMeshes } from "./meshes.ts";

/** Each further pass evaluates the whole scene again, so samples times vertices are held under this. */
const BUDGET = 1024 * 25_000;
/** What a shape counts for in vertices. */
const PER_SHAPE = 20;

/** A power of two for each tile that needs more samples than the exposure has, and 0 for the rest; or nothing. */
export function samplesOfTiles(exposure: Exposure, size: Size): Uint16Array | undefined {
  const limit = 2 ** Math.floor(Math.log2(BUDGET / costOf(exposure.lists[0])));
  if (limit <= exposure.sampleCount) return undefined;
  const counts = new Counts(size, exposure.sampleCount, limit);
  const { boxes } = exposure;
  for (let item = 0, at = 0; item < exposure.itemCount; item++, at += 4) {
    if (exposure.isGroup(item)) continue;
    if (!counts.shows({ left: boxes[at], top: boxes[at + 1], right: boxes[at + 2], bottom: boxes[at + 3] })) continue;
    const pass = exposure.passWith(item);
    const list = exposure.lists[pass];
    const entry = exposure.entryOf(item, pass);
    // A blur has no edge to show steps.
    if (L.isFadedLayer(list, entry)) continue;
    if (L.isView(list, entry)) {
      countForMeshes(
        counts,
        shapeInSamples(exposure, item).filter((one) => one !== undefined),
      );
    } else if (mayBeFast(exposure, item)) countForEdges(counts, shapeInSamples(exposure, item));
  }
  return counts.counts;
}

function costOf({ nodes, vertices, shaders }: L.DisplayList): number {
  let cost = PER_SHAPE * nodes.length + vertices.length / 2;
  for (const shader of shaders) {
    for (const { data } of shader.kind === "view" ? shader.meshes : []) {
      cost += (PER_SHAPE + data.positions.length / 3) / 32;
    }
  }
  return cost;
}

function mayBeFast(exposure: Exposure, item: number): boolean {
  const { lists, sampleCount } = exposure;
  for (let pass = 0; pass < lists.length; pass++) {
    const entry = exposure.entryOf(item, pass);
    const travel = entry === ABSENT ? 0 : lists.length * travelOf(lists[pass], entry);
    // The fastest moment of an easing is faster than the mean.
    if (!(1.5 * travel * SAMPLES_PER_PIXEL <= sampleCount)) return true;
  }
  return false;
}

function shapeInSamples(exposure: Exposure, item: number): (ShapeSample | undefined)[] {
  return exposure.lists.flatMap((list, pass) => {
    const entry = exposure.entryOf(item, pass);
    return Array.from(list.dx, (_, sample) => entry === ABSENT ? undefined : shapeInSample(list, entry, sample));
  });
}
