/** What can be played, and be listened to by a scene. */

import type { Recording, Stereo } from "../../codecs/sound/recording.ts";
import { finite, reject, wholeNumber } from "../../support/check.ts";
import { pathOf } from "../../support/files.ts";
import { Analyser } from "./analyser.ts";
import { resample, type Sweep } from "./resample.ts";

/** What `loadSound` and `synthesize` give. Its functions are pure, and its times are its own. */
export interface Sound {
  /** In seconds. */
  readonly duration: number;
  /** The RMS of the 1/30 s around `time`: 0.707 for a full sine, and 0 beyond either end. */
  level(time: number): number;
  /** The RMS around `time` in each of some bands, spaced by pitch from 40 Hz to 16 kHz. Default 32 bands. */
  spectrum(time: number, bands?: number): number[];
}

const bandCount = wholeNumber(1, 1024);

export class SoundSource implements Sound {
  #analyser: Analyser | undefined;

  constructor(readonly recording: Recording, readonly duration: number = recording.length / recording.rate) {}

  readonly level = (time: number): number => this.#analysed().level(finite(time, "level: time"));

  readonly spectrum = (time: number, bands = 32): number[] =>
    this.#analysed().spectrum(finite(time, "spectrum: time"), bandCount(bands, "spectrum: bands"));

  render(sweep: Sweep, into: Stereo): void {
    resample(this.recording, sweep, into);
  }

  #analysed(): Analyser {
    return this.#analyser ??= new Analyser(this.recording);
  }
}

export function checkSound(value: unknown, name: string): SoundSource {
  if (value instanceof SoundSource) return value;
  return reject(name, value, "a sound; use await loadSound(…) or synthesize(…)");
}

/**
 * Reads a sound file. A WAV of plain samples needs nothing; any other kind, or the sound of a video, needs ffmpeg.
 *
 * ```ts
 * import { circle, loadSound, scene, sound } from "shutterline";
 *
 * const music = await loadSound(new URL("theme.wav", import.meta.url));
 * scene({ children: [sound({ source: music }), circle({ x: 960, y: 540, radius: (t) => 600 * music.level(t) })] });
 * ```
 */
export async function loadSound(source: string | URL): Promise<Sound> {
  const path = pathOf(source);
  return new SoundSource(await (await import("../../codecs/sound/open_recording.ts")).openRecording(path));
}
