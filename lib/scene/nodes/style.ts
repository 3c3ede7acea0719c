/** How a shape is painted. */

import { colorKind } from "../../animation/kinds.ts";
import { type Color, WHITE } from "../../color/color.ts";
import { parseColor } from "../../color/css.ts";
import type { Figure } from "../../geometry/figure.ts";
import { type NodeType, nodeType } from "../node.ts";
import { type Animated, choice, numeric, type Properties, type Tracks } from "../property.ts";
import type { Track } from "../track.ts";
import { COMMON, type NodeProps } from "./common.ts";

/** The properties that every shape has. */
export interface ShapeProps extends NodeProps {
  /** Any CSS colour. Default white. */
  fill?: Animated<string>;
  /** What is inside an outline that crosses itself. Default `"evenodd"` for a polygon. */
  fillRule?: Animated<"nonzero" | "evenodd">;
  /** From 0 to 1, for the fill alone. */
  fillOpacity?: Animated<number>;
}

export interface StyleValues {
  fill: Color;
  fillRule: "nonzero" | "evenodd";
  fillOpacity: number;
}

const STYLE: Properties<StyleValues> = {
  fill: { check: parseColor, fallback: WHITE, kind: colorKind },
  fillRule: choice("nonzero", "evenodd"),
  fillOpacity: numeric(1),
};

export class ShapeContent {
  constructor(readonly figure: Track<Figure>, readonly style: Tracks<StyleValues>) {}
}

/** A kind of shape: its own properties, and the figure that they make. */
export function shapeType<Own>(
  name: string,
  own: Properties<Own>,
  figureOf: (tracks: Tracks<Own>) => Track<Figure>,
): NodeType {
  return nodeType<StyleValues>(
    name,
    { ...COMMON, ...STYLE, ...own },
    (tracks) => new ShapeContent(figureOf(tracks as Tracks<StyleValues> & Tracks<Own>), tracks),
  );
}
