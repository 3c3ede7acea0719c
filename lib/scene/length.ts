import { TIME_DUST } from "../support/numbers.ts";

/** How long a scene is, whatever its frame rate. */
export interface Length {
  readonly seconds: number;
  /** Whether it was given as a duration, so that there is nothing beyond it. */
  readonly fixed: boolean;
  /** Whether `seconds` is the time of the last change, which a frame must still show. */
  readonly inclusive: boolean;
}

export function countFrames({ seconds, inclusive }: Length, fps: number): number {
  return Math.max(1, framesBefore(seconds, fps) + Number(inclusive));
}

/** Also the number of the first frame at or after that time. */
export function framesBefore(seconds: number, fps: number): number {
  return Math.max(0, Math.ceil((seconds - TIME_DUST) * fps));
}
