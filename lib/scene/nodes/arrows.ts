/** Arrowheads on the ends of lines and paths. */

import { signedArea } from "../../geometry/area.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { Figure } from "../../geometry/figure.ts";
import type { Outline } from "../../geometry/flatten.ts";
import { mapped as mappedPoints, type Matrix, multiply } from "../../geometry/matrix.ts";
import { measurePath } from "../../geometry/measure.ts";
import type { Path } from "../../geometry/path.ts";
import { reject } from "../../support/check.ts";
import { clamp } from "../../support/numbers.ts";
import { boxesOf, placedExtentOf } from "../layout/extent.ts";
import { createNode, Node, type NodeType, nodeType, type SceneNode } from "../node.ts";
import type { Animated, Properties, Property, Tracks } from "../property.ts";
import { derive, mapped, type Track, varies } from "../track.ts";
import { COMMON } from "./common.ts";
import { DerivedGroupContent, groupOfTracks } from "./group.ts";
import { ShapeContent, type StyleValues } from "./style.ts";

/** What `line` and `path` may have on their ends. */
export interface ArrowProps {
  /** `true` for a head in the stroke's paint, or a node that points along +x. Its tip is at the start, after `trim`. */
  startArrow?: Animated<boolean | SceneNode | null>;
  /** The same for the end. */
  endArrow?: Animated<boolean | SceneNode | null>;
}

type Arrow = boolean | Node;

const ARROW: Property<Arrow> = {
  check: (value, name) =>
    value === null
      ? false
      : typeof value === "boolean" || value instanceof Node
      ? value
      : reject(name, value, "true, false or a node"),
  fallback: false,
};

export const ARROWS: Properties<{ startArrow: Arrow; endArrow: Arrow }> = { startArrow: ARROW, endArrow: ARROW };

/** The plain head is so many stroke widths long, and so many pixels more. It is a little narrower than that. */
const LENGTH_IN_WIDTHS = 3;
const LENGTH_ADDED = 6;
const SPREAD = 0.42;

interface Head {
  readonly length: number;
  /** How far short of the tip the stroke stops, so that its end is hidden. */
  readonly setback: number;
  /** Where its tip is along its own x axis. */
  readonly tip: number;
}

interface Ends {
  readonly trim: StyleValues["trim"];
  /** From each head's own space to the shape's. */
  readonly matrices: readonly (Matrix | undefined)[];
}

function headOf(arrow: Arrow, box: Box | undefined, width: number): Head | undefined {
  if (arrow === false || !(width > 0) && arrow === true) return undefined;
  if (arrow === true) {
    const length = LENGTH_IN_WIDTHS * width + LENGTH_ADDED;
    return { length, setback: 0.8 * length, tip: 0 };
  }
  const length = box!.right - box!.left;
  return length > 0 ? { length, setback: Math.min(length / 2, 1.5 * width), tip: box!.right } : undefined;
}

/** On a line too short for them, the heads are smaller, so that they grow with one that is being drawn. */
function endsOf(path: Path, trim: StyleValues["trim"], heads: readonly (Head | undefined)[]): Ends {
  const measure = measurePath(path);
  const tips = [Math.min(...trim), Math.max(...trim)].map((share) => clamp(share, 0, 1) * measure.length);
  const scale = Math.min(1, (tips[1] - tips[0]) / heads.reduce((sum, head) => sum + (head?.length ?? 0), 0));
  if (!(scale > 0)) return { trim, matrices: [] };
  const inwards = (end: number, distance = 0): number => tips[end] + (end === 0 ? 1 : -1) * scale * distance;
  const matrices = heads.map((head, end): Matrix | undefined => {
    if (!head) return undefined;
    // It lies along the chord, so that a curve enters it in the middle.
    const [tip, back] = [1e-9, head.setback + 1e-3].map((distance) => measure.poseAt(inwards(end, distance))!);
    const chord = Math.hypot(tip.x - back.x, tip.y - back.y) / scale || 1;
    const [cos, sin] = [(tip.x - back.x) / chord, (tip.y - back.y) / chord];
    return multiply([cos, sin, -sin, cos, tip.x, tip.y], [1, 0, 0, 1, -head.tip, 0]);
  });
  return {
    trim: [inwards(0, heads[0]?.setback) / measure.length, inwards(1, heads[1]?.setback) / measure.length],
    matrices,
  };
}

