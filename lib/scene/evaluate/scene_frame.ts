/** The frame of a scene: its background, and the clip round one that is embedded. */

import { type Color, WHITE } from "../../color/color.ts";
import { boxAround, cornersOf, intersection, isEmpty, padded } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { invert, matrixAt } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import type { ListBuilder, Matrices } from "../../raster/list/list_builder.ts";
import { bitsOf } from "../../support/bits.ts";
import type { SceneData } from "../scene_data.ts";
import { varies } from "../track.ts";
import { endGroup } from "./groups.ts";
import { type Run, runsOf } from "./runs.ts";
import { OPAQUE } from "./shape.ts";
import { BLEED, type Space } from "./space.ts";

/** In a scene's pixels: what fitting it to a frame may be out by. */
const ROUNDING = 1e-6;

export function frameOf({ width, height }: { width: number; height: number }): Box {
  return { left: 0, top: 0, right: width, bottom: height };
}

export function addBox(
  builder: ListBuilder,
  box: Box,
  samples: number,
  matrices: Matrices,
  colors: readonly Run<Color>[] = [{ samples, value: WHITE }],
): void {
  builder.addPart(samples, [cornersOf(box)]);
  for (const run of colors) builder.addBrush(run.samples, run.value, 1);
  builder.addShape(EVEN_ODD_SHAPE, samples, NORMAL, matrices);
}

/** Whether some of the scene's frame can be seen in some sample. */
export function isInSight(scene: SceneData, { target, samples, matrices: { offset, step } }: Space): boolean {
  const corners = cornersOf(frameOf(scene));
  return (step === 0 ? [0] : bitsOf(samples)).some((sample) => {
    const box = boxAround(corners, matrixAt(target.builder.matrices.data, offset + sample * step));
    return !isEmpty(intersection(box, target.visible));
  });
}

/** Draws an embedded scene's background, then what `drawContent` draws, within the scene's frame. */
export function drawInFrame(scene: SceneData, space: Space, drawContent: () => void): void {
  const { target: { builder, flat, seesInside }, samples, clock, matrices } = space;
  const frame = frameOf(scene);
  if (flat && !seesInside) return addBox(builder, frame, samples, matrices);
  const first = builder.entryCount;
  const blendsBefore = builder.blendCount;
  // A scene that fills the picture needs no clip, and so costs what it does alone.
  const seen = seenIfFilling(frame, space);
  if (varies(scene.background) || scene.background.a > 0) {
    addBox(builder, seen ?? frame, samples, matrices, runsOf(scene.background, samples, clock));
  }
  drawContent();
  const firstClip = builder.entryCount;
  if (!seen && firstClip > first) addBox(builder, frame, samples, matrices);
  endGroup(space, first, firstClip, OPAQUE, NORMAL, builder.blendCount > blendsBefore && !scene.isOpaque);
}

/** All that the target shows of a still space, if `frame` covers the picture. */
function seenIfFilling(frame: Box, { target, matrices: { offset, step } }: Space): Box | undefined {
  if (step !== 0) return undefined;
  const toLocal = invert(matrixAt(target.builder.matrices.data, offset));
  const picture = target.layers ? target.visible : padded(target.visible, -BLEED);
  const { left, top, right, bottom } = padded(boxAround(cornersOf(picture), toLocal), -ROUNDING);
  const fills = left >= frame.left && top >= frame.top && right <= frame.right && bottom <= frame.bottom;
  return fills ? boxAround(cornersOf(target.visible), toLocal) : undefined;
}
