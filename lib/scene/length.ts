import { TIME_DUST } from "../support/numbers.ts";

/** How long a scene is, whatever its frame rate. */
export interface Length {
  readonly seconds: number;
  /** True for a given duration; false when `seconds` is the time of the last change, which a frame must still show. */
  readonly fixed: boolean;
}

export function countFrames({ seconds, fixed }: Length, fps: number): number {
  const before = Math.ceil((seconds - TIME_DUST) * fps);
  return Math.max(1, fixed ? before : before + 1);
}
