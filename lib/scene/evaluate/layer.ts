/**
 * Blurs and shadows. The node is drawn into a list of its own, in its local space, and that list becomes the paint of a
 * rectangle. The layer has 32 samples of its own, so it is smooth whatever the frame's sample count, and while the node
 * moves rigidly one layer serves the whole pass.
 */

import type { Color } from "../../color/color.ts";
import { boxAround, cornersOf, intersection, isEmpty, NO_BOX, padded, union } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { invert, matrixAt } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/blend.ts";
import { type DisplayList, EVEN_ODD_SHAPE, type LayerShader } from "../../raster/display_list.ts";
import { boundsOfList } from "../../raster/list_bounds.ts";
import { ListBuilder } from "../../raster/list_builder.ts";
import { isStill, resample } from "../../raster/resample.ts";
import { GAUSSIAN_REACH } from "../../raster/shading/gaussian.ts";
import { SPLINE_VARIANCE } from "../../raster/shading/texture_samplers.ts";
import { spreadPoints } from "../../sampling/lattice.ts";
import { bitsOf, SAMPLES_PER_PASS } from "../../support/bits.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { MAX_LAYERS, MAX_SIDE } from "../../support/limits.ts";
import { magnification, storeMatrix } from "./placement.ts";
import type { Run } from "./runs.ts";
import { narrowed, type Space } from "./space.ts";

/** Texels to one σ. With fewer, small shapes would flicker as they cross texels. */
const TEXELS_PER_SIGMA = 2;
const MAX_TEXELS_PER_PIXEL = 2;
const MAX_TEXELS = 1 << 23;
/** A layer whose content or σ changes is drawn for this many stretches of the pass, each with its own motion blur. */
const STRETCHES = 4;
/** The variance of a box one unit wide. */
const BOX_VARIANCE = 1 / 12;

let offsets: { dx: Float64Array; dy: Float64Array } | undefined;

function layerOffsets(): { dx: Float64Array; dy: Float64Array } {
  if (offsets) return offsets;
  const [dx, dy] = Object.values(spreadPoints(SAMPLES_PER_PASS, true))
    .map((strata: number[]) => Float64Array.from(strata, (stratum) => (stratum + 0.5) / SAMPLES_PER_PASS));
  return offsets = { dx, dy };
}

export interface LayerStyle {
  /** In local units. */
  readonly sigmas: readonly Run<number>[];
  /** What the layer is multiplied by. */
  readonly tints: readonly Run<Color>[];
  readonly silhouette: boolean;
}

/** Draws, blurred, what `draw` draws in the space that it is given. */
export function emitLayer(space: Space, style: LayerStyle, draw: (inner: Space) => void): void {
  if ((space.sheet.layers ?? 0) >= MAX_LAYERS) {
    throw new ShutterlineError(`blurs and shadows are nested more than ${MAX_LAYERS} deep`);
  }
  const zoom = roundUp(magnification(space.sheet.builder.matrices, space.matrices, space.samples));
  if (zoom === 0) return;
  // The pixel's own width is part of the blur, so that a σ near 0 looks like none.
  const sigmas: number[] = [], byDensity = new Map<number, number>();
  for (const { samples, value } of style.sigmas) {
    const sigma = Math.sqrt(Math.max(0, value) ** 2 + BOX_VARIANCE / zoom ** 2);
    const density = Math.min(MAX_TEXELS_PER_PIXEL * zoom, roundUp(0.98 * TEXELS_PER_SIGMA / sigma));
    for (const sample of bitsOf(samples & space.samples)) {
      sigmas[sample] = sigma;
      byDensity.set(density, (byDensity.get(density) ?? 0) | 1 << sample);
    }
  }
  for (const [density, samples] of byDensity) {
    if (density > 0) emitAtDensity(narrowed(space, samples), density, sigmas, style, draw);
  }
}

