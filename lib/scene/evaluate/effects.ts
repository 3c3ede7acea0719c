/** What happens to a node as a whole, in order: blur, clip, shadow, then opacity and blend mode. */

import { WHITE } from "../../color/color.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import { bitsOf } from "../../support/bits.ts";
import type { Node } from "../node.ts";
import { type CommonValues, NO_POSE } from "../nodes/common.ts";
import type { ShadowValue } from "../nodes/shadow.ts";
import type { Tracks } from "../property.ts";
import { emitLayer } from "./layer.ts";
import { place } from "./placement.ts";
import { type Clock, type Run, runsOf, samplesWhere } from "./runs.ts";
import { OPAQUE } from "./shape.ts";
import { narrowed, type Space } from "./space.ts";

export interface Drawable {
  readonly tracks: Tracks<CommonValues>;
  drawContent(space: Space): void;
  drawClip(clips: readonly Run<Node | null>[], space: Space): void;
}

export function hasEffects({ blur, clip, shadow }: Tracks<CommonValues>): boolean {
  return blur !== 0 || clip !== null || shadow !== null;
}

export function drawWithEffects(node: Drawable, space: Space, opacities: readonly Run<number>[], blend: number): void {
  const { target: { builder, flat }, samples, clock } = space;
  const shadows = flat ? [] : runsOf(node.tracks.shadow, samples, clock).filter(isCast);
  if (shadows.length === 0) return drawClipped(node, space, opacities, blend);

  const first = builder.entryCount;
  const blendsBefore = builder.blendCount;
  drawShadow(node, narrowed(space, samplesWhere(shadows, Boolean)), shadows);
  drawClipped(node, space, OPAQUE, NORMAL);
  endGroup(space, first, builder.entryCount, opacities, blend, builder.blendCount > blendsBefore);
}

function isCast(run: Run<ShadowValue | null>): run is Run<ShadowValue> {
  return run.value !== null && run.value.color.a > 0;
}

function drawShadow(node: Drawable, space: Space, shadows: readonly Run<ShadowValue>[]): void {
  const bySample: ShadowValue[] = [];
  for (const { samples, value } of shadows) for (const sample of bitsOf(samples)) bySample[sample] = value;
  const pose = {
    ...NO_POSE,
    x: (_: number, sample: number) => bySample[sample].x,
    y: (_: number, sample: number) => bySample[sample].y,
  };
  const matrices = place(space.target.builder.matrices, pose, space.matrices, space.samples, {
    ...space.clock,
    zipped: true,
  });
  const style = {
    sigmasAt: (clock: Clock, samples: number) =>
      (clock === space.clock ? shadows : runsOf(node.tracks.shadow, samples, clock).filter(isCast))
        .map(({ samples, value }) => ({ samples, value: value.blur })),
    tints: shadows.map(({ samples, value }) => ({ samples, value: value.color })),
    silhouette: true,
  };
  emitLayer({ ...space, matrices }, style, (inner) => drawClipped(node, inner, OPAQUE, NORMAL));
}

function drawClipped(node: Drawable, space: Space, opacities: readonly Run<number>[], blend: number): void {
  const { target, samples, clock } = space;
  const { builder } = target;
  const clips = runsOf(node.tracks.clip, samples, clock);
  const clipped = samplesWhere(clips, Boolean);
  if (clipped !== samples) {
    const first = builder.entryCount;
    const unclipped = narrowed(space, samples & ~clipped);
    drawBlurred(node, unclipped);
    endGroup(unclipped, first, builder.entryCount, opacities, blend, false);
  }
  if (clipped === 0) return;

  const first = builder.entryCount;
  const blendsBefore = builder.blendCount;
  const inside = narrowed(space, clipped);
  drawBlurred(node, inside);
  const firstClip = builder.entryCount;
  if (firstClip === first) return;
  node.drawClip(clips, { ...inside, target: { ...target, flat: true } });
  // A clip with no entries would read as no clip, but one that covers nothing must hide everything.
  if (builder.entryCount === firstClip) builder.addShape(EVEN_ODD_SHAPE, clipped, NORMAL, space.matrices);
  endGroup(inside, first, firstClip, opacities, blend, builder.blendCount > blendsBefore);
}

function drawBlurred(node: Drawable, space: Space): void {
  const sigmas = space.target.flat ? [] : runsOf(node.tracks.blur, space.samples, space.clock);
  const blurred = samplesWhere(sigmas, (sigma) => sigma > 0);
  if (blurred !== space.samples) node.drawContent(narrowed(space, space.samples & ~blurred));
  if (blurred === 0) return;
  const sigmasAt = (clock: Clock, samples: number): Run<number>[] =>
    (clock === space.clock ? sigmas : runsOf(node.tracks.blur, samples, clock)).filter(({ value }) => value > 0);
  const style = { sigmasAt, tints: [{ samples: blurred, value: WHITE }], silhouette: false };
  emitLayer(narrowed(space, blurred), style, (inner) => node.drawContent(inner));
}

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
