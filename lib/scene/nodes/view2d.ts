import type { Point } from "../../geometry/matrix.ts";
import { createNode, nodeType, type SceneNode } from "../node.ts";
import { type Animated, numeric, optional, pair } from "../property.ts";
import { sceneInForce } from "../timeline/overrides.ts";
import { derive } from "../track.ts";
import { COMMON, NO_POSE } from "./common.ts";
import { CHILDREN, GroupContent, type GroupProps } from "./group.ts";

/** The properties of `view2d`. */
export interface View2dProps extends GroupProps {
  /** The point of the children that is at the middle of the scene. Default: that middle itself. */
  center?: Animated<Point>;
  /** How many times the children are enlarged. Default 1. */
  zoom?: Animated<number>;
  /** Degrees by which the camera turns clockwise, so that the picture turns the other way. */
  roll?: Animated<number>;
}

function middleOfScene(): Point {
  const { width, height } = sceneInForce();
  return [width / 2, height / 2];
}

const VIEW2D = nodeType(
  "view2d",
  {
    ...COMMON,
    children: CHILDREN,
    center: optional({ ...pair(), implied: middleOfScene }),
    zoom: numeric(1),
    roll: numeric(0),
  },
  ({ children, center, zoom, roll }) =>
    new GroupContent(children, (width, height) => {
      const anchor = derive([center], (center: Point | null): Point => center ?? [width / 2, height / 2]);
      return {
        ...NO_POSE,
        anchor,
        x: derive([anchor], ([x]: Point) => width / 2 - x),
        y: derive([anchor], ([, y]: Point) => height / 2 - y),
        scale: derive([zoom], (zoom: number): Point => [zoom, zoom]),
        rotation: derive([roll], (roll: number) => -roll),
      };
    }),
);

/**
 * A camera on a flat world.
 *
 * ```ts
 * import { circle, view2d } from "shutterline";
 *
 * view2d({ center: (t) => [400 * t, 0], zoom: 2, children: [circle({ x: (t) => 400 * t, radius: 20 })] });
 * ```
 */
export function view2d(props: View2dProps = {}): SceneNode<View2dProps> {
  return createNode(VIEW2D, props);
}
