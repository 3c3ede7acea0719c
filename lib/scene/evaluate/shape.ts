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
import type { Coat, ShapeContent } from "../nodes/style.ts";
import { magnification } from "./placement.ts";
import { forEachOverlap, type Run, runsOf, samplesWhere } from "./runs.ts";
import { narrowed, type Space } from "./space.ts";

export const OPAQUE: readonly Run<number>[] = [{ samples: -1, value: 1 }];

export function emitShape({ coats, firstCoat }: ShapeContent, space: Space): void {
  for (const { samples, value: first } of runsOf(firstCoat, space.samples, space.clock)) {
    for (const coat of first === "fill" ? coats : coats.toReversed()) {
      emitCoat(coat, narrowed(space, samples), OPAQUE, NORMAL);
    }
  }
}

export function emitCoat(coat: Coat, space: Space, opacities: readonly Run<number>[], blend: number): void {
  const { sheet: { builder, flat }, clock, matrices } = space, paints = runsOf(coat.paint, space.samples, clock);
  for (const { samples, value: rule } of runsOf(coat.rule, samplesWhere(paints, Boolean), clock)) {
    if (samples === 0) continue;
    const figures = runsOf(coat.figure, samples, clock);
    addOutlines(figures, samples, space);
    if (flat) builder.addInk(samples, WHITE, 1);
    else {
      const strengths: Run<number>[] = [];
      forEachOverlap(opacities, runsOf(coat.opacity, samples, clock), (samples, whole, own) => {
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
  if (!("kind" in paint)) builder.addInk(samples, paint, opacity);
  else if ("offsets" in paint && isDegenerate(paint)) builder.addInk(samples, paint.colors.at(-1)!, opacity);
  else builder.addInk(samples, WHITE, opacity, paint);
}

function addOutlines(figures: readonly Run<Figure>[], samples: number, { sheet: { builder }, matrices }: Space): void {
  const curved = figures.some((run) => run.value.curved);
  const scale = curved ? magnification(builder.matrices, matrices, samples) : 1;
  if (scale > 0) {
    for (const run of figures) builder.addPart(run.samples, run.value.outline(toleranceAt(scale)));
  }
}
