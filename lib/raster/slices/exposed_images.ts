/** Samplers that give an opaque image already averaged over a slice, and when each may be used. */

import { boxAround, cornersOf, intersection, isEmpty } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, invert, type Matrix, multiply } from "../../geometry/matrix.ts";
import type { Transfer } from "../channels/transfer.ts";
import type { PlacedSampler } from "../shading/sampler.ts";
import { StreakSampler } from "../shading/streak_sampler.ts";
import { TexelMixSampler } from "../shading/texel_mix_sampler.ts";
import { NearestSampler } from "../shading/texture_samplers.ts";
import { difference, lengthAt, type PaintHistory, reachOf, type Slice } from "./slices.ts";

export interface StreakOptions {
  readonly transfer: Transfer;
  /** Whether the user left the number of samples open. If not, samples that are far apart must show as copies. */
  readonly continuous: boolean;
  /** A box round the pixels that will be drawn. */
  readonly region: Box;
}

/** In pixels. A slanting streak blurs a little across its path too, which shows unless it is long. */
const SHORTEST = 1.5;
const SHORTEST_SLANTING = 6;
/** Sums of more light than this would overflow. */
const LONGEST = 32_000;
/** In pixels between samples. */
const LONGEST_STEP = 2;
/** How far a sample may be from where steady motion would put it: in pixels, and as a share of the streak. */
const DEVIATION = 0.2;
const RELATIVE_DEVIATION = 0.015;

/** In texels. An image without smoothing whose samples stray farther has too many texels in a pixel to list. */
const FARTHEST_MIX = 4;

/** For an upright image without smoothing. */
export function texelMixFor(
  history: PaintHistory,
  slice: Slice,
  { transfer }: StreakOptions,
): PlacedSampler | undefined {
  const { first, end, shading } = slice;
  const { left, top, right, bottom } = history.box;
  if (!(shading?.sampler instanceof NearestSampler) || !shading.sampler.opaque) return;
  const placings = Array.from({ length: end - first }, (_, i) => history.placingAt(first + i));
  if (placings.some(([, b, c]) => b !== 0 || c !== 0)) return;
  if (!(Math.max(reachOf(slice, left, top, 0), reachOf(slice, right, bottom, 0)) <= FARTHEST_MIX)) return;
  return { sampler: new TexelMixSampler(shading.sampler.texture, placings, transfer), placing: IDENTITY };
}

/** For straight, steady motion. `bounds` is the box round the shape, in its local space. */
export function streakFor(
  history: PaintHistory,
  { first, end, shading }: Slice,
  bounds: Box,
  { transfer, continuous, region }: StreakOptions,
): PlacedSampler | undefined {
  const count = end - first;
  const { box } = history;
  if (count < 2 || !shading?.sampler.packs) return;
  const toPixels = invert(shading.placing);
  const shiftAt = (sample: number): Matrix => difference(multiply(toPixels, history.placingAt(sample)), IDENTITY);
  const [a, b, c, d, e, f] = difference(shiftAt(end - 1), shiftAt(first));
  const x = (box.left + box.right) / 2;
  const y = (box.top + box.bottom) / 2;
  const stepX = (a * x + c * y + e) / (count - 1);
  const stepY = (b * x + d * y + f) / (count - 1);
  const step = Math.hypot(stepX, stepY);
  const length = step * count;
  const slants = Math.min(Math.abs(stepX), Math.abs(stepY)) * count > 0.05;
  if (!(length > (slants ? SHORTEST_SLANTING : SHORTEST)) || step > LONGEST_STEP && !continuous) return;

  if (length > LONGEST) return;
  const corners = cornersOf(box);
  const tolerance = DEVIATION + RELATIVE_DEVIATION * length;
  for (let sample = first; sample < end; sample++) {
    const along = sample - (first + end - 1) / 2;
    const error = difference(shiftAt(sample), [0, 0, 0, 0, along * stepX, along * stepY]);
    for (let at = 0; at < corners.length; at += 2) {
      if (!(lengthAt(error, corners[at], corners[at + 1]) <= tolerance)) return;
    }
  }
  const isLevel = Math.abs(stepX) >= Math.abs(stepY);
  const drawn = intersection(box, region);
  const travel = [slants || isLevel ? stepX * count : 0, slants || !isLevel ? stepY * count : 0] as const;
  const shape = boxAround(cornersOf(bounds), shading.sampler.matrix);
  if (isEmpty(shape)) return;
  return { sampler: new StreakSampler(shading, travel, shape, drawn, transfer), placing: IDENTITY };
}
