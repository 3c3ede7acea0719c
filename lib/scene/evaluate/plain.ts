/** A short cut for the commonest node: a shape in flat colour, of which nothing changes but its place. */

import type { Color } from "../../color/color.ts";
import type { Figure } from "../../geometry/figure.ts";
import { toleranceAt } from "../../geometry/flatten.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE, NONZERO_SHAPE } from "../../raster/list/display_list.ts";
import { clamp } from "../../support/numbers.ts";
import type { Node } from "../node.ts";
import type { CommonValues, Pose } from "../nodes/common.ts";
import { NO_FILLS, ShapeContent } from "../nodes/style.ts";
import type { Tracks } from "../property.ts";
import { varies } from "../track.ts";
import { hasEffects } from "./effects.ts";
import { magnification, place } from "./placement.ts";
import { placeRigidly, type RigidMotion, rigidMotionOf } from "./rigid.ts";
import type { Space } from "./space.ts";

export interface PlainShape extends Pose {
  readonly motion: RigidMotion | undefined;
  readonly paintOps: readonly { figure: Figure; color: Color; opacity: number; kind: number }[];
}

export function plainShapeOf({ tracks, content }: Node): PlainShape | null {
  const common = tracks as Tracks<CommonValues>;
  const { opacity: whole, visible, motionBlur, blend } = common;
  if (visible !== true || motionBlur !== true || blend !== "normal" || hasEffects(common)) return null;
  if (!(content instanceof ShapeContent) || content.firstOp !== "fill" || varies(whole)) return null;
  if (content.moreFills !== NO_FILLS || whole <= 0 || whole < 1 && content.paintOps.length > 1) return null;
  const paintOps = [];
  for (const { figure, rule, paint, opacity } of content.paintOps) {
    if (varies(figure) || varies(rule) || varies(opacity) || varies(paint) || paint === null || "kind" in paint) {
      return null;
    }
    const kind = rule === "evenodd" || figure.simple ? EVEN_ODD_SHAPE : NONZERO_SHAPE;
    paintOps.push({ figure, color: paint, opacity: Math.min(whole, 1) * clamp(opacity, 0, 1), kind });
  }
  const { x, y, rotation, scale, anchor, transform } = common;
  return {
    x,
    y,
    rotation,
    scale,
    anchor,
    transform,
    paintOps,
    motion: rigidMotionOf({ x, y, rotation, scale, anchor, transform }),
  };
}

export function emitPlainShape(
  shape: PlainShape,
  samples: number,
  { target: { builder }, matrices: outer, clock }: Space,
): void {
  const { motion } = shape;
  const { times } = clock;
  const isWholePass = samples === -1 && times[0] !== times[1];
  const matrices = motion && isWholePass && placeRigidly(builder.matrices, motion, outer, times) ||
    place(builder.matrices, shape, outer, samples, clock);
  for (const { figure, color, opacity, kind } of shape.paintOps) {
    const scale = figure.curved ? magnification(builder.matrices, matrices, samples) : 1;
    if (scale > 0) builder.addPart(samples, figure.outline(figure.curved ? toleranceAt(scale) : 0));
    builder.addBrush(samples, color, opacity);
    builder.addShape(kind, samples, NORMAL, matrices);
  }
}
