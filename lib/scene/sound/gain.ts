/** How loud a cue is at each sample. */

import { MIX_RATE } from "../../codecs/sound/recording.ts";
import { clamp } from "../../support/numbers.ts";
import { withinScene } from "../timeline/overrides.ts";
import { read, varies } from "../track.ts";
import type { Cue, Volume } from "./cues.ts";
import { SoundContent } from "./sound.ts";

/** A volume is read once a millisecond, at the same instants whatever the stretch. */
const TICK = MIX_RATE / 1000;
/** It is averaged over this many ticks on each side, so that a jump does not click. A steady ramp stays as it is. */
const SMOOTHING = 2;
const TAPS = 2 * SMOOTHING + 1;

/** For the film's samples from `first` on. */
export function gainsOf(cue: Cue, first: number, count: number): Float64Array {
  const steady = cue.volumes.reduce((product, { track }) => product * (varies(track) ? 1 : track), 1);
  const gains = new Float64Array(count).fill(steady);
  for (const volume of cue.volumes) if (varies(volume.track)) applyVolume(volume, first, gains);
  if (cue.node.content instanceof SoundContent) applyFades(cue.node.content, cue, first, gains);
  return gains;
}

function applyVolume({ track, scene, clock }: Volume, first: number, gains: Float64Array): void {
  const firstTick = Math.floor(first / TICK);
  const ticks = Math.floor((first + gains.length) / TICK) + 2 - firstTick;
  // A function need not make sense while its sound is not playing.
  const timeOf = (tick: number): number =>
    clock.origin + clock.speed * clamp(tick * TICK / MIX_RATE, Math.max(0, clock.start), clock.end);
  const readAll = (): Float64Array =>
    Float64Array.from({ length: ticks + TAPS }, (_, i) => read(track, timeOf(firstTick + i - SMOOTHING)));
  const raw = withinScene(scene, readAll);
  const smooth = new Float64Array(ticks);
  for (let i = 0; i < ticks; i++) {
    for (let tap = 0; tap < TAPS; tap++) smooth[i] += raw[i + tap];
    smooth[i] /= TAPS;
  }
  for (let i = 0, at = first - firstTick * TICK; i < gains.length; i++, at++) {
    const tick = at / TICK | 0;
    gains[i] *= smooth[tick] + at % TICK / TICK * (smooth[tick + 1] - smooth[tick]);
  }
}

function applyFades(content: SoundContent, { holder, limit }: Cue, first: number, gains: Float64Array): void {
  const { playback: { start, end }, fadeIn, fadeOut } = content;
  if (fadeIn === 0 && fadeOut === 0) return;
  const last = Math.min(end, limit);
  for (let i = 0; i < gains.length; i++) {
    const time = holder.origin + holder.speed * (first + i) / MIX_RATE;
    if (fadeIn > 0) gains[i] *= clamp((time - start) / fadeIn, 0, 1);
    if (fadeOut > 0) gains[i] *= clamp((last - time) / fadeOut, 0, 1);
  }
}
