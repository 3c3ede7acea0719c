/** Writes a shape node into the display list. */

import { WHITE } from "../../color/color.ts";
import { isDegenerate } from "../../color/gradient.ts";
import type { Figure } from "../../geometry/figure.ts";
import { toleranceAt } from "../../geometry/flatten.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE, NONZERO_SHAPE } from "../../raster/list/display_list.ts";
import type { ListBuilder } from "../../raster/list/list_builder.ts";
import { clamp } from "../../support/numbers.ts";
import type { PaintValue } from "../nodes/paint.ts";
import type { PaintOp, ShapeContent } from "../nodes/style.ts";
import { magnification } from "./placement.ts";
import { forEachOverlap, type Run, runsOf, samplesWhere } from "./runs.ts";
import { narrowed, type Space } from "./space.ts";

export const OPAQUE: readonly Run<number>[] = [{ samples: -1, value: 1 }];

export function emitShape({ paintOps, firstOp }: ShapeContent, space: Space): void {
  for (const { samples, value: first } of runsOf(firstOp, space.samples, space.clock)) {
    for (const op of first === "fill" ? paintOps : paintOps.toReversed()) {
      emitPaintOp(op, narrowed(space, samples), OPAQUE, NORMAL);
    }
  }
}

export function emitPaintOp(op: PaintOp, space: Space, opacities: readonly Run<number>[], blend: number): void {
  const { target: { builder, flat }, clock, matrices } = space;
  const paints = runsOf(op.paint, space.samples, clock);
  for (const { samples, value: rule } of runsOf(op.rule, samplesWhere(paints, Boolean), clock)) {
    if (samples === 0) continue;
    const figures = runsOf(op.figure, samples, clock);
    addOutlines(figures, samples, space);
    if (flat) builder.addBrush(samples, WHITE, 1);
    else {
      const strengths: Run<number>[] = [];
      forEachOverlap(opacities, runsOf(op.opacity, samples, clock), (samples, whole, own) => {
        strengths.push({ samples, value: clamp(whole, 0, 1) * clamp(own, 0, 1) });
      });
      forEachOverlap(paints, strengths, (samples, paint, strength) => addPaint(builder, samples, paint!, strength));
    }
    // Even-odd is the cheaper rule, and gives the same for an outline that never overlaps itself.
    const evenOdd = rule === "evenodd" || figures.every((run) => run.value.simple);
    builder.addShape(evenOdd ? EVEN_ODD_SHAPE : NONZERO_SHAPE, samples, blend, matrices);
  }
}

function addPaint(builder: ListBuilder, samples: number, paint: PaintValue, opacity: number): void {
  if (!("kind" in paint)) builder.addBrush(samples, paint, opacity);
  else if ("offsets" in paint && isDegenerate(paint)) builder.addBrush(samples, paint.colors.at(-1)!, opacity);
  else builder.addBrush(samples, WHITE, opacity, paint);
}

function addOutlines(figures: readonly Run<Figure>[], samples: number, { target: { builder }, matrices }: Space): void {
  const curved = figures.some((run) => run.value.curved);
  const scale = curved ? magnification(builder.matrices, matrices, samples) : 1;
  if (scale > 0) {
    for (const run of figures) builder.addPart(run.samples, run.value.outline(toleranceAt(scale)));
  }
}
