/** A display list only names a video's picture. The thread that draws it has it decoded first. */

import { VideoReader } from "../codecs/video/reader.ts";
import type { VideoPicture } from "../codecs/video/video_file.ts";
import { yuvToRgba } from "../codecs/video/yuv_to_rgba.ts";
import { type Pyramid, type Texture, unmeasuredTexture } from "../raster/list/texture.ts";

/** A decoder is ended when this many drawings, or milliseconds, go by without it. */
const IDLE_DRAWINGS = 16;
const IDLE_TIME = 5000;

export class VideoTextures {
  readonly #reader = new VideoReader();
  /** The levels of the pictures in the latest drawing, by digest. */
  #latest = new Map<string, Texture[]>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  /** The pyramids have their levels while `draw` runs. */
  async lendTo<T>(pyramids: readonly Pyramid[], draw: () => T): Promise<T> {
    clearTimeout(this.#timer);
    this.#reader.startRound();
    const before = this.#latest;
    const wanted = new Set(pyramids.map(({ digest }) => digest));
    const spares = [...before].filter(([digest]) => !wanted.has(digest)).map(([, [texture]]) => texture);
    const textures = this.#latest = new Map([...before].filter(([digest]) => wanted.has(digest)));
    try {
      for (const { digest, picture } of pyramids.toSorted((a, b) => a.picture!.index - b.picture!.index)) {
        if (!textures.has(digest)) textures.set(digest, [await this.#decode(picture!, spares)]);
      }
      // Another render of the same scene may hold these pyramids too, so nothing is awaited from here on.
      for (const { digest, levels } of pyramids) levels.push(...textures.get(digest)!);
      const drawn = draw();
      for (const { digest, levels } of pyramids) textures.set(digest, [...levels]);
      return drawn;
    } finally {
      for (const { levels } of pyramids) levels.length = 0;
      this.#reader.closeIdle(this.#isClosed ? 0 : IDLE_DRAWINGS);
      if (!this.#isClosed) this.#timer = setTimeout(() => this.#rest(), IDLE_TIME);
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#rest();
  }

  #rest(): void {
    clearTimeout(this.#timer);
    this.#reader.closeIdle(0);
    this.#latest = new Map();
  }

  async #decode(picture: VideoPicture, spares: Texture[]): Promise<Texture> {
    const { width, height, yuv } = picture.file;
    const bytes = await this.#reader.bytesOf(picture);
    const spare = spares.findIndex(({ words }) => words?.length === width * height);
    const words = spare < 0 ? new Int32Array(width * height) : spares.splice(spare, 1)[0].words!;
    const rgba = new Uint8Array(words.buffer);
    if (yuv) yuvToRgba(bytes, width, height, yuv, words);
    else rgba.set(bytes);
    return unmeasuredTexture(width, height, rgba, yuv !== undefined);
  }
}
