import type { Color } from "../../color/color.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import type { ListBuilder, Matrices } from "../../raster/list/list_builder.ts";
import type { Node } from "../node.ts";
import type { Pose } from "../nodes/common.ts";
import type { SceneClock } from "./runs.ts";

/** What is being drawn on: the frame, a layer, or a clip in either. */
export interface ListTarget {
  readonly builder: ListBuilder;
  /** What can be seen of it, in its own pixels. */
  readonly visible: Box;
  /** Whether only coverage counts, as in a clip: paint, opacity and effects are ignored. */
  readonly flat: boolean;
  /** How many layers it is inside. */
  readonly layers?: number;
  /** What is behind all that the list holds. */
  readonly background?: Color;
  /** What the SVG filters of the whole pass have cost so far. The walk supplies it. */
  readonly filtered?: { texels: number; work: number };
  /** Whether embedded scenes show their nodes, although it is flat. */
  readonly seesInside?: boolean;
  /** Draws the tile of a pattern. The walk supplies it. */
  readonly drawTile?: (node: Node, space: Space) => void;
}

/** A node's coordinate system, and the samples in which it is drawn. */
export interface Space {
  readonly target: ListTarget;
  readonly samples: number;
  readonly clock: SceneClock;
  readonly matrices: Matrices;
  /** How it came about, for placing it again at the frame's time. */
  readonly origin: { readonly pose: Pose; readonly parent: Space } | undefined;
}

export function narrowed(space: Space, samples: number): Space {
  return samples === space.samples ? space : { ...space, samples };
}

/** Wide filters sample this far outside the frame. */
export const BLEED = 2;
