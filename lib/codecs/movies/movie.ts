/** What every format that holds a whole animation in one file offers. */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { RgbaImage } from "../../support/image.ts";
import type { WarningHandler } from "../../support/warnings.ts";
import type { Offload } from "./steps.ts";

/** What was asked of the file. It is known before the scene is drawn. */
export interface MovieRequest {
  /** From 1 to 100. */
  readonly quality?: number;
  /** The absolute path of a sound file. */
  readonly audio?: string;
  /** Whether it is to have a mix instead. */
  readonly isMixed?: boolean;
}

export interface MovieSpec extends MovieRequest {
  /** The absolute path to write. It is a temporary name, whose extension says nothing. */
  readonly path: string;
  /** The absolute path of the mix for just these frames: raw floats, left and right in turn. */
  readonly mix?: string;
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  /** The number of the first frame, which says where in the sound the film starts. */
  readonly firstFrame: number;
  /** How many frames the film lasts, dropped ones included. */
  readonly frameCount: number;
  /** Whether every pixel is known to be opaque. */
  readonly opaque: boolean;
  readonly warn: WarningHandler;
  readonly offload: Offload;
  /** How many offloaded steps can run at once. */
  readonly workers: number;
}

export interface MovieFrame {
  /** Lent until `add` resolves. */
  readonly image: RgbaImage;
  /** Boxes outside which it equals the frame before, if that is known. With none, it repeats that frame. */
  readonly changed?: readonly Box[];
}

export interface MovieWriter {
  /** The frames that it wants, counted from 0 and in order, if it cannot hold them all. */
  readonly wanted?: readonly number[];
  add(frame: MovieFrame): Promise<void>;
  /** Completes and closes the file. */
  finish(): Promise<void>;
  /** Stops at once and frees everything, also while `add` or `finish` is waiting. It never throws. */
  abandon(): Promise<void>;
}

export interface MovieFormat {
  /** Throws if the request cannot be met. */
  check?(request: MovieRequest): Promise<void>;
  open(spec: MovieSpec): Promise<MovieWriter>;
}
