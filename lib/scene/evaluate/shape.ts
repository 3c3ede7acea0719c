/** Writes a shape node into the display list. */

import { WHITE } from "../../color/color.ts";
import { isDegenerate } from "../../color/gradient.ts";
import type { Figure } from "../../geometry/figure.ts";
import { toleranceAt } from "../../geometry/flatten.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { EVEN_ODD_SHAPE, NONZERO_SHAPE } from "../../raster/list/display_list.ts";
import type { ListBuilder } from "../../raster/list/list_builder.ts";
import { bitsOf } from "../../support/bits.ts";
import { clamp } from "../../support/numbers.ts";
import type { PaintValue } from "../nodes/paint.ts";
import { type Fill, NO_FILLS, type PaintOp, type ShapeContent } from "../nodes/style.ts";
import type { Track } from "../track.ts";
import { PatternShaders } from "./pattern.ts";
import { magnification } from "./placement.ts";
import { forEachOverlap, type Run, runsOf, samplesWhere } from "./runs.ts";
import { narrowed, type Space } from "./space.ts";

export const OPAQUE: readonly Run<number>[] = [{ samples: -1, value: 1 }];

export function emitShape({ paintOps, firstOp, moreFills }: ShapeContent, space: Space): void {
  for (const { samples, value: first } of runsOf(firstOp, space.samples, space.clock)) {
    const part = narrowed(space, samples);
    for (const strokes of first === "fill" ? [false, true] : [true, false]) {
      for (const op of paintOps) if ((op.isStroke ?? false) === strokes) emitPaintOp(op, part, OPAQUE, NORMAL);
      if (!strokes && moreFills !== NO_FILLS) emitFills(runsOf(moreFills, samples, space.clock), part);
    }
  }
}

/** Whether it is a single fill or stroke in all the samples of a space. */
export function isLone({ paintOps, moreFills }: ShapeContent, { samples, clock }: Space): boolean {
  return paintOps.length === 1 &&
    (moreFills === NO_FILLS || runsOf(moreFills, samples, clock).every(({ value }) => value.length === 0));
}

/** The fills in one place of each sample's list make one shape. */
function emitFills(lists: readonly Run<readonly Fill[]>[], space: Space): void {
  const bySample: (readonly Fill[])[] = [];
  for (const { samples, value } of lists) for (const sample of bitsOf(samples)) bySample[sample] = value;
  const clock = { ...space.clock, zipped: true };
  for (let i = 0; lists.some(({ value }) => value.length > i); i++) {
    const samples = samplesWhere(lists, ({ length }) => length > i);
    const member = <Key extends keyof Fill>(key: Key): Track<Fill[Key]> =>
      lists.length === 1 ? lists[0].value[i][key] : (_: number, sample: number) => bySample[sample][i][key];
    const op = {
      figure: member("figure"),
      paint: member("paint"),
      opacity: member("opacity"),
      rule: "nonzero",
    } as const;
    emitPaintOp(op, { ...space, samples, clock }, OPAQUE, NORMAL);
  }
}

export function emitPaintOp(op: PaintOp, space: Space, opacities: readonly Run<number>[], blend: number): void {
  const { target: { builder, flat }, clock, matrices } = space;
  const paints = runsOf(op.paint, space.samples, clock);
  for (const { samples, value: rule } of runsOf(op.rule, samplesWhere(paints, Boolean), clock)) {
    if (samples === 0) continue;
    const figures = runsOf(op.figure, samples, clock);
    const patterns = new PatternShaders(space);
    addOutlines(figures, samples, space);
    if (flat) builder.addBrush(samples, WHITE, 1);
    else {
      const strengths: Run<number>[] = [];
      forEachOverlap(opacities, runsOf(op.opacity, samples, clock), (samples, whole, own) => {
        strengths.push({ samples, value: clamp(whole, 0, 1) * clamp(own, 0, 1) });
      });
      forEachOverlap(
        paints,
        strengths,
        (samples, paint, strength) => addPaint(builder, samples, paint!, strength, patterns),
      );
    }
    // Even-odd is the cheaper rule, and gives the same for an outline that never overlaps itself.
    const evenOdd = rule === "evenodd" || figures.every((run) => run.value.simple);
    builder.addShape(evenOdd ? EVEN_ODD_SHAPE : NONZERO_SHAPE, samples, blend, matrices);
  }
}

function addPaint(
  builder: ListBuilder,
  samples: number,
  paint: PaintValue,
  opacity: number,
  patterns: PatternShaders,
): void {
  if (!("kind" in paint)) builder.addBrush(samples, paint, opacity);
  else if (paint.kind === "pattern") {
    const shader = patterns.of(paint);
    builder.addBrush(samples, WHITE, shader ? opacity : 0, shader);
  } else if ("offsets" in paint && isDegenerate(paint)) builder.addBrush(samples, paint.colors.at(-1)!, opacity);
  else builder.addBrush(samples, WHITE, opacity, paint);
}

function addOutlines(figures: readonly Run<Figure>[], samples: number, { target: { builder }, matrices }: Space): void {
  const curved = figures.some((run) => run.value.curved);
  const scale = curved ? magnification(builder.matrices, matrices, samples) : 1;
  if (scale > 0) {
    for (const run of figures) builder.addPart(run.samples, run.value.outline(toleranceAt(scale)));
  }
}
