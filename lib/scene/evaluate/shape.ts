/** Writes a shape node into the display list. */

import type { Figure } from "../../geometry/figure.ts";
import { toleranceAt } from "../../geometry/flatten.ts";
import { NORMAL } from "../../raster/blend.ts";
import { EVEN_ODD_SHAPE, NONZERO_SHAPE } from "../../raster/display_list.ts";
import type { ListBuilder, Matrices } from "../../raster/list_builder.ts";
import { clamp } from "../../support/numbers.ts";
import type { ShapeContent } from "../nodes/style.ts";
import { magnification } from "./placement.ts";
import { type Clock, forEachOverlap, type Run, runsOf } from "./runs.ts";

export function emitShape(
  builder: ListBuilder,
  { figure, style }: ShapeContent,
  samples: number,
  clock: Clock,
  matrices: Matrices,
  opacities: readonly Run<number>[],
): void {
  for (const { samples: ruled, value: rule } of runsOf(style.fillRule, samples, clock)) {
    const figures = runsOf(figure, ruled, clock), strengths: Run<number>[] = [];
    addOutlines(builder, figures, ruled, matrices);
    forEachOverlap(opacities, runsOf(style.fillOpacity, ruled, clock), (samples, whole, own) => {
      strengths.push({ samples, value: clamp(whole, 0, 1) * clamp(own, 0, 1) });
    });
    forEachOverlap(runsOf(style.fill, ruled, clock), strengths, (samples, color, strength) => {
      builder.addInk(samples, color, strength);
    });
    // Even-odd is the cheaper rule, and gives the same for an outline that never overlaps itself.
    const evenOdd = rule === "evenodd" || figures.every((run) => run.value.simple);
    builder.addShape(evenOdd ? EVEN_ODD_SHAPE : NONZERO_SHAPE, ruled, NORMAL, matrices);
  }
}

function addOutlines(builder: ListBuilder, figures: readonly Run<Figure>[], samples: number, matrices: Matrices): void {
  const curved = figures.some((run) => run.value.curved);
  const tolerance = curved ? toleranceAt(magnification(builder.matrices, matrices, samples)) : 1;
  for (const run of figures) builder.addPart(run.samples, run.value.outline(tolerance));
}
