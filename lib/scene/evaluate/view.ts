/** Writes a 3D view into the display list: a rectangle, painted in each sample with the world as it is then. */

import { WHITE } from "../../color/color.ts";
import type { Point } from "../../geometry/matrix.ts";
import { EVEN_ODD_SHAPE } from "../../raster/list/display_list.ts";
import type { PlacedMesh, ViewShader } from "../../raster/list/view_shader.ts";
import { bitsOf } from "../../support/bits.ts";
import { same } from "../../support/same.ts";
import type { Node } from "../node.ts";
import { projectionOf } from "../solid/camera.ts";
import { combinedLights } from "../solid/lights.ts";
import { placedMesh } from "../solid/mesh.ts";
import type { ViewContent } from "../solid/view3d.ts";
import { standIn } from "../timeline/overrides.ts";
import { derive, read, type Track } from "../track.ts";
import { forEachOverlap, type Run, runsOf } from "./runs.ts";
import type { Space } from "./space.ts";

/** Where in the unit disc a sample of the pass looks through a lens. */
export type Lens = (sample: number) => Point;

/** Runs `action` for a child, so that a failure can be traced to it. */
type Tracer = (node: Node, index: number, action: () => PlacedMesh | undefined) => PlacedMesh | undefined;

export function emitView(
  { tracks }: ViewContent,
  { target: { builder, flat }, samples, clock, matrices }: Space,
  opacities: readonly Run<number>[],
  blend: number,
  lens: Lens,
  trace: Tracer,
): void {
  const size = derive([tracks.width, tracks.height], (width: number | null, height: number | null): Point => [
    width ?? clock.scene.width,
    height ?? clock.scene.height,
  ]);
  const views: Run<ViewShader>[] = [];
  let drawn = 0;
  for (const { samples: sized, value: [width, height] } of runsOf(size, samples, clock)) {
    if (width <= 0 || height <= 0) continue;
    drawn |= sized;
    builder.addPart(sized, [[0, 0, width, 0, width, height, 0, height]]);
    for (const sample of flat ? [] : bitsOf(sized)) {
      const time = clock.times[sample];
      const now = <T>(track: Track<T>): T => read(track, time, sample);
      const camera = now(tracks.camera);
      const view: ViewShader = {
        kind: "view",
        camera: projectionOf(camera, width, height, camera.aperture > 0 ? lens(sample) : [0, 0]),
        lights: combinedLights(now(tracks.lights)),
        meshes: now(tracks.children).flatMap((node, i) =>
          (node && trace(node, i, () => placedMesh(standIn(node), time, sample))) ?? []
        ),
        hiddenSurface: now(tracks.hiddenSurface),
      };
      if (same(view, views.at(-1)?.value)) views.at(-1)!.samples |= 1 << sample;
      else views.push({ samples: 1 << sample, value: view });
    }
  }
  if (drawn === 0) return;
  if (flat) builder.addBrush(drawn, WHITE, 1);
  forEachOverlap(
    views,
    opacities,
    (samples, view, opacity) => builder.addBrush(samples, WHITE, Math.min(1, opacity), view),
  );
  builder.addShape(EVEN_ODD_SHAPE, drawn, blend, matrices);
}
