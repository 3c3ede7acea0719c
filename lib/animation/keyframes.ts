import { finite, reject } from "../support/check.ts";
import { ShutterlineError, within } from "../support/errors.ts";
import { TIME_DUST } from "../support/numbers.ts";
import type { Timing } from "./curve.ts";
import { type Ease, LINEAR, parseEase } from "./ease.ts";
import { inferredCurve } from "./inferred.ts";

/** A time in seconds, the value at that time, and the ease of the segment that arrives there (linear if left out). */
export type Keyframe<T> = readonly [time: number, value: T, ease?: Ease];

/** What `keyframes` was given, sorted. A property reads the values in its own way and builds its own curve. */
export interface KeyframeSet extends Timing {
  readonly values: readonly unknown[];
  /** The arguments, for saving: the keys in order, with each ease as its name where it has one. */
  readonly given: {
    readonly keys: readonly Keyframe<unknown>[];
    readonly interpolation?: string;
    readonly loop?: string;
  };
}

const KEYFRAMES = Symbol("keyframes");

/**
 * A function of time that passes through `keys`, and holds its value before the first and after the last.
 * Numbers, lists of numbers, lists of points and colours are interpolated; anything else changes at each key.
 *
 * ```ts
 * import { circle, keyframes } from "shutterline";
 *
 * const x = keyframes([[0, 100], [2, 500, "ease-in-out"]]);
 * x(1); // 300
 * circle({ radius: 40, x, fill: keyframes([[0, "gold"], [2, "tomato"]]) });
 * ```
 */
export function keyframes<T>(keys: readonly Keyframe<T>[]): (time: number) => T {
  const set = within("keyframes", () => readKeys(keys));
  let curve: ((time: number) => unknown) | undefined;
  const valueAt = (time: number): T =>
    (curve ??= within("keyframes", () => inferredCurve(set, set.values)))(finite(time, "time")) as T;
  return Object.assign(valueAt, { [KEYFRAMES]: set });
}

export function keyframesOf(value: unknown): KeyframeSet | undefined {
  return typeof value === "function" ? (value as { [KEYFRAMES]?: KeyframeSet })[KEYFRAMES] : undefined;
}

function readKeys(keys: unknown): KeyframeSet {
  if (!Array.isArray(keys) || keys.length === 0) reject("keys", keys, "a list of at least one [time, value, ease?]");
  const sorted = Array.from(keys, (key: unknown, i) => {
    if (!Array.isArray(key) || key.length < 2 || key.length > 3) reject(`key ${i}`, key, "[time, value, ease?]");
    const ease = key[2] === undefined ? LINEAR : parseEase(key[2]);
    return {
      time: finite(key[0], `key ${i}'s time`),
      value: key[1],
      ease,
      given: key.slice() as unknown as Keyframe<unknown>,
    };
  }).sort((a, b) => a.time - b.time);

  const twin = sorted.find(({ time }, i) => i > 0 && time - sorted[i - 1].time <= TIME_DUST);
  if (twin) throw new ShutterlineError(`two keys are at t = ${twin.time} s; for a cut, use the ease "step-end"`);
  return {
    times: sorted.map(({ time }) => time),
    eases: sorted.map(({ ease }) => ease),
    values: sorted.map(({ value }) => value),
    given: { keys: sorted.map(({ given }) => given) },
  };
}
