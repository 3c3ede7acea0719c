/** A colour for each point of a polygon or a line. */

import type { Kind } from "../../animation/kinds.ts";
import type { Color } from "../../color/color.ts";
import { formatColor, parseColor } from "../../color/css.ts";
import { fromOklabVector, toOklabVector } from "../../color/oklab.ts";
import type { Point } from "../../geometry/matrix.ts";
import { listOf } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { same } from "../../support/same.ts";
import type { Node } from "../node.ts";
import { type Animated, choice, optional, type Properties, type Tracks } from "../property.ts";
import { derive, read, type Track, varies } from "../track.ts";
import type { PaintValue } from "./paint.ts";

/** The properties that colour a polygon or a line point by point. */
export interface VertexColorProps {
  /** A CSS colour for each of `points`. They replace a polygon's `fill`, and a line's `stroke`. */
  colors?: Animated<readonly string[] | null>;
  /** `"gouraud"`, the default, blends `colors` from point to point. `"flat"` paints all of the shape in the first. */
  shading?: Animated<"gouraud" | "flat">;
}

interface VertexColorValues {
  colors: readonly Color[] | null;
  shading: "gouraud" | "flat";
}

type VertexTracks = Tracks<VertexColorValues & { points: readonly Point[] }>;

const colorListKind: Kind<readonly Color[]> = (lists) => {
  const [first] = lists;
  const other = lists.find((list) => list.length !== first.length);
  if (other) throw new ShutterlineError(`cannot go from ${counted(first, "colour")} to ${other.length}`);
  return {
    vectors: lists.map((list) => list.flatMap(toOklabVector)),
    decode: (vector) => first.map((_, i) => fromOklabVector(vector, 4 * i)),
  };
};

export const VERTEX_COLORS: Properties<VertexColorValues> = {
  colors: {
    ...optional<readonly Color[]>({ check: listOf(parseColor), kind: colorListKind }),
    present: (colors) => colors && colors.map(formatColor),
  },
  shading: choice("gouraud", "flat"),
};

/** The paint that a shape's `colors` make, and `plain` whenever it has none. */
export function vertexPaint(
  { points, colors, shading }: VertexTracks,
  plain: Track<PaintValue | null>,
  closed: boolean,
): Track<PaintValue | null> {
  if (colors === null) return plain;
  const checked = !varies(points) && !varies(colors) ? colors : (time: number, sample: number) => {
    const list = read(colors, time, sample);
    if (list !== null) requireOneEach(list, read(points, time, sample), time);
    return list;
  };
  return derive<[readonly Point[], readonly Color[] | null, string, PaintValue | null], PaintValue | null>(
    [points, checked, shading, plain],
    (points, colors, shading, plain) => {
      if (colors === null) return plain;
      requireOneEach(colors, points);
      if (shading === "flat" || colors.every((color) => same(color, colors[0]))) return colors[0] ?? null;
      return { kind: "vertices", points, colors, closed };
    },
  );
}

/** Returns the node. Constant lists that differ in length are refused now, where the stack shows the user's line. */
export function withColorsCounted<T extends Node>(node: T): T {
  const { points, colors } = node.tracks as VertexTracks;
  if (colors !== null && !varies(colors) && !varies(points)) within(node.label, () => requireOneEach(colors, points));
  return node;
}

function requireOneEach(colors: readonly Color[], points: readonly Point[], time?: number): void {
  if (colors.length === points.length) return;
  const when = time === undefined ? "" : ` at t = ${+time.toFixed(6)} s`;
  throw new ShutterlineError(
    `colors has ${counted(colors, "colour")} for ${counted(points, "point")}${when}; expected one for each point`,
  );
}

function counted({ length }: readonly unknown[], noun: string): string {
  return `${length} ${noun}${length === 1 ? "" : "s"}`;
}