/** To a quarter octave, so that small changes of scale leave a layer as it is. */
function roundUp(value: number): number {
  return 2 ** (Math.ceil(4 * Math.log2(value) - 1e-9) / 4);
}

function emitAtDensity(
  space: Space,
  density: number,
  sigmas: number[],
  style: LayerStyle,
  draw: (inner: Space) => void,
): void {
  const { sheet, samples, clock } = space, order = bitsOf(samples), own = order.map((sample) => sigmas[sample]);
  const margin = GAUSSIAN_REACH * Math.max(...own) * density + 2;
  const visible = padded(visiblePart(space, density), margin), builder = new ListBuilder();
  const matrices = storeMatrix(builder.matrices, [density, 0, 0, density, 0, 0]);
  draw({
    sheet: { builder, visible, flat: false, layers: (sheet.layers ?? 0) + 1 },
    samples,
    clock,
    matrices,
    origin: undefined,
  });

  const list = builder.finish(layerOffsets().dx, layerOffsets().dy), content = boundsOfList(list, false);
  const box = intersection(padded(content, margin), visible);
  if (isEmpty(content) || isEmpty(box)) return;
  const steady = isStill(list, samples) && Math.max(...own) <= 1.02 * Math.min(...own);
  const count = steady ? 1 : Math.min(STRETCHES, order.length);

  let layer!: LayerShader;
  for (let i = 0; i < count; i++) {
    const stretch = order.slice(Math.floor(i * order.length / count), Math.floor((i + 1) * order.length / count));
    const mask = stretch.reduce((mask, sample) => mask | 1 << sample, 0);
    const sigma = (sigmas[stretch[0]] + sigmas[stretch.at(-1)!]) / 2;
    layer = layerOf(list, stretch, box, density, sigma, style.silhouette);
    for (const tint of style.tints) {
      if ((tint.samples & mask) !== 0) sheet.builder.addInk(tint.samples & mask, tint.value, 1, layer);
    }
  }
  const extent = cornersOf({ left: 0, top: 0, right: layer.width, bottom: layer.height });
  sheet.builder.addPart(samples, [cornersOf(boxAround(extent, invert(layer.matrix)))]);
  sheet.builder.addShape(EVEN_ODD_SHAPE, samples, NORMAL, space.matrices);
}

/** What the sheet shows of the node's space in any sample, in texels. */
function visiblePart({ sheet, matrices: { offset, step }, samples }: Space, density: number): Box {
  let box = NO_BOX;
  for (const sample of step === 0 ? [0] : bitsOf(samples)) {
    const toLocal = invert(matrixAt(sheet.builder.matrices.data, offset + sample * step));
    box = union(box, boxAround(cornersOf(sheet.visible), toLocal));
  }
  return isEmpty(box) ? box : boxAround(cornersOf(box), [density, 0, 0, density, 0, 0]);
}

function layerOf(
  list: DisplayList,
  stretch: number[],
  box: Box,
  density: number,
  sigma: number,
  silhouette: boolean,
): LayerShader {
  const across = box.right - box.left + 2, down = box.bottom - box.top + 2;
  const shrink = Math.min(1, Math.sqrt(MAX_TEXELS / (across * down)), MAX_SIDE / Math.max(across, down));
  const left = Math.floor(box.left * shrink), top = Math.floor(box.top * shrink), scale = density * shrink;
  const sources = Array.from(list.dx, (_, k) => stretch[Math.floor(k * stretch.length / list.dx.length)]);
  return {
    kind: "layer",
    matrix: [scale, 0, 0, scale, -left, -top],
    list: resample(list, sources, [shrink, 0, 0, shrink, -left, -top], list),
    width: Math.max(1, Math.ceil(box.right * shrink) - left),
    height: Math.max(1, Math.ceil(box.bottom * shrink) - top),
    // Drawing into texels and reading them back both blur a little already.
    sigma: Math.sqrt(Math.max(0, (sigma * scale) ** 2 - BOX_VARIANCE - SPLINE_VARIANCE)),
    silhouette,
  };
}
