/**
 * The clock inside an embed or a video. Whether it shows, and which time round a loop is on, are settled at the frame's
 * time and hold for the whole exposure, so that no cut falls within a frame.
 */

import { bitsOf, lowestBit, SAMPLES_PER_PASS } from "../../support/bits.ts";
import { TIME_DUST } from "../../support/numbers.ts";
import type { EmbedContent } from "../film/embed.ts";
import type { Playback } from "../film/playback.ts";
import { read } from "../track.ts";
import { runsOf, samplesWhere, type SceneClock, stopped } from "./runs.ts";

/** Frames of most other rates fall on this many parts of a scene's own. */
const PARTS_OF_A_FRAME = 120;

export function samplesShowing(playback: Playback, samples: number, clock: SceneClock): number {
  return samplesWhere(runsOf((time) => playback.isShownAt(time), samples, stopped(clock)), Boolean);
}

/** Returns the samples in which the scene shows, and its clock. */
export function ownClockOf(
  { scene, playback, time, part }: EmbedContent,
  candidates: number,
  outer: SceneClock,
): { samples: number; clock: SceneClock } | undefined {
  const given = time === null ? [] : runsOf(time, candidates, stopped(outer)).filter(({ value }) => value !== null);
  const driven = samplesWhere(given, () => true);
  const timed = candidates & ~driven;
  const samples = part !== undefined || timed === 0 ? candidates : driven | samplesShowing(playback, timed, outer);
  if (samples === 0) return undefined;

  // Subtracting a start leaves float dust, which would tip a `Math.floor(t * fps)` into the frame before.
  const grid = PARTS_OF_A_FRAME * scene.fps;
  const frameTimeAt = (sample: number): number => {
    const frameTime = outer.frameTimes[sample];
    const own = read(time, frameTime, sample) ?? playback.ownTime(frameTime);
    const onGrid = Math.round(own * grid) / grid;
    return Math.abs(onGrid - own) < TIME_DUST / 2 ? onGrid : own;
  };
  const first = lowestBit(samples);
  const frameTimes = new Float64Array(SAMPLES_PER_PASS).fill(frameTimeAt(first));
  const differs = (sample: number): boolean => outer.zipped || outer.frameTimes[sample] !== outer.frameTimes[first];
  const others = bitsOf(samples).filter(differs);
  for (const sample of others) frameTimes[sample] = frameTimeAt(sample);

  const ownTime = (at: number, sample: number): number =>
    (driven >>> sample & 1 ? read(time, at, sample) : null) ??
      frameTimes[sample] + playback.elapsed(outer.frameTimes[sample], at);
  const times = outer.times === outer.frameTimes
    ? frameTimes
    : outer.times.map((at, sample) => samples >>> sample & 1 ? ownTime(at, sample) : frameTimes[sample]);
  const overview = others.length > 0
    ? undefined
    : outer.overview === outer.times
    ? times
    : attempt(() => outer.overview?.map((at) => ownTime(at, first)));
  return { samples, clock: { times, zipped: false, overview, frameTimes, scene } };
}

/** A `time` function need not make sense where its node is hidden. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
