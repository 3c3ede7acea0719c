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
import { type Gradient, GradientValue, linearGradient, radialGradient } from "./gradients.ts";

/** Any CSS colour, a gradient, or `"none"`. */
export type Paint = string | Gradient;

export type PaintValue = Color | GradientPaint | ImageShader | VertexShader;

function checkPaint(value: unknown, name: string): PaintValue | null {
  if (value instanceof GradientValue) return value.paint;
  if (value === "none" || value === null) return null;
  return typeof value === "string" ? parseColor(value, name) : reject(name, value, "a CSS colour or a gradient");
}

/** `"none"` mixes as transparent, and a colour as a gradient that has that colour throughout. */
const paintKind: Kind<PaintValue | null> = (values) => {
  const paints = values.map((value) => value ?? TRANSPARENT) as (Color | GradientPaint)[];
  const gradients = paints.filter((paint) => "kind" in paint);
  if (gradients.length === 0) return colorKind(paints as Color[]);
  if (gradients.some(({ kind }) => kind !== gradients[0].kind)) {
    throw new ShutterlineError("cannot go from a linear gradient to a radial one; fade between two shapes instead");
  }
  const [model] = gradients;
  return embedGradients(
    paints.map((paint) => "kind" in paint ? paint : { ...model, colors: model.colors.map(() => paint) }),
  );
};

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

function presentPaint(paint: Color | GradientPaint | null): Paint {
  if (paint === null || !("kind" in paint)) return paint === null ? "none" : formatColor(paint);
  const { geometry: [a, b, c, d, e, f], offsets, colors, spread, transform, premultiplied } = paint;
  const shared = {
    stops: offsets.map((offset, i) => [offset, formatColor(colors[i])] as const),
    spread,
    transform,
    premultiplied,
  };
  return paint.kind === "linear"
    ? linearGradient({ ...shared, from: [a, b], to: [c, d] })
    : radialGradient({ ...shared, focus: [a, b], focusRadius: c, center: [d, e], radius: f });
}

export const PAINT: Property<PaintValue | null> = {
  check: checkPaint,
  fallback: null,
  kind: paintKind,
  present: presentPaint,
};
