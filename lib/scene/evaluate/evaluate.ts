/** Evaluation: from a scene and the samples of one pass to a display list. */

import { padded } from "../../geometry/box.ts";
import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import { NORMAL } from "../../raster/channels/blend.ts";
import type { DisplayList } from "../../raster/list/display_list.ts";
import type { ListBuilder } from "../../raster/list/list_builder.ts";
import type { Pass } from "../../sampling/pattern.ts";
import { firstBits } from "../../support/bits.ts";
import type { SceneData } from "../scene_data.ts";
import { withinScene } from "../timeline/overrides.ts";
import { varies } from "../track.ts";
import { storeMatrix } from "./placement.ts";
import { clockOf, runsOf } from "./runs.ts";
import { addBox, frameOf } from "./scene_frame.ts";
import { BLEED } from "./space.ts";
import { TreeWalk, type WalkOptions } from "./tree.ts";

/** How a scene sits in a frame. */
export interface View {
  readonly width: number;
  readonly height: number;
  /** From the scene's pixels to the frame's. */
  readonly matrix: Matrix;
  /** Whether the frame has margins beside the scene, into which nothing may stray. */
  readonly letterboxed: boolean;
}

export type LensPass = Pass & WalkOptions;

export function evaluate(scene: SceneData, view: View, pass: LensPass, builder: ListBuilder): DisplayList {
  return withinScene(scene, () => buildList(scene, view, pass, builder));
}

function buildList(scene: SceneData, view: View, pass: LensPass, builder: ListBuilder): DisplayList {
  const { background, children } = scene;
  const samples = firstBits(pass.times.length);
  const visible = padded(frameOf(view), BLEED);
  const clock = clockOf(pass, scene);
  builder.reset();
  if (varies(background)) {
    addBox(builder, visible, samples, storeMatrix(builder.matrices, IDENTITY), runsOf(background, samples, clock));
  }

  const first = builder.entryCount;
  const matrices = storeMatrix(builder.matrices, view.matrix);
  const flat = pass.visits !== undefined;
  const target = {
    builder,
    visible,
    flat,
    seesInside: flat,
    background: varies(background) ? undefined : background,
  };
  new TreeWalk(scene, pass).draw({ target, samples, clock, matrices, origin: undefined });
  if (view.letterboxed) {
    const firstClip = builder.entryCount;
    addBox(builder, frameOf(scene), samples, matrices);
    builder.addGroup(samples, NORMAL, first, firstClip);
  }
  pass.readings?.note(() => "", { tracks: { background, children }, given: { background } }, pass.times[0]);
  return builder.finish(pass.dx, pass.dy);
}
