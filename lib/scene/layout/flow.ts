/** Rows and columns. */

import { listKind } from "../../animation/kinds.ts";
import { isEmpty } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { rectFigure } from "../../geometry/figure.ts";
import type { Point } from "../../geometry/matrix.ts";
import { finite, oneOf, tuple } from "../../support/check.ts";
import { createNode, type NodeType, nodeType, type SceneNode } from "../node.ts";
import { COMMON, NO_POSE, type Pose } from "../nodes/common.ts";
import { type ChildList, CHILDREN, type GroupProps } from "../nodes/group.ts";
import { PAINT } from "../nodes/paint.ts";
import { type ShapeContent, shapeContent, type ShapeProps, STYLE, type StyleValues } from "../nodes/style.ts";
import { type Animated, numeric, type Properties, type Tracks } from "../property.ts";
import { perScene } from "../timeline/overrides.ts";
import { derive, read, type Track, varies } from "../track.ts";
import { boxesOf, extentOf, type Measured, remembering } from "./extent.ts";

/** The properties of `row` and `column`. Fill and stroke are for the box behind, which by default has neither. */
export interface FlowProps extends GroupProps, ShapeProps {
  /** Pixels between neighbours. Default 0. */
  gap?: Animated<number>;
  /** Pixels between the children and the box: one number, or `[x, y]`. Default 0. */
  padding?: Animated<number | Point>;
  /** Where the children lie across the flow. Default `"center"`. */
  align?: Animated<"start" | "center" | "end">;
  /** Of the box's corners. Default 0. */
  radius?: Animated<number>;
}

const SHARE_BEFORE = { start: 0, center: 0.5, end: 1 };

interface FlowValues extends StyleValues {
  children: ChildList;
  gap: number;
  padding: Point;
  align: keyof typeof SHARE_BEFORE;
  radius: number;
}

interface Arrangement {
  readonly size: Point;
  /** By which each child is moved. */
  readonly shifts: readonly Point[];
}

interface Flow {
  readonly size: Track<Point>;
  readonly backdrop: ShapeContent | undefined;
  poseOf(index: number): Pose;
}

export class FlowContent implements Measured {
  readonly children: Track<ChildList>;
  /** The children's sizes depend on the timeline. */
  readonly inScene: () => Flow;

  /** `axis` is 0 for a row and 1 for a column. */
  constructor(tracks: Tracks<FlowValues>, axis: number) {
    // A function is called once for an instant, though both measuring and drawing need its nodes.
    const children = perScene(() => remembering(tracks.children));
    this.children = varies(tracks.children)
      ? (time, sample, frameTime) => read(children(), time, sample, frameTime)
      : tracks.children;
    this.inScene = perScene(() => flowOf({ ...tracks, children: children() }, axis));
  }

  extent(): Track<Box> {
    return derive(
      [this.inScene().size],
      ([x, y]: Point) => ({ left: -x / 2, top: -y / 2, right: x / 2, bottom: y / 2 }),
    );
  }
}

function flowOf(tracks: Tracks<FlowValues>, axis: number): Flow {
  const { children, gap, padding, align, radius, fill, stroke } = tracks;
  const arrangement = remembering(
    derive([boxesOf(children, extentOf), gap, padding, align, axis], arrange),
  );
  const size = derive([arrangement], ({ size }: Arrangement) => size);
  const box = derive([size, radius], ([width, height]: Point, radius: number) => rectFigure(width, height, radius));
  const shift = (index: number, axis: number): Track<number> =>
    varies(arrangement)
      ? (time, sample, frameTime) => arrangement(time, sample, frameTime).shifts[index]?.[axis] ?? 0
      : arrangement.shifts[index][axis];
  const poses: Pose[] = [];
  return {
    size,
    backdrop: fill === null && stroke === null ? undefined : shapeContent(box, tracks),
    poseOf: (index) => poses[index] ??= { ...NO_POSE, x: shift(index, 0), y: shift(index, 1) },
  };
}

function arrange(
  boxes: readonly Box[],
  gap: number,
  padding: Point,
  align: FlowValues["align"],
  axis: number,
): Arrangement {
  const turned = ([x, y]: Point): Point => axis === 0 ? [x, y] : [y, x];
  const sizeOf = ({ left, top, right, bottom }: Box): Point => turned([right - left, bottom - top]);
  const sizes = boxes.filter((box) => !isEmpty(box)).map(sizeOf);
  const length = sizes.reduce((sum, [along]) => sum + along, gap * Math.max(0, sizes.length - 1));
  const breadth = sizes.reduce((most, [, across]) => Math.max(most, across), 0);
  let next = -length / 2;
  const shifts = boxes.map((box): Point => {
    if (isEmpty(box)) return [0, 0];
    const [along, across] = sizeOf(box);
    const [x, y] = turned([next, SHARE_BEFORE[align] * (breadth - across) - breadth / 2]);
    next += along + gap;
    return [x - box.left, y - box.top];
  });
  const [width, height] = turned([length, breadth]);
  return { size: [Math.max(0, width + 2 * padding[0]), Math.max(0, height + 2 * padding[1])], shifts };
}

const pair = tuple<Point>(2, "a number or [x, y]");

const PROPERTIES: Properties<FlowValues> = {
  ...COMMON,
  ...STYLE,
  fill: PAINT,
  children: CHILDREN,
  gap: numeric(0),
  padding: {
    check: (value, name) => typeof value === "number" ? [finite(value, name), value] : pair(value, name),
    fallback: [0, 0],
    kind: listKind,
    present: ([x, y]) => x === y ? x : [x, y],
  },
  align: { check: oneOf("start", "center", "end"), fallback: "center" },
  radius: numeric(0),
};

const [ROW, COLUMN]: NodeType[] = ["row", "column"].map((name, axis) =>
  nodeType(name, PROPERTIES, (tracks) => new FlowContent(tracks, axis))
);

/**
 * Children from left to right, centred on the origin. Each is measured before its own position, rotation and scale,
 * which then move it without moving its neighbours. Text is measured by its lines.
 *
 * ```ts
 * import { circle, row, text } from "shutterline";
 *
 * row({ gap: 12, padding: [24, 12], radius: 99, fill: "navy", children: [circle({ radius: 8 }), text({ text: "Live" })] });
 * ```
 */
export function row(props: FlowProps = {}): SceneNode<FlowProps> {
  return createNode(ROW, props);
}

/**
 * Like `row`, from top to bottom.
 *
 * ```ts
 * import { column, text } from "shutterline";
 *
 * column({ align: "start", children: [text({ text: "Ada Lovelace", size: 64 }), text({ text: "Analyst" })] });
 * ```
 */
export function column(props: FlowProps = {}): SceneNode<FlowProps> {
  return createNode(COLUMN, props);
}
