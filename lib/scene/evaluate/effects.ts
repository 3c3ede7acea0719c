/** What happens to a node as a whole, in order: blur, filter, clip, mask, shadow, then opacity and blend mode. */

import { WHITE } from "../../color/color.ts";
import { intersection, isEmpty, padded } from "../../geometry/box.ts";
import { ERASE, NORMAL } from "../../raster/channels/blend.ts";
import type { ColorFilter } from "../../raster/channels/color_filter.ts";
import { EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import type { Node } from "../node.ts";
import type { CommonValues } from "../nodes/common.ts";
import { NO_FILTER } from "../nodes/filter.ts";
import type { Tracks } from "../property.ts";
import { drawBackdrop } from "./backdrop.ts";
import { drawBlurred, drawFiltered, drawShadow } from "./filters.ts";
import { boundsSince, endGroup, endUprightBox } from "./groups.ts";
import { type Draw, roundedOut } from "./layer.ts";
import { CLIP, MASK } from "./node_path.ts";
import { type Run, runsOf, samplesWhere } from "./runs.ts";
import { OPAQUE } from "./shape.ts";
import { narrowed, type Space } from "./space.ts";

export interface Drawable {
  readonly tracks: Tracks<CommonValues>;
  drawContent(space: Space): void;
  /** Draws its clip or its mask. `role` says which, for messages. */
  drawOther(nodes: readonly Run<Node | null>[], role: number, space: Space): void;
}

type Opacities = readonly Run<number>[];

const TO_LUMINANCE: ColorFilter = { kind: "filter", steps: [], toLuminance: true };

export function hasEffects({ blur, clip, shadow, mask, filter, backdropBlur }: Tracks<CommonValues>): boolean {
  return blur !== 0 || clip !== null || shadow !== null || mask !== null || filter !== NO_FILTER || backdropBlur !== 0;
}

export function drawWithEffects(node: Drawable, space: Space, opacities: Opacities, blend: number): void {
  const { target: { builder, flat }, samples, clock } = space;
  const { backdropBlur, shadow } = node.tracks;
  const drawShape: Draw = (inner) => drawMasked(node, inner, OPAQUE, NORMAL);
  if (backdropBlur !== 0 && !flat) {
    const sigmas = runsOf(backdropBlur, samples, clock);
    withMask(
      node,
      space,
      OPAQUE,
      NORMAL,
      (inner) =>
        drawBackdrop(
          sigmas.map((run) => ({ ...run, samples: run.samples & inner.samples })),
          inner,
          opacities,
          drawShape,
        ),
    );
  }
  const first = builder.entryCount;
  const blendsBefore = builder.blendCount;
  if (!drawShadow(shadow, space, drawShape)) return drawMasked(node, space, opacities, blend);
  drawShape(space);
  endGroup(space, first, builder.entryCount, opacities, blend, builder.blendCount > blendsBefore);
}

function drawMasked(node: Drawable, space: Space, opacities: Opacities, blend: number): void {
  withMask(node, space, opacities, blend, (inner, opacities, blend) => drawClipped(node, inner, opacities, blend));
}

/**
 * Where nothing is drawn, no mode changes anything. So the content is not multiplied by its mask, but erased by a box
 * from which the mask has been erased.
 */
function withMask(
  node: Drawable,
  outer: Space,
  opacities: Opacities,
  blend: number,
  draw: (space: Space, opacities: Opacities, blend: number) => void,
): void {
  const { target: { builder, flat, visible }, clock } = outer;
  const masks = flat ? [] : runsOf(node.tracks.mask, outer.samples, clock);
  const samples = samplesWhere(masks, Boolean);
  if (samples !== outer.samples) draw(narrowed(outer, outer.samples & ~samples), opacities, blend);
  if (samples === 0) return;

  const space = narrowed(outer, samples);
  const first = builder.entryCount;
  draw(space, OPAQUE, NORMAL);
  const box = intersection(roundedOut(padded(boundsSince(builder, first), 4)), padded(visible, 4));
  if (isEmpty(box)) return;
  const firstOfInverse = builder.entryCount;
  builder.addBrush(samples, WHITE, 1);
  endUprightBox(builder, box, samples, NORMAL);
  const firstOfMask = builder.entryCount;
  node.drawOther(masks, MASK, space);
  if (builder.entryCount > firstOfMask) {
    for (const run of runsOf(node.tracks.maskMode, samples, clock)) {
      builder.addBrush(run.samples, WHITE, 1, run.value === "luminance" ? TO_LUMINANCE : undefined);
    }
    builder.addGroup(samples, ERASE, firstOfMask, builder.entryCount);
  }
  endGroup(space, firstOfInverse, builder.entryCount, OPAQUE, ERASE, true);
  endGroup(space, first, builder.entryCount, opacities, blend, true);
}

function drawClipped(node: Drawable, space: Space, opacities: Opacities, blend: number): void {
  const { target, samples, clock } = space;
  const { builder } = target;
  const clips = runsOf(node.tracks.clip, samples, clock);
  const clipped = samplesWhere(clips, Boolean);
  const blendsBefore = builder.blendCount;
  if (clipped !== samples) {
    const first = builder.entryCount;
    const unclipped = narrowed(space, samples & ~clipped);
    drawPainted(node, unclipped);
    const keepsBlends = node.tracks.filter !== NO_FILTER && builder.blendCount > blendsBefore;
    endGroup(unclipped, first, builder.entryCount, opacities, blend, keepsBlends);
  }
  if (clipped === 0) return;

  const first = builder.entryCount;
  const inside = narrowed(space, clipped);
  drawPainted(node, inside);
  const firstClip = builder.entryCount;
  if (firstClip === first) return;
  node.drawOther(clips, CLIP, { ...inside, target: { ...target, flat: true } });
  // A clip with no entries would read as no clip, but one that covers nothing must hide everything.
  if (builder.entryCount === firstClip) builder.addShape(EVEN_ODD_SHAPE, clipped, NORMAL, space.matrices);
  endGroup(inside, first, firstClip, opacities, blend, builder.blendCount > blendsBefore);
}

function drawPainted({ tracks: { blur, filter }, drawContent }: Drawable, space: Space): void {
  if (filter === NO_FILTER) drawBlurred(blur, space, drawContent);
  else drawFiltered(filter, space, (inner) => drawBlurred(blur, inner, drawContent));
}
