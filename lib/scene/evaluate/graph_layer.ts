/** An SVG filter: the node is drawn into a layer in its own space, a texel to a pixel, and the graph is run on that. */

import { WHITE } from "../../color/color.ts";
import { boxAround, cornersOf, intersection, padded } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { type Matrix, matrixAt, type Point } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import { type FilterGraph, picturesHeld, reachOfGraph } from "../../raster/list/filter_graph.ts";
import { bitsOf } from "../../support/bits.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import { warn } from "../../support/warnings.ts";
import { NO_POSE, type Pose } from "../nodes/common.ts";
import { varies } from "../track.ts";
import { type Draw, listOf, roundUp, spread, visiblePart } from "./layer.ts";
import { magnification } from "./placement.ts";
import type { Space } from "./space.ts";

/** Beyond any of these, texels are made coarser: those of one picture, of all that are held at once, and of all steps. */
const MAX_TEXELS = 1 << 22;
const MAX_HELD = 3 << 22;
const MAX_WORK = 1 << 26;

/** The same for all the filters of a frame together. Each may take a share of what those before it have left. */
const FRAME_TEXELS = 3 << 24;
const FRAME_WORK = 1 << 28;
const SHARE = 1 / 8;

export function emitFiltered(space: Space, graph: FilterGraph, draw: Draw): void {
  const { target: { builder }, samples, matrices } = space;
  const moving = movingProperties(space);
  const exact = magnification(builder.matrices, matrices, samples);
  // While it only moves, its texels must stay the same, so that it is filtered once.
  const zoom = moving.has("scale") ? roundUp(exact) : +exact.toPrecision(9);
  if (!(zoom > 0) || graph.primitives.length === 0) return;
  const cost = graph.primitives.reduce((sum, step) => sum + (step.kind === "turbulence" ? 1 + step.octaves : 1), 0);
  const before = space.target.filtered!;
  const share = Math.max(64, SHARE * Math.min(FRAME_TEXELS - before.texels, 2 * (FRAME_WORK - before.work) / cost));
  const budget = Math.min(MAX_TEXELS, MAX_HELD / picturesHeld(graph), MAX_WORK / cost, share);
  const seen = visiblePart(space, 1);
  if (!hasArea(intersection(graph.region, seen))) return;
  const isKeptWhole = moving.size > 0 && areaOf(graph.region) * zoom ** 2 <= budget;
  const needed = isKeptWhole ? graph.region : intersection(graph.region, padded(seen, reachOfGraph(graph)));
  const longest = Math.max(needed.right - needed.left, needed.bottom - needed.top);
  const density = Math.min(zoom, Math.sqrt(budget / areaOf(needed)), (MAX_SIDE - 2) / longest);

  const [phaseX, phaseY] = moving.size === 0 && density === zoom
    ? phaseOf(matrixAt(builder.matrices.data, matrices.offset))
    : [0, 0];
  const texels = boxAround(cornersOf(needed), [density, 0, 0, density, phaseX, phaseY]);
  const [left, top] = [texels.left, texels.top].map((side) => Math.floor(side + 0.01));
  const [width, height] = [texels.right - left, texels.bottom - top].map((side) => Math.max(1, Math.ceil(side - 0.01)));
  if (!(width <= MAX_SIDE && height <= MAX_SIDE)) return;
  if (budget === share && density < zoom / 2) warn("a frame has so many large filters that some are drawn coarsely");
  before.texels += width * height;
  before.work += cost * width * height;
  const matrix: Matrix = [density, 0, 0, density, phaseX - left, phaseY - top];
  const list = spread(listOf(space, matrix, { left: 0, top: 0, right: width, bottom: height }, draw), bitsOf(samples));
  builder.addPart(samples, [cornersOf(needed)]);
  builder.addBrush(samples, WHITE, 1, {
    kind: "layer",
    matrix,
    list,
    width,
    height,
    sigma: 0,
    silhouette: false,
    graph,
  });
  builder.addShape(EVEN_ODD_SHAPE, samples, NORMAL, matrices);
}

const hasArea = ({ left, top, right, bottom }: Box): boolean => left < right && top < bottom;
const areaOf = ({ left, top, right, bottom }: Box): number => (right - left) * (bottom - top);

/** Those of the node's pose, or of any round it, that change with time. */
function movingProperties(space: Space): Set<string> {
  const moving = new Set<string>();
  for (let { origin } = space; origin; origin = origin.parent.origin) {
    for (const key in NO_POSE) if (varies(origin.pose[key as keyof Pose])) moving.add(key);
  }
  return moving;
}

/** What puts texels right on pixels, for a node that stands upright. */
function phaseOf([a, b, c, d, e, f]: Matrix): Point {
  const fraction = (value: number): number => value - Math.floor(value);
  return b === 0 && c === 0 ? [fraction(e * Math.sign(a)), fraction(f * Math.sign(d))] : [0, 0];
}
