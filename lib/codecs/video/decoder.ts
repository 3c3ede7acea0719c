/** One ffmpeg that hands over a video's pictures in order, from some picture on. */

import { lastAtMost } from "../../support/numbers.ts";
import { readLines } from "../../support/pipes.ts";
import {
  complaintIn,
  damageIn,
  IN_MICROSECONDS,
  LOG_PICTURES,
  startReading,
  timestampIn,
  videoError,
} from "./reading.ts";
import type { VideoFile } from "./video_file.ts";

/** In seconds: what going through microseconds may leave a timestamp out by. */
const DUST = 1e-5;
/** Seconds before a keyframe to seek to, in turn. Formats with no index land only near where they are sent. */
const LEADS = [0, 2, 16];
const SCALING = "flags=bicubic+accurate_rnd+full_chroma_int+bitexact";

/** The last picture, no later than `index`, at which decoding can begin. */
export function keyframeBefore({ keyframes }: VideoFile, index: number): number {
  return keyframes[lastAtMost(keyframes, index)] ?? 0;
}

interface Logged {
  /** Infinite at the end of the log. */
  readonly timestamp: number;
  damage: string | undefined;
}

export class Decoder {
  /** The first picture that it has not gone past. */
  next: number;
  readonly #child: Deno.ChildProcess;
  readonly #output: ReadableStreamBYOBReader;
  /** The pictures that have been logged and not yet read, each with what was said against it. */
  readonly #logged: Logged[] = [];
  #onLog: (() => void) | undefined;
  #complaint: string | undefined;

  /** Decodes from the keyframe before `first`, and makes sure that it did. */
  static async open(file: VideoFile, first: number, onStart: (decoder: Decoder) => void): Promise<Decoder> {
    const key = keyframeBefore(file, first);
    for (const lead of key > 0 ? LEADS : []) {
      const decoder = new Decoder(file, key, first, file.times[key] - lead);
      onStart(decoder);
      const logged = await decoder.#peek();
      // What was said of pictures before the keyframe does not count.
      logged.damage = undefined;
      if (Math.abs(logged.timestamp - file.times[key]) < DUST) return decoder;
      decoder.close();
    }
    const decoder = new Decoder(file, first, first, undefined);
    onStart(decoder);
    return decoder;
  }

  private constructor(readonly file: VideoFile, key: number, readonly first: number, seekTo: number | undefined) {
    const { path, times, width, height, pixelFormat, before, after } = file;
    const from = (index: number): string => `gte(pts,${Math.round(1e6 * (times[index] - DUST))})`;
    const filters = [
      IN_MICROSECONDS,
      // The keyframe, as proof, then all from `first` on.
      `select='${from(key)}*not(selected_n)+${from(first)}'`,
      LOG_PICTURES,
      `scale=${width}:${height}:${SCALING}`,
      `format=${pixelFormat}`,
    ];
    const seek = seekTo === undefined ? "" : ` -noaccurate_seek -seek_timestamp 1 -ss ${(seekTo + DUST).toFixed(6)}`;
    // Each thread holds pictures of its own, and every worker has a decoder.
    const threads = `-filter_threads 1 -threads ${width * height > 3e6 ? 4 : 2}`;
    this.#child = startReading(
      path,
      [...`${threads}${seek}`.split(" "), ...before],
      [...after, "-vf", filters.join(), ..."-threads 1 -f rawvideo pipe:1".split(" ")],
    );
    this.#output = this.#child.stdout.getReader({ mode: "byob" });
    this.#readLog();
    this.next = key;
  }

  /**
   * Reads a picture into a buffer, which is used up. It stands for all from `next` to the `last` that is returned, since
   * a packet need not give a picture. At the end there is nothing.
   */
  async read(buffer: ArrayBuffer): Promise<{ bytes: Uint8Array<ArrayBuffer>; last: number } | undefined> {
    const { timestamp, damage } = await this.#peek();
    if (timestamp < Infinity) this.#logged.shift();
    const { path, times } = this.file;
    if (damage) {
      const near = times[Math.min(this.next, times.length - 1)] - times[0];
      throw videoError(path, `near ${near.toFixed(2)} s, ${damage}`);
    }
    const size = buffer.byteLength;
    let filled = 0;
    while (timestamp < Infinity && filled < size) {
      const { value, done } = await this.#output.read(new Uint8Array(buffer, filled));
      if (done) break;
      buffer = value.buffer;
      filled += value.length;
    }
    if (filled === size) {
      const last = lastAtMost(times, timestamp + DUST);
      this.next = Math.max(this.next, last + 1);
      return { bytes: new Uint8Array(buffer), last };
    }
    const { success, signal, code } = await this.#child.status;
    if (success) return undefined;
    throw videoError(path, `ffmpeg failed to decode it (${this.#complaint ?? signal ?? `exit code ${code}`})`);
  }

  close(): void {
    try {
      this.#child.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
    this.#output.cancel().catch(() => {});
  }

  async #peek(): Promise<Logged> {
    if (this.#logged.length === 0) await new Promise<void>((resolve) => this.#onLog = resolve);
    return this.#logged[0];
  }

  /** It is read all the time, or a decoder with much to say would wait for ever. */
  async #readLog(): Promise<void> {
    let damage: string | undefined;
    const add = (timestamp: number): void => {
      this.#logged.push({ timestamp, damage });
      damage = undefined;
      this.#onLog?.();
    };
    try {
      for await (const line of readLines(this.#child.stderr)) {
        const timestamp = timestampIn(line);
        if (timestamp !== undefined) add(timestamp || 0);
        damage ??= damageIn(line);
        this.#complaint = complaintIn(line, this.file.path) ?? this.#complaint;
      }
    } finally {
      add(Infinity);
    }
  }
}
