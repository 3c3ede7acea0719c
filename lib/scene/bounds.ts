import { EVERYWHERE, isEmpty } from "../geometry/box.ts";
import { boundsOfList } from "../raster/list/list_bounds.ts";
import { ListBuilder } from "../raster/list/list_builder.ts";
import { finite, reject } from "../support/check.ts";
import { storeMatrix } from "./evaluate/placement.ts";
import { clockOf } from "./evaluate/runs.ts";
import { TreeWalk } from "./evaluate/tree.ts";
import { Node, type SceneNode } from "./node.ts";
import { sceneInForce } from "./timeline/overrides.ts";

/** An upright box. */
export interface Bounds {
  /** The least x. */
  readonly left: number;
  /** The least y. */
  readonly top: number;
  /** The greatest x. */
  readonly right: number;
  /** The greatest y. */
  readonly bottom: number;
  /** From left to right. */
  readonly width: number;
  /** From top to bottom. */
  readonly height: number;
}

/** Curves are flattened as if this much larger, which puts the box within a hundredth of a pixel. */
const ZOOM = 16;

/**
 * The box round what a node covers at `time`, in its parent's space. Strokes and clips count; opacity, blur and shadow
 * do not. All its numbers are 0 if the node covers nothing.
 *
 * ```ts
 * import { bounds, star } from "shutterline";
 *
 * const { width, height } = bounds(star({ radius: 50, rotation: (t) => 90 * t }), 0.5);
 * ```
 */
export function bounds(node: SceneNode, time = 0): Bounds {
  if (!(node instanceof Node)) reject("bounds: its argument", node, "a node");
  const builder = new ListBuilder();
  const times = Float64Array.of(finite(time, "bounds: time"));
  const matrices = storeMatrix(builder.matrices, [ZOOM, 0, 0, ZOOM, 0, 0]);
  const clock = clockOf({ times, frameTime: time }, sceneInForce());
  const target = { builder, visible: EVERYWHERE, flat: true };
  new TreeWalk({ children: [node], cuts: undefined }, { lens: () => [0, 0] })
    .draw({ target, samples: 1, clock, matrices, origin: undefined });
  const box = boundsOfList(builder.finish(new Float64Array(1), new Float64Array(1)), true);
  const [left, top, right, bottom] = [box.left, box.top, box.right, box.bottom].map((side) =>
    isEmpty(box) ? 0 : side / ZOOM
  );
  return { left, top, right, bottom, width: right - left, height: bottom - top };
}
