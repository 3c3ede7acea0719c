/** Properties: what a node accepts under one name, and how that becomes a track. */

import { curveThrough } from "../animation/curve.ts";
import { keyframesOf } from "../animation/keyframes.ts";
import { type Kind, listKind, numberKind } from "../animation/kinds.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Check, finite, oneOf, tuple } from "../support/check.ts";
import { ShutterlineError, within } from "../support/errors.ts";
import type { Track, Varying } from "./track.ts";

/** A constant, or a function of the time in seconds, such as the one that `keyframes` returns. */
export type Animated<T> = T | ((time: number) => T);

/** Properties as they are at one time. */
export type Constants<Props> = {
  readonly [K in keyof Props]-?: Exclude<Props[K], ((time: number) => unknown) | undefined>;
};

export interface Property<T> {
  readonly check: Check<T>;
  /** In place of `check`, for keys and for what a function returns. */
  readonly checkVarying?: Check<T>;
  /** What becomes of the track of a user's own function. */
  wrap?(track: Varying<T>): Varying<T>;
  /** The value when none is given. Without one, the property is required. */
  readonly fallback?: T;
  /** Without one, keyframes hold each value until the next key. */
  readonly kind?: Kind<T>;
  /** Whether it refuses to change with time. */
  readonly constant?: boolean;
  /** From a checked value back to one that a user could give, where the two differ. */
  present?(value: T): unknown;
  /** What the fallback stands for, where that depends on the node's other properties. */
  implied?(other: (name: string) => unknown): T;
}

export type Properties<Values> = { readonly [K in keyof Values]: Property<Values[K]> };
export type Tracks<Values> = { readonly [K in keyof Values]: Track<Values[K]> };

export const point: Check<Point> = tuple<Point>(2, "[x, y]");

export function numeric(fallback?: number): Property<number> {
  return { check: finite, fallback, kind: numberKind };
}

export function pair(fallback?: Point): Property<Point> {
  return { check: point, fallback, kind: listKind };
}

export function constant<T>(check: Check<T>, fallback?: T): Property<T> {
  return { check, fallback, constant: true };
}

/** One of some words; the first is the default. */
export function choice<const T extends string>(...words: T[]): Property<T> {
  return { check: oneOf(...words), fallback: words[0] };
}

/** A property that may be null, as it is by default. */
export function optional<T>({ check, kind, implied }: Property<T>): Property<T | null> {
  return {
    implied,
    check: (value, name) => value === null ? null : check(value, name),
    fallback: null,
    kind: (values) => values.includes(null) ? undefined : kind?.(values as T[]),
  };
}

/** Constants and keys are checked now; what a function returns is checked at each call. */
export function trackOf<T>(property: Property<T>, given: unknown, name: string): Track<T> {
  if (typeof given !== "function") return property.check(given, name);
  if (property.constant) throw new ShutterlineError(`${name} is a function, but it cannot change with time`);
  const keys = keyframesOf(given);
  const { checkVarying: check = property.check } = property;
  if (keys === undefined) {
    const track = checkedCalls(given as (time: number) => unknown, check, name);
    return property.wrap?.(track) ?? track;
  }

  const known = compiled.get(keys) ?? new Map<object, unknown>();
  if (!known.has(property)) {
    const values = keys.values.map((value, i) => check(value, `${name}'s key at ${keys.times[i]} s`));
    const curve = within(name, () => curveThrough(keys, values, property.kind));
    compiled.set(keys, known.set(property, checkedCalls(curve, (value) => value as T, name)));
  }
  return known.get(property) as Track<T>;
}

/** Keyframes that many nodes share, or that a `children` function uses at every sample, are compiled once. */
const compiled = new WeakMap<object, Map<object, unknown>>();

function checkedCalls<T>(valueAt: (time: number) => unknown, check: Check<T>, name: string): Varying<T> {
  const checked = (time: number): T => {
    let value: unknown = NOT_RETURNED;
    try {
      return check(value = valueAt(time), name);
    } catch (error) {
      throw failure(error, value === NOT_RETURNED ? name : undefined, time);
    }
  };
  checked.unchecked = valueAt;
  return checked;
}

/** The function behind a track, if it is a user's own or keyframes. */
export function uncheckedOf(track: Varying<unknown>): ((time: number) => unknown) | undefined {
  return (track as { unchecked?: (time: number) => unknown }).unchecked;
}

const NOT_RETURNED = Symbol("not returned");

/** `thrower` names the property when its function threw; a check's message names it already. */
function failure(error: unknown, thrower: string | undefined, time: number): ShutterlineError {
  const when = `at t = ${+time.toFixed(6)} s`;
  if (!(error instanceof ShutterlineError)) {
    return new ShutterlineError(`${thrower} threw ${when}: ${String(error)}`, { cause: error });
  }
  // It came up through another property, which has said where and when already.
  if (error.message.includes(" at t = ")) return error;
  const [, problem, advice] = /^(.*?)((?:; (?:expected|did you mean|use) .*)?)$/s.exec(error.message)!;
  error.message = `${thrower === undefined ? "" : `${thrower}: `}${problem} ${when}${advice}`;
  return error;
}
