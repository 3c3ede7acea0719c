/** The basic shapes. */

import { numberKind } from "../../animation/kinds.ts";
import { polygonKind } from "../../animation/morph/kinds.ts";
import { ellipseFigure, PathFigure, rectFigure, starFigure } from "../../geometry/figure.ts";
import type { Point } from "../../geometry/matrix.ts";
import { polylinePath } from "../../geometry/path.ts";
import { between, listOf } from "../../support/check.ts";
import { createNode, type SceneNode } from "../node.ts";
import { type Animated, choice, numeric, optional, point, type Property } from "../property.ts";
import { derive } from "../track.ts";
import { type ShapeProps, shapeType } from "./style.ts";
import { VERTEX_COLORS, type VertexColorProps, vertexPaint, withColorsCounted } from "./vertex_colors.ts";

/** The properties of `polygon`. */
export interface PolygonProps extends ShapeProps, VertexColorProps {
  /** The corners, in order. Keyframes morph between lists of any lengths. */
  points: Animated<readonly Point[]>;
}

export const POINTS: Property<readonly Point[]> = { check: listOf(point), kind: polygonKind };

const POLYGON = shapeType(
  "polygon",
  { points: POINTS, fillRule: choice("evenodd", "nonzero"), ...VERTEX_COLORS },
  ({ points }) => derive([points], (points: readonly Point[]) => new PathFigure(polylinePath(points, true))),
  (tracks) => ({ fill: vertexPaint(tracks, tracks.fill, true) }),
);

/**
 * A closed outline through `points`. It may be concave and may cross itself.
 *
 * ```ts
 * import { polygon } from "shutterline";
 *
 * polygon({ points: [[0, -50], [50, 40], [-50, 40]], x: 200, y: 200, fill: "gold" });
 * polygon({ points: [[0, -50], [50, 40], [-50, 40]], x: 400, y: 200, colors: ["red", "lime", "blue"] });
 * ```
 */
export function polygon(props: PolygonProps): SceneNode<PolygonProps> {
  return withColorsCounted(createNode(POLYGON, props));
}

/** The properties of `ellipse`. */
export interface EllipseProps extends ShapeProps {
  /** The whole width, in pixels. */
  width: Animated<number>;
  /** The whole height, in pixels. */
  height: Animated<number>;
}

const ELLIPSE = shapeType(
  "ellipse",
  { width: numeric(), height: numeric() },
  ({ width, height }) =>
    derive([width, height], (width: number, height: number) => ellipseFigure(width / 2, height / 2)),
);

/** An ellipse, centred on the node's origin. */
export function ellipse(props: EllipseProps): SceneNode<EllipseProps> {
  return createNode(ELLIPSE, props);
}

/** The properties of `rect`. */
export interface RectProps extends EllipseProps {
  /** The radius of the corners. Default 0. */
  radius?: Animated<number>;
}

const RECT = shapeType(
  "rect",
  { width: numeric(), height: numeric(), radius: numeric(0) },
  ({ width, height, radius }) => derive([width, height, radius], rectFigure),
);

/** A rectangle, centred on the node's origin. */
export function rect(props: RectProps): SceneNode<RectProps> {
  return createNode(RECT, props);
}

/** The properties of `circle`. */
export interface CircleProps extends ShapeProps {
  /** In pixels. */
  radius: Animated<number>;
}

const CIRCLE = shapeType(
  "circle",
  { radius: numeric() },
  ({ radius }) => derive([radius], (radius: number) => ellipseFigure(radius, radius)),
);

/** A circle, centred on the node's origin. */
export function circle(props: CircleProps): SceneNode<CircleProps> {
  return createNode(CIRCLE, props);
}

/** The properties of `star`. */
export interface StarProps extends ShapeProps {
  /** How many tips it has, rounded to a whole number. Default 5. */
  tips?: Animated<number>;
  /** The distance of the tips from the centre. */
  radius: Animated<number>;
  /** The distance of the notches from the centre. Default half of `radius`. */
  innerRadius?: Animated<number>;
}

const TIPS: Property<number> = { check: between(2, 100_000), fallback: 5, kind: numberKind };

const STAR = shapeType(
  "star",
  {
    tips: TIPS,
    radius: numeric(),
    innerRadius: optional({ ...numeric(), implied: (other) => other("radius") as number / 2 }),
  },
  ({ tips, radius, innerRadius }) =>
    derive(
      [tips, radius, innerRadius],
      (tips: number, radius: number, inner: number | null) =>
        starFigure(Math.max(2, Math.round(tips)), Math.max(0, radius), Math.max(0, inner ?? radius / 2)),
    ),
);

/** A star, centred on the node's origin, with one tip pointing up. */
export function star(props: StarProps): SceneNode<StarProps> {
  return createNode(STAR, props);
}
