/**
 * Blurs and shadows. The node is drawn into a list of its own, in its local space, and that list becomes the paint of a
 * rectangle. The layer has 32 samples of its own, so it is smooth whatever the frame's sample count. While the node
 * moves rigidly, or changes little beside its blur, one layer serves the whole frame.
 */

import type { Color } from "../../color/color.ts";
import { boxAround, cornersOf, intersection, isEmpty, NO_BOX, padded, union } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, invert, type Matrix, matrixAt } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { type DisplayList, EVEN_ODD_SHAPE, type LayerShader } from "../../raster/list/display_list.ts";
import { boundsOfList } from "../../raster/list/list_bounds.ts";
import { ListBuilder } from "../../raster/list/list_builder.ts";
import { resample } from "../../raster/list/resample.ts";
import { changesLittle } from "../../raster/motion/steadiness.ts";
import { GAUSSIAN_REACH } from "../../raster/shading/gaussian.ts";
import { SPLINE_VARIANCE } from "../../raster/shading/texture_samplers.ts";
import { spreadPoints } from "../../sampling/lattice.ts";
import { bitsOf, firstBits, SAMPLES_PER_PASS } from "../../support/bits.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { MAX_LAYERS, MAX_SIDE } from "../../support/limits.ts";
import { magnification, storeMatrix } from "./placement.ts";
import { type Clock, forEachOverlap, type Run } from "./runs.ts";
import { narrowed, type Space } from "./space.ts";

/** Texels to one σ. With fewer, small shapes would flicker as they cross texels. */
const TEXELS_PER_SIGMA = 2;
const MAX_TEXELS_PER_PIXEL = 2;
const MAX_TEXELS = 1 << 23;
/** A layer whose content or σ changes much is drawn for this many stretches of the pass, each with its own motion blur. */
const STRETCHES = 4;
/** In texels. What is seen of a layer is rounded out to this, so that it seldom changes as the node moves. */
const VISIBLE_GRID = 16;
/** The variance of a box one unit wide. */
export const BOX_VARIANCE = 1 / 12;

let offsets: { dx: Float64Array; dy: Float64Array } | undefined;

export function layerOffsets(): { dx: Float64Array; dy: Float64Array } {
  if (offsets) return offsets;
  const [dx, dy] = Object.values(spreadPoints(SAMPLES_PER_PASS, true))
    .map((strata: number[]) => Float64Array.from(strata, (stratum) => (stratum + 0.5) / SAMPLES_PER_PASS));
  return offsets = { dx, dy };
}

export interface LayerStyle {
  /** In local units. Samples in which there is no layer are left out. */
  sigmasAt(clock: Clock, samples: number): readonly Run<number>[];
  /** What the layer is multiplied by. */
  readonly tints: readonly Run<Color>[];
  readonly silhouette: boolean;
}

/** What a node draws in some samples, before it is blurred. */
interface Content {
  readonly list: DisplayList;
  /** Texels to a local unit. */
  readonly density: number;
  /** The texels that it needs. */
  readonly box: Box;
  readonly samples: readonly number[];
  /** In texels, for each of those samples. */
  readonly sigmas: readonly number[];
}

export type Draw = (inner: Space) => void;

/** Draws, blurred, what `draw` draws in the space that it is given. */
export function emitLayer(space: Space, style: LayerStyle, draw: Draw): void {
  const zoom = roundUp(magnification(space.target.builder.matrices, space.matrices, space.samples));
  if (zoom === 0 || emitForWholeFrame(space, zoom, style, draw)) return;
  const sigmas = sigmasOf(style, space.clock, space.samples, zoom);
  const byDensity = new Map<number, number>();
  sigmas.forEach((sigma, sample) => {
    const density = densityFor(sigma, zoom);
    byDensity.set(density, (byDensity.get(density) ?? 0) | 1 << sample);
  });
  for (const [density, samples] of byDensity) {
    const own = narrowed(space, samples);
    if (density > 0) emitInStretches(own, contentOf(own, own, density, sigmas, draw), style);
  }
}

/** Looks at the whole exposure, so that every pass comes to the same layer. Returns false if there is no such layer. */
function emitForWholeFrame(space: Space, zoom: number, style: LayerStyle, draw: Draw): boolean {
  const { times, zipped, overview } = space.clock;
  // Within another layer's overview, the samples span the exposure already.
  if (!overview || zipped || times === overview) return false;
  const clock = { ...space.clock, times: overview };
  const samples = firstBits(overview.length);
  const middle = overview.length >> 1;
  let content: Content;
  try {
    const sigmas = sigmasOf(style, clock, samples, zoom);
    const density = densityFor(sigmas[middle], zoom);
    if (Object.keys(sigmas).length < overview.length || !(density > 0)) return false;
    content = contentOf(space, { clock, samples }, density, sigmas, draw);
  } catch {
    // The node may be hidden at some of those times, and need not make sense then. If it is not, this pass will say.
    return false;
  }
  if (!changesLittle(content.list, content.samples, content.sigmas)) return false;
  if (!isEmpty(content.box)) {
    emitShape(space, style, [{ samples: space.samples, value: layerOf(content, middle, middle + 1, style) }]);
  }
  return true;
}

function emitInStretches(space: Space, content: Content, style: LayerStyle): void {
  const { list, box, samples, sigmas } = content;
  if (isEmpty(box)) return;
  const count = changesLittle(list, samples, sigmas) ? 1 : Math.min(STRETCHES, samples.length);
  const layers = Array.from({ length: count }, (_, i) => {
    const [first, end] = [i, i + 1].map((border) => Math.floor(border * samples.length / count));
    const mask = samples.slice(first, end).reduce((mask, sample) => mask | 1 << sample, 0);
    return { samples: mask, value: layerOf(content, first, end, style) };
  });
  emitShape(space, style, layers);
}

