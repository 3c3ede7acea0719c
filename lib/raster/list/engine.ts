import type { ChannelFormat } from "../channels/channels.ts";
import type { DisplayList } from "./display_list.ts";

/** Rows [top, bottom) of a frame, and the channels that receive them. */
export interface Band {
  readonly top: number;
  readonly bottom: number;
  /** Four sums a pixel, from row `top` on. */
  readonly sums: Int32Array;
  readonly channels: ChannelFormat;
}

/** A way of turning display lists into channel sums, for frames of one width. */
export interface Engine {
  /** The tallest band that it takes. */
  readonly bandRows: number;
  /** Does the work that all bands share, and returns the function that adds the list's samples to one band. */
  prepare(list: DisplayList): (band: Band) => void;
}
