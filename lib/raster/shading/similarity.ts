import type { GradientPaint } from "../../color/gradient.ts";
import { IDENTITY } from "../../geometry/matrix.ts";
import { filtersAreAlike } from "../channels/color_filter.ts";
import { digestOfLayer } from "../list/digests.ts";
import type { Shader, VertexShader } from "../list/display_list.ts";
import { ColoredOutline } from "./colored_outline.ts";
import { convexSlope } from "./convex_slope.ts";
import { focusOf } from "./gradient_samplers.ts";
import { colorDistance } from "./ramp.ts";

/**
 * Whether one shader's sampler may stand for the other's, to within `tolerance`, if each sample is still placed by its
 * own matrix. This is what keeps an animated gradient or a growing image from being shaded 32 times a pixel.
 */
export function areAlike(one: Shader, other: Shader, tolerance: number): boolean {
  if (one.kind === "view" || other.kind === "view") return false;
  if (one === other) return true;
  if (one.kind === "filter" || other.kind === "filter") {
    return one.kind === "filter" && other.kind === "filter" && filtersAreAlike(one, other, 2 * tolerance);
  }
  if (one.kind === "layer" || other.kind === "layer") {
    return one.kind === "layer" && other.kind === "layer" && digestOfLayer(one).join() === digestOfLayer(other).join();
  }
  if (one.kind === "vertices" || other.kind === "vertices") {
    return one.kind === "vertices" && other.kind === "vertices" && verticesAreAlike(one, other, tolerance);
  }
  if (one.kind !== "image" && other.kind !== "image") return gradientsAreAlike(one, other, tolerance);
  return one.kind === "image" && other.kind === "image" && one.pyramid === other.pyramid &&
    one.smooth === other.smooth && one.repeats === other.repeats &&
    [0, 2].every((i) => {
      const [own, theirs] = [one, other].map(({ matrix }) => Math.hypot(matrix[i], matrix[i + 1]));
      return Math.abs(own / theirs - 1) <= tolerance;
    });
}

function verticesAreAlike(one: VertexShader, other: VertexShader, tolerance: number): boolean {
  const { points, colors, closed } = one;
  if (closed !== other.closed || points.length !== other.points.length) return false;
  let shift = 0;
  let change = 0;
  points.forEach(([x, y], i) => {
    shift = Math.max(shift, Math.abs(x - other.points[i][0]) + Math.abs(y - other.points[i][1]));
    change = Math.max(change, colorDistance(colors[i], other.colors[i]));
  });
  if (shift === 0) return change <= tolerance;
  // Only a triangle is sure to have no jump in its colours, which the least shift would carry across a sample.
  if (!closed || points.length !== 3) return false;
  const slope = Math.max(...[one, other].map((shader) => convexSlope(new ColoredOutline(shader, IDENTITY))));
  return change + shift * slope <= tolerance;
}

function gradientsAreAlike(one: GradientPaint, other: GradientPaint, tolerance: number): boolean {
  const { kind, spread, premultiplied, offsets, colors } = one;
  if (kind !== other.kind || spread !== other.spread || premultiplied !== other.premultiplied) return false;
  if (offsets.length !== other.offsets.length) return false;
  if (kind === "radial" && focusOf(one).some((value, i) => Math.abs(value - focusOf(other)[i]) > 1e-9)) return false;

  const slopeAfter = (i: number): number =>
    i < 0 || i + 1 === offsets.length
      ? 0
      : colorDistance(colors[i], colors[i + 1]) / (offsets[i + 1] - offsets[i]) || 0;
  return offsets.every((offset, i) => {
    const shift = Math.abs(offset - other.offsets[i]);
    const drift = shift === 0 ? 0 : shift * Math.max(slopeAfter(i - 1), slopeAfter(i));
    return drift + colorDistance(colors[i], other.colors[i]) <= tolerance;
  });
}
