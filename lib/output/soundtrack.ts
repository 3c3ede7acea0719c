/** The sound that goes with a plan's frames. */

import { SOUND_EXTENSIONS } from "../codecs/movies/formats.ts";
import { MIX_RATE, sampleAt } from "../codecs/sound/recording.ts";
import { wavHeader, wavSamples } from "../codecs/sound/wav_writer.ts";
import type { Plan } from "../frames/plan.ts";
import { flush, pathOf, writeAll } from "../support/files.ts";
import { hashOf } from "../support/hash.ts";
import { clamp } from "../support/numbers.ts";
import type { Output } from "./output.ts";
import { digestOfFile } from "./resume_record.ts";
import type { FrameSource } from "./write_request.ts";

/** Samples that are mixed at a time. */
const STRETCH = 2 * MIX_RATE;
/** A full-scale sound that is given a new rate may overshoot this far. */
const CLIPPING = 1.001;

export class Soundtrack {
  /** A lone file, which ffmpeg is given as it is, with all its channels. */
  readonly file: string | undefined;
  /** Whether there is a mix instead. */
  readonly isMixed: boolean;
  readonly #session: FrameSource;
  readonly #files: readonly string[];
  readonly #first: number;
  readonly #end: number;
  #digest: string | undefined;

  constructor(session: FrameSource, { firstFrame, frameCount, fps }: Plan, { extension }: Output) {
    const isHeard = SOUND_EXTENSIONS.includes(extension);
    this.#session = session;
    this.#files = isHeard ? [session.options.audio ?? []].flat().map(pathOf) : [];
    this.#first = sampleAt(firstFrame / fps);
    this.#end = sampleAt((firstFrame + frameCount) / fps);
    this.isMixed = isHeard && (session.hasSound || this.#files.length > 1 || extension === ".wav");
    this.file = this.isMixed ? undefined : this.#files[0];
  }

  /** Throws if a file cannot be read. */
  async check(): Promise<void> {
    if (this.isMixed) await this.#session.mix({ files: this.#files, first: this.#first, count: 0 });
  }

  /** Stands for all that is heard. */
  async digest(): Promise<unknown> {
    if (!this.isMixed) return this.file && [await digestOfFile(this.file), this.#first];
    if (this.#digest === undefined) await this.#mix(() => {});
    return this.#digest;
  }

  /** As little-endian floats, left and right in turn. */
  async writeRaw(path: string): Promise<void> {
    using file = await Deno.create(path);
    await this.#mix((samples) => writeAll(file, new Uint8Array(samples.buffer)));
  }

  async writeWav(path: string): Promise<void> {
    const header = wavHeader(this.#end - this.#first);
    const { hasSound, warn } = this.#session;
    if (!hasSound && this.#files.length === 0) warn("the scene has no sound, so the .wav is silent");
    using file = await Deno.create(path);
    await writeAll(file, header);
    await this.#mix((samples) => writeAll(file, wavSamples(samples)));
    await flush(file);
  }

  async #mix(take: (samples: Float32Array) => void | Promise<void>): Promise<void> {
    const clips = { first: -1, loudest: -1, peak: CLIPPING };
    let digest = "";
    for (let first = this.#first; first < this.#end; first += STRETCH) {
      const count = Math.min(STRETCH, this.#end - first);
      const samples = await this.#session.mix({ files: this.#files, first, count });
      for (let i = 0; i < samples.length; i++) {
        const size = Math.abs(samples[i]);
        if (size > clips.peak) {
          clips.peak = size;
          clips.loudest = first + (i >> 1);
          if (clips.first < 0) clips.first = clips.loudest;
        }
        samples[i] = clamp(samples[i], -1, 1);
      }
      digest = hashOf([digest, samples]);
      await take(samples);
    }
    this.#digest = digest;
    if (clips.first < 0) return;
    const [first, loudest] = [clips.first, clips.loudest].map((sample) => (sample / MIX_RATE).toFixed(2));
    const peak = `${+clips.peak.toFixed(2)} times full scale${loudest === first ? "" : ` at ${loudest} s`}`;
    this.#session.warn(`the mix clips at ${first} s, and reaches ${peak}; lower a volume`);
  }
}
