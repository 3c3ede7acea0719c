/** Evaluation: from a scene and the samples of one pass to a display list. */

import { type Color, WHITE } from "../../color/color.ts";
import { cornersOf, padded } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import { type DisplayList, EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import type { ListBuilder, Matrices } from "../../raster/list/list_builder.ts";
import type { Pass } from "../../sampling/pattern.ts";
import { firstBits } from "../../support/bits.ts";
import type { BuiltScene } from "../scene.ts";
import { underOverrides } from "../timeline/overrides.ts";
import { varies } from "../track.ts";
import { storeMatrix } from "./placement.ts";
import { type Run, runsOf } from "./runs.ts";
import { TreeWalk, type WalkOptions } from "./tree.ts";
import type { ViewContext } from "./view.ts";

/** How a scene sits in a frame. */
export interface View {
  readonly width: number;
  readonly height: number;
  /** From the scene's pixels to the frame's. */
  readonly matrix: Matrix;
  /** Whether the frame has margins beside the scene, into which nothing may stray. */
  readonly letterboxed: boolean;
}

export type LensPass = Pass & Pick<ViewContext, "lens"> & WalkOptions;

/** Wide filters sample this far outside the frame. */
const BLEED = 2;

export function evaluate(built: BuiltScene, view: View, pass: LensPass, builder: ListBuilder): DisplayList {
  return underOverrides(built.overrides, () => buildList(built, view, pass, builder));
}

function buildList(built: BuiltScene, view: View, pass: LensPass, builder: ListBuilder): DisplayList {
  const samples = firstBits(pass.times.length);
  const frame = padded({ left: 0, top: 0, right: view.width, bottom: view.height }, BLEED);
  builder.reset();
  if (varies(built.background)) {
    const colors = runsOf(built.background, samples, { times: pass.times, zipped: false });
    addBox(builder, frame, samples, colors, storeMatrix(builder.matrices, IDENTITY));
  }

  const first = builder.entryCount;
  const matrices = storeMatrix(builder.matrices, view.matrix);
  new TreeWalk(pass, { width: built.width, height: built.height, lens: pass.lens }).draw(
    built.children,
    { builder, visible: frame, flat: false },
    samples,
    matrices,
  );
  if (view.letterboxed) {
    const firstClip = builder.entryCount;
    addBox(
      builder,
      { left: 0, top: 0, right: built.width, bottom: built.height },
      samples,
      [{ samples, value: WHITE }],
      matrices,
    );
    builder.addGroup(samples, NORMAL, first, firstClip);
  }
  const { background, children } = built;
  pass.readings?.note(() => "", { tracks: { background, children }, given: { background } }, pass.times[0]);
  return builder.finish(pass.dx, pass.dy);
}

function addBox(builder: ListBuilder, box: Box, samples: number, colors: Run<Color>[], matrices: Matrices): void {
  builder.addPart(samples, [cornersOf(box)]);
  for (const run of colors) builder.addBrush(run.samples, run.value, 1);
  builder.addShape(EVEN_ODD_SHAPE, samples, NORMAL, matrices);
}
