/** Adds a film's sounds up. A sample comes out the same in whatever stretch it is asked for. */

import { openRecording } from "../../codecs/sound/open_recording.ts";
import { MIX_RATE, sampleAt, silence } from "../../codecs/sound/recording.ts";
import { within } from "../../support/errors.ts";
import type { VideoContent } from "../nodes/video.ts";
import type { BuiltScene } from "../scene.ts";
import { cuesOf, type Span } from "./cues.ts";
import { gainsOf } from "./gain.ts";
import { SoundContent } from "./sound.ts";
import { SoundSource } from "./source.ts";

/** Some samples of a mix. */
export interface MixRequest {
  /** Sound files to add, each from the film's time 0. */
  readonly files: readonly string[];
  readonly first: number;
  readonly count: number;
}

/** Calls what may call the scene's own functions. */
type Guard = (action: () => void) => void;

/** Left and right in turn. They may lie outside −1..1. */
export async function mix(film: BuiltScene, request: MixRequest, guard: Guard): Promise<Float32Array> {
  const { files, first, count } = request;
  const sums = new Float32Array(2 * count);
  const add = (
    source: SoundSource,
    own: Span,
    loops: boolean,
    gains: (first: number, count: number) => Float64Array,
  ) => {
    const { rate } = source.recording;
    const from = Math.max(first, sampleAt(own.start));
    const to = Math.min(first + count, sampleAt(Math.min(own.end, (source.duration - own.origin) / own.speed)));
    if (from >= to) return;
    const exactStep = own.speed * rate / MIX_RATE;
    // A sound that needs no new rate starts on a whole sample, and so is copied and not filtered.
    const isCopied = Math.abs(exactStep - 1) < 1e-12;
    const origin = isCopied ? -sampleAt(-own.origin, rate) : own.origin * rate;
    const [left, right] = silence(to - from);
    source.render({ origin, step: isCopied ? 1 : exactStep, first: from, loops }, [left, right]);
    const gain = gains(from, to - from);
    for (let i = 0, at = 2 * (from - first); i < gain.length; i++, at += 2) {
      sums[at] += gain[i] * left[i];
      sums[at + 1] += gain[i] * right[i];
    }
  };

  for (const cue of cuesOf(film, film.duration, (first - 1) / MIX_RATE, (first + count + 1) / MIX_RATE)) {
    const content = cue.node.content as SoundContent | VideoContent;
    const source = content instanceof SoundContent ? content.source : await soundtrackOf(content);
    const loops = content.playback.period === source.duration;
    guard(() => within(cue.place, () => add(source, cue.own, loops, (first, count) => gainsOf(cue, first, count))));
  }
  for (const path of files) {
    const whole = { origin: 0, speed: 1, start: 0, end: Infinity };
    add(new SoundSource(await openRecording(path)), whole, false, (_, count) => new Float64Array(count).fill(1));
  }
  return sums;
}

/** A video's sound is decoded only once it is to be heard. */
async function soundtrackOf({ file: { path, start } }: VideoContent): Promise<SoundSource> {
  return new SoundSource(await openRecording(path, start));
}
