/** The properties that every node has. */

import { listKind } from "../../animation/kinds.ts";
import { IDENTITY, type Matrix, type Point } from "../../geometry/matrix.ts";
import { boolean, type Check, finite, tuple } from "../../support/check.ts";
import { type Animated, numeric, pair, type Properties } from "../property.ts";

/** The properties that every node has. */
export interface NodeProps {
  /** A name for the node, used in messages. */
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
}

export const UNSCALED: Point = [1, 1];

const factors = tuple<Point>(2, "a number or [x, y]");
const scale: Check<Point> = (value, name) =>
  typeof value === "number" ? [finite(value, name), value] : factors(value, name);

export const COMMON: Properties<CommonValues> = {
  x: numeric(0),
  y: numeric(0),
  rotation: numeric(0),
  scale: { check: scale, fallback: UNSCALED, kind: listKind },
  anchor: pair([0, 0]),
  transform: { check: tuple<Matrix>(6, "[a, b, c, d, e, f]"), fallback: IDENTITY, kind: listKind },
  opacity: numeric(1),
  visible: { check: boolean, fallback: true },
  motionBlur: { check: boolean, fallback: true },
};
