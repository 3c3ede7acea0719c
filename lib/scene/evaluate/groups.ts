/** Groups in the display list. */

import { WHITE } from "../../color/color.ts";
import { cornersOf } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import { boundsOfList } from "../../raster/list/list_bounds.ts";
import type { ListBuilder } from "../../raster/list/list_builder.ts";
import { layerOffsets } from "./layer.ts";
import { storeMatrix } from "./placement.ts";
import type { Run } from "./runs.ts";
import type { Space } from "./space.ts";

/** Isolation is costly, and changes nothing unless the group fades, blends, or `holdsBlends` that must stay inside. */
export function endGroup(
  { target: { builder }, samples }: Space,
  first: number,
  firstClip: number,
  opacities: readonly Run<number>[],
  blend: number,
  holdsBlends: boolean,
): void {
  if (firstClip === first) return;
  const own = opacities.filter((run) => (run.samples & samples) !== 0);
  const isolated = holdsBlends || blend !== NORMAL || own.some((run) => run.value < 1);
  if (isolated) {
    for (const run of own) builder.addBrush(run.samples & samples, WHITE, Math.min(1, run.value));
  }
  if (isolated || firstClip < builder.entryCount) builder.addGroup(samples, blend, first, firstClip);
}

/** Ends a shape whose brushes have been added: a box in the target's own pixels. */
export function endUprightBox(builder: ListBuilder, box: Box, samples: number, blend: number): void {
  builder.addPart(samples, [cornersOf(box)]);
  builder.addShape(EVEN_ODD_SHAPE, samples, blend, storeMatrix(builder.matrices, IDENTITY));
}

/** Round the entries from `first` on. */
export function boundsSince(builder: ListBuilder, first: number): Box {
  return boundsOfList(builder.finish(layerOffsets().dx, layerOffsets().dy), false, first);
}
