/** The packets of a video stream, from the lines of ffmpeg's `framecrc` format. */

import { absorbInto, HASH_START } from "../../support/hash.ts";
import type { VideoFile } from "./video_file.ts";

export type Timing = Pick<VideoFile, "start" | "times" | "keyframes" | "fps" | "duration">;

const KEY = 1;
const CORRUPT = 2;
/** Decoded for the sake of others, but cut out by an edit list. */
const DISCARD = 4;
/** Stands for no timestamp. */
const NO_TIME = -(2 ** 63);
/** In seconds. Matroska keeps times to the millisecond. */
const ROUNDING = 0.002;
/** Of a still picture, or where nothing else says. */
const USUAL_RATE = 25;

export class PacketList {
  codec = "";
  /** Whether every packet has a timestamp. AVI and raw streams may have none. */
  isTimed = true;
  isCutShort = false;
  /** Each line has its packet's checksum. */
  readonly digest: Int32Array = Int32Array.from(HASH_START);
  readonly #times: number[] = [];
  readonly #keyTimes = new Set<number>();
  #last = { time: -Infinity, length: 0 };
  #tick = 1;

  add(line: string): void {
    if (line.startsWith("#software")) return;
    absorbInto(this.digest, line);
    if (line.startsWith("#")) {
      const [name, value] = line.slice(1).split(/ 0: */);
      if (name === "codec_id") this.codec = value;
      if (name === "tb") this.#tick = value.split("/").map(Number).reduce((count, per) => count / per);
      return;
    }
    const [, , ticks, length] = line.split(",").map(Number);
    const flags = Number(/F=(\w+)/.exec(line)?.[1] ?? KEY);
    this.isCutShort = (flags & CORRUPT) !== 0;
    if (ticks === NO_TIME) this.isTimed = false;
    if (flags & DISCARD) return;
    const time = ticks * this.#tick;
    this.#times.push(time);
    if (flags & KEY) this.#keyTimes.add(time);
    if (time > this.#last.time) this.#last = { time, length: length * this.#tick };
  }

  /** `first` is the timestamp of the first picture. Those `decoded` are used if the packets have none. */
  timing(first: number, statedRate: number, decoded: readonly number[]): Timing {
    const later = [...new Set(this.isTimed ? this.#times : decoded)].filter((time) => time > first + 1e-5);
    const times = shared([first, ...later]).sort();
    const isKey = (index: number): boolean => this.isTimed && this.#keyTimes.has(times[index]);
    const span = times.at(-1)! - first;
    const meanLength = span / (times.length - 1) || 1 / (statedRate || USUAL_RATE);
    const measured = span + (this.isTimed && this.#last.length || meanLength);
    const isSteady = Math.abs(times.length / statedRate - measured) < ROUNDING;
    return {
      start: first,
      times,
      keyframes: shared([...times.keys()].filter(isKey)),
      fps: isSteady ? statedRate : times.length / measured,
      duration: isSteady ? times.length / statedRate : measured,
    };
  }
}

/** A display list takes these to other threads for every frame. */
function shared(numbers: readonly number[]): Float64Array {
  const array = new Float64Array(new SharedArrayBuffer(8 * numbers.length));
  array.set(numbers);
  return array;
}
