/** Tracks: the values of properties, checked and ready to be read at any time. */

import { same } from "../support/same.ts";

/**
 * A constant, or a function of time. No checked value is itself a function, so `typeof` tells them apart.
 * Only the tracks of a zipped node depend on `sample`, and only those that are `held` on `frameTime`.
 */
export type Track<T> = T | Varying<T>;
export type Varying<T> = (time: number, sample: number, frameTime?: number) => T;

export function varies<T>(track: Track<T>): track is Varying<T> {
  return typeof track === "function";
}

export function read<T>(track: Track<T>, time: number, sample = 0, frameTime?: number): T {
  return varies(track) ? track(time, sample, frameTime) : track;
}

/** The same track, but what it is at the frame's time holds for the whole exposure. */
export function held<T>(track: Track<T>): Track<T> {
  return varies(track) ? (time, sample, frameTime = time) => track(frameTime, sample, frameTime) : track;
}

/** A track computed from others. While they stay the same, so does the result, which keeps its caches warm. */
export function derive<Inputs extends unknown[], T>(
  tracks: { [I in keyof Inputs]: Track<Inputs[I]> },
  compute: (...inputs: Inputs) => T,
): Track<T> {
  if (!tracks.some(varies)) return compute(...tracks as Inputs);
  let latestInputs: unknown[] | undefined;
  let latest: T;
  return (time: number, sample: number, frameTime?: number) => {
    const inputs = tracks.map((track) => read(track, time, sample, frameTime));
    if (!same(inputs, latestInputs)) {
      latest = compute(...inputs as Inputs);
      latestInputs = inputs;
    }
    return latest;
  };
}

/** Like `derive` of one track, without its memory, which would cost more than a small function does. */
export function mapped<From, To>(track: Track<From>, convert: (value: From) => To): Track<To> {
  return varies(track) ? (time, sample, frameTime) => convert(track(time, sample, frameTime)) : convert(track);
}

/** The track that `follow` gives for the value of another. */
export function chained<From, To>(track: Track<From>, follow: (value: From) => Track<To>): Track<To> {
  if (!varies(track)) return follow(track);
  const next = derive([track], (value: From) => ({ track: follow(value) }));
  return (time, sample, frameTime) => read(read(next, time, sample, frameTime).track, time, sample, frameTime);
}