function emitShape(
  { target: { builder }, samples, matrices }: Space,
  { tints }: LayerStyle,
  layers: Run<LayerShader>[],
): void {
  forEachOverlap(layers, tints, (samples, layer, tint) => builder.addBrush(samples, tint, 1, layer));
  const { width, height, matrix } = layers[0].value;
  const extent = cornersOf({ left: 0, top: 0, right: width, bottom: height });
  builder.addPart(samples, [cornersOf(boxAround(extent, invert(matrix)))]);
  builder.addShape(EVEN_ODD_SHAPE, samples, NORMAL, matrices);
}

/** By sample, in local units. The pixel's own width is part of the blur, so that a σ near 0 looks like none. */
function sigmasOf(style: LayerStyle, clock: Clock, samples: number, zoom: number): number[] {
  const sigmas: number[] = [];
  for (const run of style.sigmasAt(clock, samples)) {
    const sigma = Math.sqrt(Math.max(0, run.value) ** 2 + BOX_VARIANCE / zoom ** 2);
    for (const sample of bitsOf(run.samples & samples)) sigmas[sample] = sigma;
  }
  return sigmas;
}

export function densityFor(sigma: number, zoom: number): number {
  return Math.min(MAX_TEXELS_PER_PIXEL * zoom, roundUp(0.98 * TEXELS_PER_SIGMA / sigma));
}

/** To a quarter octave, so that small changes of scale leave a layer as it is. */
export function roundUp(value: number): number {
  return 2 ** (Math.ceil(4 * Math.log2(value) - 1e-9) / 4);
}

function contentOf(
  space: Space,
  { clock, samples }: Pick<Space, "clock" | "samples">,
  density: number,
  bySample: readonly number[],
  draw: Draw,
): Content {
  const order = bitsOf(samples);
  const sigmas = order.map((sample) => density * bySample[sample]);
  const margin = GAUSSIAN_REACH * Math.max(...sigmas) + 2;
  const visible = roundedOut(padded(visiblePart(space, density), margin));
  const list = listOf({ ...space, clock, samples }, [density, 0, 0, density, 0, 0], visible, draw);
  const drawn = boundsOfList(list, false);
  const box = isEmpty(drawn) ? NO_BOX : intersection(padded(drawn, margin), visible);
  return { list, density, box, samples: order, sigmas };
}

/** What `draw` draws in a list of its own, under `matrix`. */
export function listOf(
  { target: outer, samples, clock }: Space,
  matrix: Matrix,
  visible: Box,
  draw: Draw,
): DisplayList {
  const layers = (outer.layers ?? 0) + 1;
  if (layers > MAX_LAYERS) {
    throw new ShutterlineError(`blurs, shadows, filters and patterns are nested more than ${MAX_LAYERS} deep`);
  }
  const builder = new ListBuilder();
  const target = {
    builder,
    visible,
    flat: false,
    layers,
    filtered: outer.filtered,
    drawTile: outer.drawTile,
  };
  draw({ target, samples, clock, matrices: storeMatrix(builder.matrices, matrix), origin: undefined });
  return builder.finish(layerOffsets().dx, layerOffsets().dy);
}

/** A list that was made for some `samples`, with those spread over all of a layer's own. */
export function spread(list: DisplayList, samples: readonly number[], outer: Matrix = IDENTITY): DisplayList {
  const offsets = layerOffsets();
  return resample(
    list,
    Array.from(offsets.dx, (_, k) => samples[Math.floor(k * samples.length / offsets.dx.length)]),
    outer,
    offsets,
  );
}

export function roundedOut({ left, top, right, bottom }: Box): Box {
  const down = (side: number): number => VISIBLE_GRID * Math.floor(side / VISIBLE_GRID);
  return { left: down(left), top: down(top), right: -down(-right), bottom: -down(-bottom) };
}

/** What the target shows of the node's space in any sample, in texels. */
export function visiblePart({ target, matrices: { offset, step }, samples }: Space, density: number): Box {
  let box = NO_BOX;
  for (const sample of step === 0 ? [0] : bitsOf(samples)) {
    const toLocal = invert(matrixAt(target.builder.matrices.data, offset + sample * step));
    box = union(box, boxAround(cornersOf(target.visible), toLocal));
  }
  return isEmpty(box) ? box : boxAround(cornersOf(box), [density, 0, 0, density, 0, 0]);
}

/** The layer for a stretch [first, end) of the content's samples. */
function layerOf(
  { list, density, box, samples, sigmas }: Content,
  first: number,
  end: number,
  { silhouette }: LayerStyle,
): LayerShader {
  const stretch = samples.slice(first, end);
  const sigma = (sigmas[first] + sigmas[end - 1]) / 2;
  const across = box.right - box.left + 2;
  const down = box.bottom - box.top + 2;
  const shrink = Math.min(1, Math.sqrt(MAX_TEXELS / (across * down)), MAX_SIDE / Math.max(across, down));
  const left = Math.floor(box.left * shrink);
  const top = Math.floor(box.top * shrink);
  const scale = density * shrink;
  return {
    kind: "layer",
    matrix: [scale, 0, 0, scale, -left, -top],
    list: spread(list, stretch, [shrink, 0, 0, shrink, -left, -top]),
    width: Math.max(1, Math.ceil(box.right * shrink) - left),
    height: Math.max(1, Math.ceil(box.bottom * shrink) - top),
    // Drawing into texels and reading them back both blur a little already.
    sigma: Math.sqrt(Math.max(0, (sigma * shrink) ** 2 - BOX_VARIANCE - SPLINE_VARIANCE)),
    silhouette,
  };
}
