/** What is to be drawn, once options have been settled. */

import type { Color } from "../color/color.ts";
import type { Averaging } from "../raster/channels/transfer.ts";
import type { FilterName } from "../sampling/filters.ts";
import type { Pattern } from "../sampling/pattern.ts";
import type { View } from "../scene/evaluate/evaluate.ts";

/** All that decides a frame's pixels, apart from the scene and the time. */
export interface FrameSettings {
  /** The same for settings with which a scene evaluates to the same lists. */
  readonly key: string;
  readonly view: View;
  readonly pattern: Pattern;
  readonly background: Color;
  readonly averaging: Averaging;
  readonly engine: "fast" | "reference" | "area";
  /** For the area engine. The others find it in the pattern's offsets. */
  readonly filter: FilterName;
  readonly dither: boolean;
  /** Whether the user named no number of samples, so that tiles may have as many as they need. */
  readonly adaptive: boolean;
}

export interface Plan {
  readonly settings: FrameSettings;
  /** The settings with another number of samples. */
  readonly settingsWith: (samples: number) => FrameSettings;
  /** Whether each frame is to choose its own number. */
  readonly automatic: boolean;
  readonly shard: "auto" | "samples" | "frames";
  readonly fps: number;
  readonly firstFrame: number;
  readonly frameCount: number;
  /** Frames from this one on are no part of the scene. One without a duration has as many as are asked for. */
  readonly frameLimit: number;
  /** The time of the only frame, when it was asked for by time. */
  readonly time: number | undefined;
}

export function timeOfFrame({ time, fps }: Plan, frame: number): number {
  return time ?? frame / fps;
}

export function* framesOf({ firstFrame, frameCount }: Plan): Generator<number> {
  for (let i = 0; i < frameCount; i++) yield firstFrame + i;
}
