/** Reading a track at all the samples of a pass. */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { same } from "../../support/same.ts";
import { type Track, varies } from "../track.ts";

/** When each sample of a pass is taken. */
export interface Clock {
  readonly times: Float64Array;
  /** Whether tracks may differ between samples that have the same time, as those of a zipped node do. */
  readonly zipped: boolean;
  /** As in `Pass`. A clock that stands still has none. */
  readonly overview?: Float64Array;
}

/** Neighbouring samples in which a track has one value. */
export interface Run<T> {
  samples: number;
  readonly value: T;
}

export function runsOf<T>(track: Track<T>, samples: number, { times, zipped }: Clock): Run<T>[] {
  if (!varies(track)) return [{ samples, value: track }];
  const runs: Run<T>[] = [];
  let run: Run<T> | undefined;
  let time = NaN;
  for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
    const sample = lowestBit(rest);
    if (zipped || times[sample] !== time) {
      const value = track(time = times[sample], sample);
      if (run === undefined || !same(value, run.value)) runs.push(run = { samples: 0, value });
    }
    run!.samples |= 1 << sample;
  }
  return runs;
}

/** The samples of the runs whose value passes `test`. */
export function samplesWhere<T>(runs: readonly Run<T>[], test: (value: T) => boolean): number {
  let samples = 0;
  for (const run of runs) if (test(run.value)) samples |= run.samples;
  return samples;
}

/** Calls `visit` for each stretch of samples in which both lists of runs hold one value. */
export function forEachOverlap<A, B>(
  first: readonly Run<A>[],
  second: readonly Run<B>[],
  visit: (samples: number, a: A, b: B) => void,
): void {
  for (const a of first) {
    for (const b of second) if ((a.samples & b.samples) !== 0) visit(a.samples & b.samples, a.value, b.value);
  }
}
