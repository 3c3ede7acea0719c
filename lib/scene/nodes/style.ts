/** How a shape is painted: its fill and its stroke. */

import { listKind } from "../../animation/kinds.ts";
import { type Color, WHITE } from "../../color/color.ts";
import { Figure } from "../../geometry/figure.ts";
import type { Outline } from "../../geometry/flatten.ts";
import type { Path } from "../../geometry/path.ts";
import { type Pen, strokeOutline } from "../../geometry/stroke.ts";
import { between, listOf, tuple } from "../../support/check.ts";
import { type NodeType, nodeType } from "../node.ts";
import { type Animated, choice, numeric, type Properties, type Property, type Tracks } from "../property.ts";
import { derive, type Track } from "../track.ts";
import { COMMON, type NodeProps } from "./common.ts";
import { PAINT, type Paint, type PaintValue } from "./paint.ts";

/** The properties that every shape has. */
export interface ShapeProps extends NodeProps {
  /** The paint inside. Default white, unless there is a stroke. */
  fill?: Animated<Paint>;
  /** What is inside an outline that crosses itself. Default `"nonzero"`, but `"evenodd"` for a polygon. */
  fillRule?: Animated<"nonzero" | "evenodd">;
  /** From 0 to 1, for the fill alone. */
  fillOpacity?: Animated<number>;
  /** The paint along the outline. Default none. */
  stroke?: Animated<Paint>;
  /** From 0 to 1, for the stroke alone. */
  strokeOpacity?: Animated<number>;
  /** In the shape's own pixels. Default 1. */
  strokeWidth?: Animated<number>;
  /** Which is painted first, and so lies behind. Default `"fill"`. */
  paintOrder?: Animated<"fill" | "stroke">;
  /** The ends of the stroke and of each dash. Default `"butt"`. */
  lineCap?: Animated<"butt" | "round" | "square">;
  /** The corners of the stroke. Default `"miter"`. */
  lineJoin?: Animated<"miter" | "round" | "bevel">;
  /** A miter longer than this many stroke widths is bevelled. Default 4. */
  miterLimit?: Animated<number>;
  /** The lengths of dashes and gaps, in turn. */
  dash?: Animated<readonly number[]>;
  /** How far into the dash pattern the stroke starts. */
  dashOffset?: Animated<number>;
  /** The part of the outline that is stroked, as shares of its length. Default `[0, 1]`. */
  trim?: Animated<readonly [from: number, to: number]>;
}

export interface StyleValues {
  fill: PaintValue | null;
  fillRule: "nonzero" | "evenodd";
  fillOpacity: number;
  stroke: PaintValue | null;
  strokeOpacity: number;
  strokeWidth: number;
  paintOrder: "fill" | "stroke";
  lineCap: Pen["cap"];
  lineJoin: Pen["join"];
  miterLimit: number;
  dash: Pen["dash"];
  dashOffset: number;
  trim: Pen["trim"];
}

/** Known by identity, so that a fill that was left out can be told from a white one. */
const UNSET_FILL: Color = { ...WHITE };

export const STROKE_PAINT: Property<PaintValue | null> = PAINT;

export const STYLE: Properties<StyleValues> = {
  fill: { ...PAINT, fallback: UNSET_FILL, implied: (other) => other("stroke") === null ? WHITE : null },
  fillRule: choice("nonzero", "evenodd"),
  fillOpacity: numeric(1),
  stroke: STROKE_PAINT,
  strokeOpacity: numeric(1),
  strokeWidth: numeric(1),
  paintOrder: choice("fill", "stroke"),
  lineCap: choice("butt", "round", "square"),
  lineJoin: choice("miter", "round", "bevel"),
  miterLimit: numeric(4),
  dash: { check: listOf(between(0, Infinity)), fallback: [], kind: listKind },
  dashOffset: numeric(0),
  trim: { check: tuple<Pen["trim"]>(2, "[from, to]"), fallback: [0, 1], kind: listKind },
};

