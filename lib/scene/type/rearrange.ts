import { isEmpty } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { type Matrix, multiply } from "../../geometry/matrix.ts";
import { reject } from "../../support/check.ts";
import { clamp } from "../../support/numbers.ts";
import { matrixOf, type Measured, placedExtentOf } from "../layout/extent.ts";
import { createNode, Node, nodeType, type SceneNode } from "../node.ts";
import { COMMON, type NodeProps, type Pose } from "../nodes/common.ts";
import { DerivedGroupContent, groupOfTracks } from "../nodes/group.ts";
import { type Animated, constant, numeric } from "../property.ts";
import { perScene, standIn } from "../timeline/overrides.ts";
import { derive, mapped, type Track } from "../track.ts";
import type { GlyphGroupContent } from "./glyph_group.ts";
import { type Side, travelling } from "./travel.ts";

/** The properties of `rearrange`. */
export interface RearrangeProps extends NodeProps {
  /** A `letters`, `words`, `formula` or `code`; or another `rearrange`, to go on from where that ends. A constant. */
  from: SceneNode;
  /** Likewise. */
  to: SceneNode;
  /** From 0, which is exactly `from`, to 1, which is exactly `to`. Default 0. */
  progress?: Animated<number>;
}

class RearrangeContent extends DerivedGroupContent implements Measured {
  constructor(readonly from: Node, readonly to: Node, readonly progress: Track<number>) {
    super(() => {
      const when = (test: (share: number) => boolean, children: unknown): Node =>
        groupOfTracks({ visible: mapped(progress, test), children });
      // Matching waits until there is something between the two to show.
      const between = perScene(() => travelling([sideOf(from, "to"), sideOf(to, "from")], progress));
      return [
        when((share) => share <= 0, [from]),
        when((share) => share > 0 && share < 1, () => between()),
        when((share) => share >= 1, [to]),
      ];
    });
  }

  extent(): Track<Box> {
    return derive(
      [placedExtentOf(this.from), placedExtentOf(this.to), this.progress],
      (from: Box, to: Box, progress: number) => {
        if (isEmpty(from) || isEmpty(to)) return isEmpty(from) ? to : from;
        const mixed = (side: keyof Box): number => from[side] + clamp(progress, 0, 1) * (to[side] - from[side]);
        return { left: mixed("left"), top: mixed("top"), right: mixed("right"), bottom: mixed("bottom") };
      },
    );
  }
}

/** Of a rearrangement, its `end` is taken. */
function sideOf(given: Node, end: "from" | "to"): Side {
  const { tracks, content, id } = standIn(given);
  const matrix = matrixOf(tracks as Pose);
  const holding = (children: readonly Node[]): Node => groupOfTracks({ ...tracks, children }, id);
  if (!(content instanceof RearrangeContent)) return { content: content as GlyphGroupContent, matrix, holding };
  const inner = sideOf(content[end], end);
  return {
    content: inner.content,
    matrix: derive<[Matrix, Matrix], Matrix>([matrix, inner.matrix], multiply),
    holding: (children) => holding([inner.holding(children)]),
  };
}

function checkSide(value: unknown, name: string): Node {
  if (value instanceof Node && ("glyphSet" in value.tracks || value.type === "rearrange")) return value;
  const advice = value instanceof Promise ? "; use await" : "";
  return reject(name, value instanceof Node ? value.label : value, `letters, words, a formula or code${advice}`);
}

const REARRANGE = nodeType(
  "rearrange",
  { ...COMMON, from: constant(checkSide), to: constant(checkSide), progress: numeric(0) },
  ({ from, to, progress }) => new RearrangeContent(from as Node, to as Node, progress),
);

/**
 * Turns one `letters`, `words`, `formula` or `code` into another. What both have travels, and the rest fades.
 *
 * ```ts
 * import { formula, rearrange } from "shutterline";
 *
 * const step = rearrange({ from: await formula("a + b = c"), to: await formula("a = c - b"), x: 960, y: 540 });
 * step.to({ progress: 1 });
 * ```
 */
export function rearrange(props: RearrangeProps): SceneNode<RearrangeProps> {
  return createNode(REARRANGE, props);
}
