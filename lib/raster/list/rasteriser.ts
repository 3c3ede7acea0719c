import type { ChannelFormat } from "../channels/channels.ts";
import type { TileChoice } from "../channels/tiles.ts";
import type { Exposure } from "./exposure.ts";

/** Where rows go, from the first that is drawn on: final pixels, if the exposure has all the samples, or else sums. */
export type Target =
  | { readonly pixels: Int32Array; readonly sums?: undefined }
  | { readonly pixels?: undefined; readonly sums: Int32Array };

export interface DrawOptions {
  readonly channels: ChannelFormat;
  readonly dither: boolean;
  /** How many samples the whole frame has. */
  readonly frameSamples: number;
  /** Whether the user left that number open, so that blur may be smoother than so many samples would make it. */
  readonly continuous: boolean;
  /** The rows that will be asked for, and the tiles in them that are wanted. The rest of the target is left alone. */
  readonly rows: readonly [top: number, bottom: number];
  readonly chosen: TileChoice;
}

/** Draws exposures into frames of one size. */
export interface Rasteriser {
  /** The most rows that it draws at once: whole bands, or the whole frame. */
  readonly bandRows: number;
  /** Does the work that all rows share, and returns the function that draws the rows [top, bottom). */
  prepare(exposure: Exposure, options: DrawOptions): (top: number, bottom: number, target: Target) => void;
}
