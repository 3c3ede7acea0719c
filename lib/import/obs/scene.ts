/** What an `.obs` file means, as a scene. */

import { keyframes } from "../../animation/keyframes.ts";
import { hexOfLevels } from "../../color/color.ts";
import type { RenderDefaults } from "../../options/render_options.ts";
import type { SceneNode } from "../../scene/node.ts";
import { polygon } from "../../scene/nodes/shapes.ts";
import { BuiltScene } from "../../scene/scene.ts";
import type { ObsObject } from "./text.ts";

export const CANVAS = { width: 600, height: 400, fps: 30 } as const;

/** Stored values are averaged, over a whole frame's time that is centred on the frame. */
export const EXPOSURE: Readonly<RenderDefaults> = { averaging: "srgb", shutter: 360, shutterPhase: -180 };

/** The file has pixel centres at whole numbers, and a scene has them this much further right and down. */
export const HALF_PIXEL = 0.5;

/** It has no duration, so any frame may be asked for. */
export function builtSceneOf(objects: readonly ObsObject[]): BuiltScene {
  return new BuiltScene({ ...CANVAS, render: EXPOSURE, children: objects.map(polygonOf) });
}

/** The node is moved and its points are not, so that they are written back digit for digit. */
function polygonOf({ color, keys }: ObsObject): SceneNode {
  const still = keys.length === 1 && keys[0].frame === 1;
  return polygon({
    x: HALF_PIXEL,
    y: HALF_PIXEL,
    fill: hexOfLevels(color),
    points: still ? keys[0].points : keyframes(keys.map(({ frame, points }) => [(frame - 1) / CANVAS.fps, points])),
  });
}
