/** Frosted glass: all that the list holds so far is drawn again into a layer, blurred, and shown within a node's shape. */

import { WHITE } from "../../color/color.ts";
import { boxAround, cornersOf, intersection, padded } from "../../geometry/box.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { ADD, ERASE, NORMAL } from "../../raster/channels/blend.ts";
import { copyOf, type LayerShader } from "../../raster/list/display_list.ts";
import { GAUSSIAN_REACH } from "../../raster/shading/gaussian.ts";
import { SPLINE_VARIANCE } from "../../raster/shading/texture_samplers.ts";
import { bitsOf, middleBit } from "../../support/bits.ts";
import { boundsSince, endGroup, endUprightBox } from "./groups.ts";
import { BOX_VARIANCE, densityFor, type Draw, layerOffsets, roundedOut, spread } from "./layer.ts";
import { magnification } from "./placement.ts";
import { type Run, samplesWhere } from "./runs.ts";
import { OPAQUE } from "./shape.ts";
import { BLEED, type Space } from "./space.ts";

const MAX_TEXELS = 1 << 22;

/** `drawShape` draws what the node covers. */
export function drawBackdrop(
  sigmas: readonly Run<number>[],
  outer: Space,
  opacities: readonly Run<number>[],
  drawShape: Draw,
): void {
  const samples = samplesWhere(sigmas, (sigma) => sigma > 0);
  if (samples === 0) return;
  const space = { ...outer, samples };
  const { target, target: { builder, visible, background } } = space;
  const behind = copyOf(builder.finish(layerOffsets().dx, layerOffsets().dy), []);
  const list = { ...behind, shaders: [...behind.shaders] };

  // The shape comes after its content in a list, but says how much of the layer is needed.
  const layer = {} as LayerShader;
  const first = builder.entryCount;
  const addBox = (blend: number, shader?: LayerShader): void => {
    for (const run of opacities) {
      if (run.samples & samples) builder.addBrush(run.samples & samples, WHITE, Math.min(1, run.value), shader);
    }
    endUprightBox(builder, visible, samples, blend);
  };
  // What is not solid must take the place of the sharp picture, and not lie over it.
  const isSolid = background?.a === 1;
  if (!isSolid) addBox(ERASE);
  addBox(isSolid ? NORMAL : ADD, layer);
  const firstClip = builder.entryCount;
  drawShape({ ...space, target: { ...target, flat: true } });
  const covered = boundsSince(builder, firstClip);
  if (builder.entryCount === firstClip) {
    endUprightBox(builder, { left: 0, top: 0, right: 0, bottom: 0 }, samples, NORMAL);
  }
  endGroup(space, first, firstClip, OPAQUE, NORMAL, false);

  const middle = sigmas.find((run) => run.samples >> middleBit(samples) & 1)!.value;
  const sigma = Math.sqrt((middle * magnification(builder.matrices, space.matrices, samples)) ** 2 + BOX_VARIANCE);
  const frame = target.layers ? visible : padded(visible, -BLEED);
  const sides = [frame.right - frame.left, frame.bottom - frame.top];
  const density = Math.min(1, densityFor(sigma, 1), Math.sqrt(MAX_TEXELS / (sides[0] * sides[1])));
  // The frame is a whole number of texels, so that the layer is mirrored right at its border.
  const [across, down] = sides.map((side) => Math.max(1, Math.ceil(side * density)));
  const [a, d] = [across / sides[0], down / sides[1]];
  const toTexels: Matrix = [a, 0, 0, d, -a * frame.left, -d * frame.top];
  const wanted = boxAround(cornersOf(padded(intersection(covered, frame), GAUSSIAN_REACH * sigma)), toTexels);
  const box = intersection(roundedOut(wanted), { left: 0, top: 0, right: across, bottom: down });
  const [left, top] = [box.left, box.top].map((side) => Number.isFinite(side) ? side : 0);
  const matrix: Matrix = [a, 0, 0, d, toTexels[4] - left, toTexels[5] - top];
  Object.assign(
    layer,
    {
      kind: "layer",
      matrix,
      list: spread(list, bitsOf(samples), matrix),
      width: Math.max(1, box.right - left) || 1,
      height: Math.max(1, box.bottom - top) || 1,
      sigma: Math.min(
        Math.max(across, down),
        Math.sqrt(Math.max(0, sigma ** 2 * a * d - BOX_VARIANCE - SPLINE_VARIANCE)),
      ),
      silhouette: false,
      beyond: "mirror",
      background,
    } satisfies LayerShader,
  );
}
