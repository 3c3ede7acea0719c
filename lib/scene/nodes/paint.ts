/** What `fill` and `stroke` take, and how two of them mix. */

import { colorKind } from "../../animation/color_kind.ts";
import type { Embedding, Kind } from "../../animation/kinds.ts";
import { type Color, TRANSPARENT } from "../../color/color.ts";
import { formatColor, parseColor } from "../../color/css.ts";
import type { GradientPaint } from "../../color/gradient.ts";
import { fromOklabVector, toOklabVector } from "../../color/oklab.ts";
import { matrixAt } from "../../geometry/matrix.ts";
import type { ImageShader, VertexShader } from "../../raster/list/display_list.ts";
import { reject } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import type { Property } from "../property.ts";
import { conicGradient, type Gradient, GradientValue, linearGradient, radialGradient } from "./gradients.ts";
import { type Pattern, pattern, type PatternPaint, PatternValue } from "./pattern.ts";
import { Picture } from "./picture.ts";

/** Any CSS colour, a gradient, a pattern, or `"none"`. */
export type Paint = string | Gradient | Pattern;

export type PaintValue = Color | GradientPaint | PatternPaint | ImageShader | VertexShader;

function checkPaint(value: unknown, name: string): PaintValue | null {
  if (value instanceof GradientValue || value instanceof PatternValue) return value.paint;
  if (value === "none" || value === null) return null;
  return typeof value === "string" ? parseColor(value, name) : reject(name, value, "a CSS colour or a gradient");
}

/** `"none"` mixes as transparent, and a colour as a gradient that has that colour throughout. */
const paintKind: Kind<PaintValue | null> = (values) => {
  if (values.some(isPattern)) return embedPatterns(values);
  const paints = values.map((value) => value ?? TRANSPARENT) as (Color | GradientPaint)[];
  const gradients = paints.filter((paint) => "kind" in paint);
  if (gradients.length === 0) return colorKind(paints as Color[]);
  const [one, other] = ["linear", "radial", "conic"].filter((name) => gradients.some(({ kind }) => kind === name));
  if (other) {
    throw new ShutterlineError(`cannot go from a ${one} gradient to a ${other} one; fade between two shapes instead`);
  }
  const [model] = gradients;
  return embedGradients(
    paints.map((paint) => "kind" in paint ? paint : { ...model, colors: model.colors.map(() => paint) }),
  );
};

function isPattern(paint: PaintValue | null): paint is PatternPaint {
  return paint !== null && "kind" in paint && paint.kind === "pattern";
}

/** Patterns of one source mix in size and place. Any other change is a cut. */
function embedPatterns(paints: readonly (PaintValue | null)[]): Embedding<PaintValue> | undefined {
  if (!paints.every(isPattern) || paints.some(({ source }) => source !== paints[0].source)) return undefined;
  return {
    vectors: paints.map(({ width, height, transform }) => [width, height, ...transform]),
    decode: (vector) => ({ ...paints[0], width: vector[0], height: vector[1], transform: matrixAt(vector, 2) }),
  };
}

/** Stop by stop. A gradient with fewer stops repeats its last. */
function embedGradients(gradients: GradientPaint[]): Embedding<PaintValue> {
  const stops = Array.from({ length: Math.max(...gradients.map(({ offsets }) => offsets.length)) }, (_, i) => i);
  const matrix = gradients[0].geometry.length;
  const firstStop = matrix + 6;
  return {
    vectors: gradients.map(({ geometry, transform, offsets, colors }) => [
      ...geometry,
      ...transform,
      ...stops.map((i) => Math.min(i, offsets.length - 1)).flatMap((i) => [offsets[i], ...toOklabVector(colors[i])]),
    ]),
    decode: (vector) => ({
      ...gradients[0],
      geometry: vector.slice(0, matrix),
      transform: matrixAt(vector, matrix),
      offsets: stops.map((i) => clamp(vector[firstStop + 5 * i], 0, 1)).sort((a, b) => a - b),
      colors: stops.map((i) => fromOklabVector(vector, firstStop + 5 * i + 1)),
    }),
  };
}

function presentPaint(paint: Color | GradientPaint | PatternPaint | null): Paint {
  if (isPattern(paint)) {
    const { source, width, height, transform } = paint;
    return pattern({ source: source instanceof Picture ? source.source : source, width, height, transform });
  }
  if (paint === null || !("kind" in paint)) return paint === null ? "none" : formatColor(paint);
  const { geometry: [a, b, c, d, e, f], offsets, colors, spread, transform, premultiplied } = paint;
  const shared = {
    stops: offsets.map((offset, i) => [offset, formatColor(colors[i])] as const),
    transform,
    premultiplied,
  };
  if (paint.kind === "conic") return conicGradient({ ...shared, center: [a, b], angle: c });
  return paint.kind === "linear"
    ? linearGradient({ ...shared, spread, from: [a, b], to: [c, d] })
    : radialGradient({ ...shared, spread, focus: [a, b], focusRadius: c, center: [d, e], radius: f });
}

export const PAINT: Property<PaintValue | null> = {
  check: checkPaint,
  fallback: null,
  kind: paintKind,
  present: presentPaint,
};
