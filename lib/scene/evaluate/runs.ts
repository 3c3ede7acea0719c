/** Reading a track at all the samples of a pass. */

import type { Pass } from "../../sampling/pattern.ts";
import { lowestBit, SAMPLES_PER_PASS, withoutLowestBit } from "../../support/bits.ts";
import { same } from "../../support/same.ts";
import type { SceneScope } from "../timeline/overrides.ts";
import { type Track, varies } from "../track.ts";

/** When each sample of a pass is taken. */
export interface Clock {
  readonly times: Float64Array;
  /** Whether tracks may differ between samples that have the same time, as those of a zipped node do. */
  readonly zipped: boolean;
  readonly frameTimes?: Float64Array;
}

/** The clock of one scene, which is not the film's if the scene is embedded. */
export interface SceneClock extends Clock {
  /** As in `Pass`. A clock that stands still has none. */
  readonly overview: Float64Array | undefined;
  /** The frame's time, for each of 32 samples. Only below a zipped node can they differ. */
  readonly frameTimes: Float64Array;
  readonly scene: SceneScope;
}

export function clockOf({ times, overview, frameTime }: Omit<Pass, "dx" | "dy">, scene: SceneScope): SceneClock {
  return { times, zipped: false, overview, frameTimes: new Float64Array(SAMPLES_PER_PASS).fill(frameTime), scene };
}

/** The same clock, stopped at the frame's time. */
export function stopped(clock: SceneClock): SceneClock {
  return { ...clock, times: clock.frameTimes, overview: undefined };
}

/** Neighbouring samples in which a track has one value. */
export interface Run<T> {
  samples: number;
  readonly value: T;
}

export function runsOf<T>(track: Track<T>, samples: number, { times, zipped, frameTimes = times }: Clock): Run<T>[] {
  if (!varies(track)) return [{ samples, value: track }];
  const runs: Run<T>[] = [];
  let run: Run<T> | undefined;
  let time = NaN;
  for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
    const sample = lowestBit(rest);
    if (zipped || times[sample] !== time) {
      const value = track(time = times[sample], sample, frameTimes[sample]);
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
