/** Curves through keys: pure functions of time that cost the same at any time, in any order. */

import { lastAtMost, TIME_DUST } from "../support/numbers.ts";
import { same } from "../support/same.ts";
import type { EaseFunction } from "./ease.ts";
import type { Kind } from "./kinds.ts";
import { hermite, SPLINES } from "./splines.ts";

/** The options of `keyframes`. */
export interface KeyframeOptions {
  /**
   * The way from key to key. `"catmull-rom"` passes through the keys with continuous velocity; `"monotone"` does too,
   * and never overshoots; `"b-spline"` has continuous acceleration, and passes through the end keys only.
   * Default `"linear"`.
   */
  interpolation?: "linear" | "hold" | "catmull-rom" | "monotone" | "b-spline";
  /** After the last key, start again or run backwards and forwards. By default the last value holds. */
  loop?: "repeat" | "mirror";
}

/** When the keys are, in ascending order, and the ease of the segment that arrives at each. */
export interface Timing extends Readonly<KeyframeOptions> {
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

/** The share of a stretch of time that has passed, with float dust at its start taken for none. */
export function progressOf(elapsed: number, duration: number): number {
  return elapsed < TIME_DUST ? 0 : elapsed / duration;
}

export function curveThrough<T>(timing: Timing, values: readonly T[], kind?: Kind<T>): (time: number) => T {
  const { times, eases } = timing;
  const segments = segmentsOf(timing, values, kind);
  return (sceneTime) => {
    const time = timing.loop === undefined ? sceneTime : looped(timing, sceneTime);
    const key = lastAtMost(times, time + TIME_DUST);
    if (key < 0) return values[0];
    if (key === segments.length) return values[key];
    return segments[key](eases[key + 1](progressOf(time - times[key], times[key + 1] - times[key])));
  };
}

/** Keys that start later than the scene wait for their start. Others also loop backwards, for a shutter that opens early. */
function looped({ times, loop }: Timing, time: number): number {
  const first = times[0];
  const period = times[times.length - 1] - first;
  if (period === 0 || (time < first && first > TIME_DUST)) return time;
  const laps = Math.floor((time - first + TIME_DUST) / period);
  const elapsed = time - first - laps * period;
  return first + (loop === "mirror" && laps % 2 !== 0 ? period - elapsed : elapsed);
}

function segmentsOf<T>(
  { times, interpolation = "linear", loop }: Timing,
  values: readonly T[],
  kind?: Kind<T>,
): Segment<T>[] {
  const starts = values.slice(0, -1);
  if (interpolation === "linear") return starts.map((value, i) => segmentBetween(value, values[i + 1], kind));
  const embedding = interpolation === "hold" || starts.length === 0 ? undefined : kind?.(values);
  if (interpolation === "hold" || embedding === undefined) return starts.map((value) => () => value);

  const { vectors } = embedding;
  const closes = loop === "repeat" && same(vectors[0], vectors.at(-1));
  const ends = closes ? "joined" : loop === "mirror" ? "mirrored" : "open";
  const components = vectors[0].map((_, i) => SPLINES[interpolation](times, vectors.map((vector) => vector[i]), ends));
  return starts.map((value, key) => (share) => {
    if (share === 0 && (key === 0 || interpolation !== "b-spline")) return value;
    return embedding.decode(components.map((knots) => hermite(knots, key, times[key + 1] - times[key], share)));
  });
}
