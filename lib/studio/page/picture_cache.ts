import { unpackRuns } from "../runs.ts";
import type { Picture } from "./state.ts";

const MAX_BYTES = 600e6;

/** The best picture so far of each frame, or the reason why there is none. The oldest make room. */
export class PictureCache {
  readonly errors = new Map<number, string>();
  readonly #pictures = new Map<number, Picture>();
  #bytes = 0;

  get(frame: number): Picture | undefined {
    return this.#pictures.get(frame);
  }

  /** Whether there is no point in asking for this frame at this quality. */
  settles(frame: number, full: boolean): boolean {
    return this.errors.has(frame) || (full ? this.get(frame)?.full === true : this.#pictures.has(frame));
  }

  /** Whether `count` frames of this size would all stay. */
  static fits(count: number, width: number, height: number): boolean {
    return 4 * count * width * height <= MAX_BYTES;
  }

  add(picture: Picture): void {
    if (this.get(picture.frame)?.full) return;
    this.#drop(picture.frame);
    this.#pictures.set(picture.frame, picture);
    this.#bytes += picture.runs.byteLength;
    for (const frame of this.#pictures.keys()) {
      if (this.#bytes <= MAX_BYTES || frame === picture.frame) break;
      this.#drop(frame);
    }
  }

  #drop(frame: number): void {
    this.#bytes -= this.get(frame)?.runs.byteLength ?? 0;
    this.#pictures.delete(frame);
  }
}

let latest: { picture: Picture; image: ImageData } | undefined;

/** It is valid until another picture's is asked for. */
export function imageOf(picture: Picture): ImageData {
  if (latest?.picture === picture) return latest.image;
  const { width, height, runs } = picture;
  const image = latest?.image.width === width && latest.image.height === height
    ? latest.image
    : new ImageData(width, height);
  unpackRuns(runs, new Int32Array(image.data.buffer));
  return (latest = { picture, image }).image;
}
