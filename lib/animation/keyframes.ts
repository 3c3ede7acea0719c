import { type Checks, fields, finite, oneOf, reject } from "../support/check.ts";
import { ShutterlineError, within } from "../support/errors.ts";
import { TIME_DUST } from "../support/numbers.ts";
import type { KeyframeOptions, Timing } from "./curve.ts";
import { type Ease, LINEAR, parseEase } from "./ease.ts";
import { inferredCurve } from "./inferred.ts";
import { springName } from "./spring.ts";

/** A time in seconds, the value at that time, and the ease of the segment that arrives there (linear if left out). */
export type Keyframe<T> = readonly [time: number, value: T, ease?: Ease];

/** What `keyframes` was given, sorted. A property reads the values in its own way and builds its own curve. */
export interface KeyframeSet extends Timing {
  readonly values: readonly unknown[];
  /** The arguments, for saving: the keys in order, with each ease as its name where it has one. */
  readonly given: Readonly<KeyframeOptions> & { readonly keys: readonly Keyframe<unknown>[] };
}

const KEYFRAMES = Symbol("keyframes");
const END = Symbol("end");

const OPTIONS: Checks<KeyframeOptions> = {
  interpolation: oneOf("linear", "hold", "catmull-rom", "monotone", "b-spline"),
  loop: oneOf("repeat", "mirror"),
};

/**
 * A function of time that passes through `keys`, and holds its value before the first and after the last.
 * Numbers, lists of numbers, colours, lists of points and path data are interpolated; anything else changes at each key.
 *
 * ```ts
 * import { circle, keyframes } from "shutterline";
 *
 * const x = keyframes([[0, 100], [2, 500, "ease-in-out"]]);
 * x(1); // 300
 * circle({ radius: 40, x, fill: keyframes([[0, "gold"], [2, "tomato"]]) });
 * ```
 */
export function keyframes<T>(keys: readonly Keyframe<T>[], options: KeyframeOptions = {}): (time: number) => T {
  const set = within("keyframes", () => readKeys(keys, fields(OPTIONS, options, "options", "")));
  let curve: ((time: number) => unknown) | undefined;
  const valueAt = (time: number): T =>
    (curve ??= within("keyframes", () => inferredCurve(set, set.values)))(finite(time, "time")) as T;
  return Object.assign(valueAt, { [KEYFRAMES]: set, [END]: set.times.at(-1) });
}

export function keyframesOf(value: unknown): KeyframeSet | undefined {
  return typeof value === "function" ? (value as { [KEYFRAMES]?: KeyframeSet })[KEYFRAMES] : undefined;
}

/** The time of the last key that a property's value is known to depend on. */
export function endOf(value: unknown): number {
  return typeof value === "function" ? (value as { [END]?: number })[END] ?? 0 : 0;
}

/** Marks a function as depending on keys up to `end`, so that a scene with no duration runs that long. */
export function lastingUntil<F extends object>(end: number, valueAt: F): F {
  return Object.assign(valueAt, { [END]: Math.max(end, endOf(valueAt)) });
}

export function lastingAsLongAs<F extends object>(source: unknown, valueAt: F): F {
  return lastingUntil(endOf(source), valueAt);
}

function readKeys(keys: unknown, options: KeyframeOptions): KeyframeSet {
  if (!Array.isArray(keys) || keys.length === 0) reject("keys", keys, "a list of at least one [time, value, ease?]");
  const sorted = Array.from(keys, (key: unknown, i) => {
    if (!Array.isArray(key) || key.length < 2 || key.length > 3) reject(`key ${i}`, key, "[time, value, ease?]");
    const ease = key[2] === undefined ? LINEAR : parseEase(key[2]);
    const given: Keyframe<unknown> = key[2] === undefined
      ? [key[0], key[1]]
      : [key[0], key[1], springName(key[2]) ?? key[2]];
    return { time: finite(key[0], `key ${i}'s time`), value: key[1], ease, given };
  }).sort((a, b) => a.time - b.time);

  const twin = sorted.find(({ time }, i) => i > 0 && time - sorted[i - 1].time <= TIME_DUST);
  if (twin) throw new ShutterlineError(`two keys are at t = ${twin.time} s; for a cut, use the ease "step-end"`);
  return {
    ...options,
    times: sorted.map(({ time }) => time),
    eases: sorted.map(({ ease }) => ease),
    values: sorted.map(({ value }) => value),
    given: { ...options, keys: sorted.map(({ given }) => given) },
  };
}
