/** The `filter` of a node. Each function takes the picture that those before it have made. */

import { type Color, WHITE } from "../../color/color.ts";
import { changesNothing, COLOR_MATRICES } from "../../color/filter_matrices.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { bitsOf } from "../../support/bits.ts";
import { clamp } from "../../support/numbers.ts";
import { NO_POSE } from "../nodes/common.ts";
import type { FilterFunction, FilterList } from "../nodes/filter.ts";
import type { ShadowValue } from "../nodes/shadow.ts";
import { mapped, type Track } from "../track.ts";
import { emitFiltered } from "./graph_layer.ts";
import { type Draw, emitLayer } from "./layer.ts";
import { place } from "./placement.ts";
import { type Clock, type Run, runsOf, samplesWhere } from "./runs.ts";
import { narrowed, type Space } from "./space.ts";

export function drawBlurred(blur: Track<number>, space: Space, draw: Draw): void {
  const sigmas = space.target.flat ? [] : runsOf(blur, space.samples, space.clock);
  const blurred = samplesWhere(sigmas, (sigma) => sigma > 0);
  if (blurred !== space.samples) draw(narrowed(space, space.samples & ~blurred));
  if (blurred === 0) return;
  const sigmasAt = (clock: Clock, samples: number): Run<number>[] =>
    (clock === space.clock ? sigmas : runsOf(blur, samples, clock)).filter(({ value }) => value > 0);
  const style = { sigmasAt, tints: [{ samples: blurred, value: WHITE }], silhouette: false };
  emitLayer(narrowed(space, blurred), style, draw);
}

/** Draws the shadow alone, and returns whether there is one. */
export function drawShadow(shadow: Track<ShadowValue | null>, outer: Space, draw: Draw): boolean {
  const shadows = outer.target.flat ? [] : runsOf(shadow, outer.samples, outer.clock).filter(isCast);
  if (shadows.length === 0) return false;
  const space = narrowed(outer, samplesWhere(shadows, Boolean));
  const bySample: ShadowValue[] = [];
  for (const { samples, value } of shadows) for (const sample of bitsOf(samples)) bySample[sample] = value;
  const pose = {
    ...NO_POSE,
    x: (_: number, sample: number) => bySample[sample].x,
    y: (_: number, sample: number) => bySample[sample].y,
  };
  const matrices = place(space.target.builder.matrices, pose, space.matrices, space.samples, {
    ...space.clock,
    zipped: true,
  });
  const style = {
    sigmasAt: (clock: Clock, samples: number) =>
      (clock === space.clock ? shadows : runsOf(shadow, samples, clock).filter(isCast))
        .map(({ samples, value }) => ({ samples, value: value.blur })),
    tints: shadows.map(({ samples, value }): Run<Color> => ({ samples, value: value.color })),
    silhouette: true,
  };
  emitLayer({ ...space, matrices }, style, draw);
  return true;
}

function isCast(run: Run<ShadowValue | null>): run is Run<ShadowValue> {
  return run.value !== null && run.value.color.a > 0;
}

export function drawFiltered(filter: Track<FilterList>, space: Space, draw: Draw): void {
  if (space.target.flat) return draw(space);
  const alike = Map.groupBy(runsOf(filter, space.samples, space.clock), ({ value }) => namesOf(value));
  for (const [names, runs] of alike) {
    // A layer tries its content at other times too, when the list may have other functions.
    const model = runs[0].value;
    const lists = mapped(filter, (list) => namesOf(list) === names ? list : model);
    drawFirst(model.length, model, lists, narrowed(space, samplesWhere(runs, () => true)), draw);
  }
}

const namesOf = (list: FilterList): string => list.map(({ name }) => name).join();
const isPointwise = ({ name }: FilterFunction): boolean => name === "opacity" || name in COLOR_MATRICES;

/** Draws through the first `count` functions. */
function drawFirst(count: number, model: FilterList, lists: Track<FilterList>, space: Space, draw: Draw): void {
  if (count === 0) return draw(space);
  const last = model[count - 1];
  const first = isPointwise(last) ? model.findLastIndex((part, i) => i < count && !isPointwise(part)) + 1 : count - 1;
  const drawBefore: Draw = (inner) => drawFirst(first, model, lists, inner, draw);
  if (last.graph) emitFiltered(space, last.graph, drawBefore);
  else if (last.name === "blur") drawBlurred(mapped(lists, (list) => list[first].values[0]), space, drawBefore);
  else if (last.name === "drop-shadow") {
    const shadowOf = ({ values: [x, y, blur], color }: FilterFunction): ShadowValue => ({ x, y, blur, color: color! });
    drawShadow(mapped(lists, (list) => shadowOf(list[first])), space, drawBefore);
    drawBefore(space);
  } else {
    const pointwise = mapped(lists, (list) => list.slice(first, count));
    drawRecolored(runsOf(pointwise, space.samples, space.clock), space, drawBefore);
  }
}

function drawRecolored(runs: readonly Run<FilterList>[], space: Space, draw: Draw): void {
  const { builder } = space.target;
  const first = builder.entryCount;
  draw(space);
  const end = builder.entryCount;
  if (end === first) return;
  for (const { samples, value: functions } of runs) {
    let opacity = 1;
    const steps = functions.flatMap(({ name, values: [value] }) => {
      if (name === "opacity") opacity *= clamp(value, 0, 1);
      const matrix = name === "opacity" ? [] : COLOR_MATRICES[name as keyof typeof COLOR_MATRICES](value);
      return changesNothing(matrix) && runs.length === 1 ? [] : matrix;
    });
    builder.addBrush(
      samples,
      WHITE,
      opacity,
      steps.length > 0 ? { kind: "filter", steps, toLuminance: false } : undefined,
    );
  }
  builder.addGroup(space.samples, NORMAL, first, end);
}
