import type { Frame, FrameRequest } from "../frames/frame_stream.ts";
import type { SceneRunners } from "../frames/jobs.ts";
import type { Plan } from "../frames/plan.ts";
import type { RenderOptions } from "../options/render_options.ts";
import type { MixRequest } from "../scene/sound/mix.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { OutputFolder } from "./folder.ts";
import type { Output } from "./output.ts";

/** What writing needs of a render. */
export interface FrameSource {
  readonly options: RenderOptions;
  readonly warn: WarningHandler;
  readonly hasSound: boolean;
  mix(request: MixRequest): Promise<Float32Array>;
  start(plan: Plan): Promise<SceneRunners>;
  frames<T = undefined>(plan: Plan, request: FrameRequest<T>): AsyncIterable<Frame<T>>;
  /** Of some frames, in order, without drawing them. */
  fingerprints(plan: Plan, frames: Iterable<number>): AsyncIterable<string>;
}

/** The frames of a plan, on their way to an output. */
export interface WriteRequest {
  readonly session: FrameSource;
  readonly plan: Plan;
  readonly output: Output;
  readonly folder: OutputFolder;
  /** Whether finished files go into the folder's resume record. */
  readonly recorded: boolean;
  /** On a farm, the folder of the claim under which every file is written. */
  readonly stage?: string;
}

/** How many frames did not have to be drawn. */
export interface UndrawnFrames {
  /** Kept from an earlier run. */
  readonly skipped: number;
  /** The same as the frame before. */
  readonly repeated: number;
}