/** A fill or a stroke. */
export interface PaintOp {
  readonly figure: Track<Figure>;
  readonly rule: Track<"nonzero" | "evenodd">;
  readonly paint: Track<PaintValue | null>;
  readonly opacity: Track<number>;
  readonly isStroke?: boolean;
}

export class ShapeContent {
  /** The fill comes before the stroke, and `firstOp` says which is painted first. */
  constructor(
    readonly paintOps: readonly PaintOp[],
    readonly firstOp: Track<"fill" | "stroke"> = "fill",
    /** Fills in other paints, as text may have. They are painted with the shape's own, just after it. */
    readonly moreFills: Track<readonly Fill[]> = NO_FILLS,
  ) {}
}

export interface Fill {
  readonly figure: Figure;
  readonly paint: PaintValue | null;
  readonly opacity: number;
}

export const NO_FILLS: readonly Fill[] = [];

class StrokeFigure extends Figure {
  readonly curved = true;
  readonly simple = false;

  constructor(readonly path: Path, readonly pen: Pen) {
    super();
  }

  protected override flatten(tolerance: number): Outline {
    return this.pen.width > 0 ? strokeOutline(this.path, this.pen, tolerance) : [];
  }
}

function strokeFigure(figure: Track<Figure>, style: Tracks<StyleValues>): Track<Figure> {
  const { strokeWidth, lineCap, lineJoin, miterLimit, dash, dashOffset, trim } = style;
  // The path is a track of its own, so that the stroker sees one object while only the pen changes.
  const centreLine = derive([figure], (figure: Figure) => new PathHolder(figure.path));
  return derive<[PathHolder, number, Pen["cap"], Pen["join"], number, Pen["dash"], number, Pen["trim"]], Figure>(
    [centreLine, strokeWidth, lineCap, lineJoin, miterLimit, dash, dashOffset, trim],
    ({ path }, width, cap, join, miterLimit, dash, dashOffset, trim) =>
      new StrokeFigure(path, {
        width,
        cap,
        join,
        miterLimit,
        dash: dash.map((length) => Math.max(0, length)),
        dashOffset,
        trim,
      }),
  );
}

/** Is compared by identity, where a bare path would be compared point by point. */
class PathHolder {
  constructor(readonly path: Path) {}
}

/** A shape that has a stroke is filled only if it was given a fill. */
export function fillOf({ fill, stroke }: Tracks<StyleValues>): Track<PaintValue | null> {
  return stroke === null ? fill : derive([fill], (fill: PaintValue | null) => fill === UNSET_FILL ? null : fill);
}

export function shapeContent(
  figure: Track<Figure>,
  style: Tracks<StyleValues>,
  stroked: Track<Figure> = figure,
  moreFills?: Track<readonly Fill[]>,
): ShapeContent {
  const { fillRule, fillOpacity, stroke, strokeOpacity, paintOrder } = style;
  const paintOps: PaintOp[] = [];
  const paint = fillOf(style);
  if (paint !== null) paintOps.push({ figure, rule: fillRule, paint, opacity: fillOpacity });
  if (stroke !== null) {
    paintOps.push({
      figure: strokeFigure(stroked, style),
      rule: "nonzero",
      paint: stroke,
      opacity: strokeOpacity,
      isStroke: true,
    });
  }
  return new ShapeContent(paintOps, paintOrder, moreFills);
}

type Paints = Tracks<Pick<StyleValues, "fill" | "stroke">>;

/** A kind of shape: its own properties, the figure that they make, and any paint that they put in place of another. */
export function shapeType<Own>(
  name: string,
  own: Properties<Own>,
  figureOf: (tracks: Tracks<Own>) => Track<Figure>,
  repaint?: (tracks: Tracks<Own> & Paints) => Partial<Paints>,
): NodeType {
  return nodeType<StyleValues>(
    name,
    { ...COMMON, ...STYLE, ...own },
    (style) => {
      const tracks = style as Tracks<StyleValues> & Tracks<Own>;
      return shapeContent(figureOf(tracks), repaint ? { ...style, ...repaint(tracks) } : style);
    },
  );
}
