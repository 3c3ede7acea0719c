/** The properties that every node has. */

import { listKind } from "../../animation/kinds.ts";
import { IDENTITY, type Matrix, type Point } from "../../geometry/matrix.ts";
import { BLEND_NAMES } from "../../raster/channels/blend.ts";
import { boolean, type Check, finite, reject, tuple } from "../../support/check.ts";
import { Node, type SceneNode } from "../node.ts";
import { type Animated, choice, numeric, optional, pair, type Properties, type Tracks } from "../property.ts";
import { FILTER, type FilterList } from "./filter.ts";
import { SHADOW, type Shadow, type ShadowValue } from "./shadow.ts";

/** The blend modes of CSS. `"add"` is the same as `"plus-lighter"`. */
export type BlendMode =
  | "normal"
  | "add"
  | "plus-lighter"
  | "multiply"
  | "screen"
  | "overlay"
  | "darken"
  | "lighten"
  | "color-dodge"
  | "color-burn"
  | "hard-light"
  | "soft-light"
  | "difference"
  | "exclusion"
  | "hue"
  | "saturation"
  | "color"
  | "luminosity";

/** The properties that every node has. */
export interface NodeProps {
  /** A name for the node, for `find` and for messages. */
  id?: string;
  /** Position in the parent, in pixels from the left. */
  x?: Animated<number>;
  /** Position in the parent, in pixels from the top. */
  y?: Animated<number>;
  /** Degrees, clockwise. */
  rotation?: Animated<number>;
  /** One factor, or one for each axis. */
  scale?: Animated<number | Point>;
  /** The local point that rotation and scale turn about. It does not move the node. */
  anchor?: Animated<Point>;
  /** A matrix that is applied before scale, rotation and position. */
  transform?: Animated<Matrix>;
  /** From 0 to 1, for the node as a whole: its parts do not show through each other. */
  opacity?: Animated<number>;
  /** Whether the node is drawn. */
  visible?: Animated<boolean>;
  /** If false, the node is drawn sharp, as and where it is at the frame's time. */
  motionBlur?: Animated<boolean>;
  /** How the node, as a whole, is combined with what is behind it. Default `"normal"`. */
  blend?: Animated<BlendMode>;
  /** A Gaussian blur: its standard deviation, in the node's own pixels. */
  blur?: Animated<number>;
  /** A shadow of the node's silhouette, drawn behind it. */
  shadow?: Animated<Shadow | null>;
  /** A shape, text or group, in this node's own space. Only what it covers is shown, whatever its colour. */
  clip?: Animated<SceneNode | null>;
  /** A node, in this node's own space, whose alpha or luminance multiplies it. */
  mask?: Animated<SceneNode | null>;
  /** Which of the two. Default `"alpha"`. */
  maskMode?: Animated<"alpha" | "luminance">;
  /** CSS filter functions, such as `"grayscale(1) contrast(1.2)"`. Keys with the same functions mix. */
  filter?: Animated<string>;
  /** Blurs what lies behind the node's shape, as frosted glass does: a standard deviation, in its own pixels. */
  backdropBlur?: Animated<number>;
}

export interface CommonValues {
  x: number;
  y: number;
  rotation: number;
  scale: Point;
  anchor: Point;
  transform: Matrix;
  opacity: number;
  visible: boolean;
  motionBlur: boolean;
  blend: BlendMode;
  blur: number;
  shadow: ShadowValue | null;
  clip: Node | null;
  mask: Node | null;
  maskMode: "alpha" | "luminance";
  filter: FilterList;
  backdropBlur: number;
}

export const UNSCALED: Point = [1, 1];

const factors = tuple<Point>(2, "a number or [x, y]");
const scale: Check<Point> = (value, name) =>
  typeof value === "number" ? [finite(value, name), value] : factors(value, name);

const OTHER_NODE = optional({ check: (value, name) => value instanceof Node ? value : reject(name, value, "a node") });

export const COMMON: Properties<CommonValues> = {
  x: numeric(0),
  y: numeric(0),
  rotation: numeric(0),
  scale: { check: scale, fallback: UNSCALED, kind: listKind, present: ([x, y]) => x === y ? x : [x, y] },
  anchor: pair([0, 0]),
  transform: { check: tuple<Matrix>(6, "[a, b, c, d, e, f]"), fallback: IDENTITY, kind: listKind },
  opacity: numeric(1),
  visible: { check: boolean, fallback: true },
  motionBlur: { check: boolean, fallback: true },
  blend: choice<BlendMode>(...BLEND_NAMES, "plus-lighter"),
  blur: numeric(0),
  shadow: SHADOW,
  clip: OTHER_NODE,
  mask: OTHER_NODE,
  maskMode: choice("alpha", "luminance"),
  filter: FILTER,
  backdropBlur: numeric(0),
};

export type Pose = Tracks<typeof NO_POSE>;

/** Leaves things where they are. */
export const NO_POSE: Pick<CommonValues, "x" | "y" | "rotation" | "scale" | "anchor" | "transform"> = {
  x: 0,
  y: 0,
  rotation: 0,
  scale: UNSCALED,
  anchor: [0, 0],
  transform: IDENTITY,
};
