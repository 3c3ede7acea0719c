/** Where nearly every pixel is an edge, marking only adds work. This guesses which bands are like that. */

import { type Size, TILE, TILE_SHIFT, tilesAlong } from "../channels/tiles.ts";
import * as L from "../list/display_list.ts";
import type { Exposure } from "../list/exposure.ts";
import { measureExtents } from "../list/extents.ts";
import { shownBoxOf } from "../view3d/shown_box.ts";

/** Edge pixels to a pixel of the band, above which it is dense. Costly paint makes marking pay for longer. */
const DENSE = 1;
const DENSE_WHEN_COSTLY = 3;
/** What a shape in a band, and each of its vertices, count for in edge pixels. */
const PER_SHAPE = 40;
const PER_VERTEX = 3;

/** 1 for each band that is to be sampled in every pixel. Only the plate dithers, so a band that needs that never is. */
export function denseBands(exposure: Exposure, { width, height }: Size, dither: boolean): Uint8Array {
  const edges = new Float64Array(tilesAlong(height));
  const limits = new Float64Array(edges.length).fill(DENSE);
  const drifts = exposure.lists.map((list) => measureExtents(list).drift);
  for (let item = 0; item < exposure.itemCount; item++) {
    const pass = exposure.passWith(item);
    const list = exposure.lists[pass];
    const entry = exposure.entryOf(item, pass);
    const isGroup = exposure.isGroup(item);
    const shaded = !isGroup && L.isShaded(list, entry);
    const isView = shaded && L.isView(list, entry);
    const boxes = isView ? shownBoxOf(list, entry) : exposure.boxes;
    const at = isView ? 0 : 4 * item;
    const top = Math.max(0, boxes[at + 1]);
    const bottom = Math.min(height, boxes[at + 3]);
    const across = Math.min(width, boxes[at + 2]) - Math.max(0, boxes[at]);
    const down = bottom - top;
    if (across <= 0 || down <= 0) continue;
    const perRow = isGroup
      ? 0
      : isView
      ? across
      : Math.min(across, edgePixelsOf(list, drifts[pass], entry, across + down) / down);
    const costly = isGroup ? exposure.hasBrushes(item) : shaded && !isView;
    const limit = shaded && !isView && dither ? Infinity : costly ? DENSE_WHEN_COSTLY : DENSE;
    for (let band = top >> TILE_SHIFT; band << TILE_SHIFT < bottom; band++) {
      edges[band] += PER_SHAPE + perRow * (Math.min(bottom, band * TILE + TILE) - Math.max(top, band * TILE));
      if (limit > limits[band]) limits[band] = limit;
    }
  }
  return Uint8Array.from(edges, (count, band) => Number(count > limits[band] * TILE * Math.max(width, NARROWEST)));
}

/** Narrower frames are quick either way. Treating them as this wide has them drawn as a large frame would be. */
const NARROWEST = 1024;

function edgePixelsOf(list: L.DisplayList, drift: Float64Array, entry: number, halfPerimeter: number): number {
  const { entries, parts, polygons } = list;
  const part = entries[entry * L.ENTRY_SIZE + L.FIRST_PART];
  if (part === entries[entry * L.ENTRY_SIZE + L.END_PART]) return 0;
  const at = part * L.PART_SIZE;
  const vertices = (polygons[parts[at + L.END_POLYGON]] - polygons[parts[at + L.FIRST_POLYGON]]) / 2;
  const sweep = drift[4 * part + 2] - drift[4 * part] + drift[4 * part + 3] - drift[4 * part + 1] - 1;
  return (2 * halfPerimeter + PER_VERTEX * vertices) * (sweep > 1 ? sweep : 1);
}
