/** An animated value: `{ "keyframes": [[time, value, ease?], …], "interpolation": …, "loop": … }`. */

import { parseEase } from "../../animation/ease.ts";
import { type Keyframe, keyframes } from "../../animation/keyframes.ts";
import { finite, reject, rejectUnknown, string } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { TIME_DUST } from "../../support/numbers.ts";
import { didYouMean } from "../../support/suggest.ts";
import { item, member, type Place } from "./places.ts";

const MEMBERS = { keyframes: true, interpolation: true, loop: true };

/** A misspelt `keyframes` counts, so that the message is about the spelling. */
export function isAnimated(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value) || "type" in value) return false;
  return Object.keys(value).some((key) => didYouMean(key, ["keyframes", "interpolation"]) !== "");
}

export async function readKeyframes(
  animated: Record<string, unknown>,
  place: Place,
  readValue: (value: unknown, place: Place) => Promise<unknown>,
): Promise<(time: number) => unknown> {
  const { keyframes: list, ...options } = animated;
  const listPlace = member(place, "keyframes");
  for (const [name, word] of Object.entries(options)) {
    if (!Object.hasOwn(MEMBERS, name)) within(place.path, () => rejectUnknown("property", name, MEMBERS));
    string(word, member(place, name).path);
  }
  if (list === undefined) throw new ShutterlineError(`${listPlace.path} is missing`);
  if (!Array.isArray(list) || list.length === 0) {
    reject(listPlace.path, list, "a list of at least one [time, value, ease?]");
  }

  const keys: Keyframe<unknown>[] = [];
  for (const [index, key] of list.entries()) {
    const keyPlace = item(listPlace, index);
    if (!Array.isArray(key) || key.length < 2 || key.length > 3) reject(keyPlace.path, key, "[time, value, ease?]");
    const time = finite(key[0], `${keyPlace.path}'s time`);
    const value = await readValue(key[1], item(keyPlace, 1));
    if (key.length === 3) within(keyPlace.path, () => parseEase(string(key[2], "the ease")));
    keys.push(key.length === 3 ? [time, value, key[2]] : [time, value]);
  }
  requireDistinctTimes(keys, listPlace);
  return within(place.path, () => keyframes(keys, options));
}

/** `keyframes` checks this too, but cannot say which entries of the file are meant. */
function requireDistinctTimes(keys: readonly Keyframe<unknown>[], place: Place): void {
  const order = keys.map((_, index) => index).sort((a, b) => keys[a][0] - keys[b][0]);
  const at = order.findIndex((index, i) => i > 0 && keys[index][0] - keys[order[i - 1]][0] <= TIME_DUST);
  if (at < 0) return;
  throw new ShutterlineError(
    `${item(place, order[at]).path}: two keys are at t = ${keys[order[at]][0]} s, ` +
      `this and keyframes[${order[at - 1]}]; for a cut, use the ease "step-end"`,
  );
}