/** A stroke and its plain heads, as one shape, so that translucent paint is even. */
class HeadedStroke extends Figure {
  readonly curved = true;
  readonly simple = false;
  readonly path: Path;

  constructor(readonly stroke: Figure, readonly heads: Outline) {
    super();
    this.path = stroke.path;
  }

  protected override flatten(tolerance: number): Outline {
    const polygons = this.stroke.outline(tolerance);
    // Where they overlap, both must wind the same way.
    const isClockwise = polygons.reduce((sum, coords) => sum + signedArea(coords), 0) >= 0;
    return [
      ...polygons,
      ...this.heads.map((head) => isClockwise ? head : [...head.slice(4), ...head.slice(2, 4), ...head.slice(0, 2)]),
    ];
  }
}

type ArrowTracks = Tracks<StyleValues & { startArrow: Arrow; endArrow: Arrow }>;

/** Holds content that is ready, as a node. */
const READY = nodeType("arrow", COMMON, (tracks) => (tracks as unknown as { ready: object }).ready);

/** The same type of shape, drawing its `ARROWS`. */
export function withArrows(type: NodeType, pathOf: (tracks: Node["tracks"]) => Track<Figure>): NodeType {
  function shaftOf(tracks: ArrowTracks): { content: ShapeContent; ends: Track<Ends> } {
    const arrows = [tracks.startArrow, tracks.endArrow];
    const heads = arrows.map((arrow) =>
      derive(
        [arrow, boxesOf(mapped(arrow, listed), placedExtentOf), tracks.strokeWidth],
        (arrow: Arrow, [box]: readonly Box[], width: number) => headOf(arrow, box, width),
      )
    );
    const ends = derive(
      [pathOf(tracks), tracks.trim, heads[0], heads[1]],
      ({ path }: Figure, trim: Ends["trim"], start: Head | undefined, end: Head | undefined) =>
        endsOf(path, trim, [start, end]),
    );
    const triangles = derive(
      [ends, arrows[0], arrows[1], tracks.strokeWidth],
      ({ matrices }: Ends, start: Arrow, end: Arrow, width: number) => {
        const length = LENGTH_IN_WIDTHS * width + LENGTH_ADDED;
        const corners = [[0, 0], [-length, SPREAD * length], [-length, -SPREAD * length]] as const;
        return matrices.flatMap((matrix, i) =>
          matrix && [start, end][i] === true ? [mappedPoints(matrix, corners).flat()] : []
        );
      },
    );
    const { paintOps, firstOp } = type.prepare({ ...tracks, trim: mapped(ends, ({ trim }) => trim) }) as ShapeContent;
    const headed = paintOps.map((op) =>
      op.isStroke
        ? {
          ...op,
          figure: derive([op.figure, triangles], (stroke: Figure, heads: Outline) => new HeadedStroke(stroke, heads)),
        }
        : op
    );
    return { content: new ShapeContent(headed, firstOp), ends };
  }

  return {
    ...type,
    prepare(given) {
      const tracks = given as ArrowTracks;
      const arrows = [tracks.startArrow, tracks.endArrow];
      if (arrows.every((arrow) => arrow === false)) return type.prepare(given);
      if (!arrows.some((arrow) => varies(arrow) || arrow instanceof Node)) return shaftOf(tracks).content;
      return new DerivedGroupContent(() => {
        const { content, ends } = shaftOf(tracks);
        const heads = arrows.map((arrow, end) =>
          groupOfTracks({
            children: mapped(arrow, listed),
            visible: mapped(ends, ({ matrices }) => matrices[end] !== undefined),
            transform: mapped(ends, ({ matrices }) => matrices[end] ?? COMMON.transform.fallback),
          })
        );
        return [createNode(READY, {}).withTracks({ ready: content }), ...heads];
      });
    },
  };
}

function listed(arrow: Arrow): Node[] {
  return arrow instanceof Node ? [arrow] : [];
}
