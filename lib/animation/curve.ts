/** Curves through keys: pure functions of time that cost the same at any time, in any order. */

import { lastAtMost, TIME_DUST } from "../support/numbers.ts";
import type { EaseFunction } from "./ease.ts";
import type { Kind } from "./kinds.ts";

/** When the keys are, in ascending order, and the ease of the segment that arrives at each. */
export interface Timing {
  readonly times: readonly number[];
  readonly eases: readonly EaseFunction[];
}

/** From a share of the way, which an ease may take beyond 0..1, to a value. */
export type Segment<T> = (share: number) => T;

export function segmentBetween<T>(from: T, to: T, kind: Kind<T> | undefined): Segment<T> {
  const embedding = from === to ? undefined : kind?.([from, to]);
  if (embedding === undefined) return () => from;
  const [start, end] = embedding.vectors;
  return (share) => {
    if (share === 0 || share === 1) return share === 0 ? from : to;
    return embedding.decode(start.map((value, i) => value + share * (end[i] - value)));
  };
}

export function curveThrough<T>({ times, eases }: Timing, values: readonly T[], kind?: Kind<T>): (time: number) => T {
  const segments = values.slice(1).map((value, i) => segmentBetween(values[i], value, kind));
  return (time) => {
    const key = lastAtMost(times, time + TIME_DUST);
    if (key < 0) return values[0];
    if (key === segments.length) return values[key];
    const elapsed = time - times[key];
    return segments[key](eases[key + 1](elapsed < TIME_DUST ? 0 : elapsed / (times[key + 1] - times[key])));
  };
}
