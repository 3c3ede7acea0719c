/** Gives any picture of any video, with as little seeking as it can. Its memory is bounded. */

import { Decoder, keyframeBefore } from "./decoder.ts";
import { videoError } from "./reading.ts";
import { bytesPerPicture, type VideoFile, type VideoPicture } from "./video_file.ts";

/** Recent pictures are kept up to this many bytes, for frames that come a little out of order, or backwards. */
const KEPT_BYTES = 24 << 20;
const MOST_KEPT = 64;
/** Starting ffmpeg costs about as much as decoding this many pictures. */
const COST_OF_SEEKING = 30;
/** The last packets of a stream may be halves of a picture, or hold none. */
const EMPTY_AT_END = 2;

/** A decoded picture, which stands for those from `first` to `last`. */
interface Kept {
  readonly digest: string;
  readonly first: number;
  readonly last: number;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export class VideoReader {
  /** Each decoder, and the round in which it was last used. */
  readonly #decoders = new Map<Decoder, number>();
  /** Oldest first. */
  #kept: Kept[] = [];
  #round = 0;

  /** Pictures that are wanted together are a round. Each has a decoder to itself, so one clip may show twice. */
  startRound(): void {
    this.#round++;
  }

  /** Ends the decoders that have been idle for `rounds`. */
  closeIdle(rounds: number): void {
    for (const [decoder, used] of this.#decoders) if (used <= this.#round - rounds) this.#close(decoder);
    if (this.#decoders.size === 0) this.#kept = [];
  }

  /** In the file's `pixelFormat`. They are valid until the next call. */
  async bytesOf({ file, index }: VideoPicture): Promise<Uint8Array> {
    const known = this.#kept.find(({ digest, first, last }) =>
      digest === file.digest && first <= index && index <= last
    );
    if (known) return known.bytes;
    const decoder = await this.#decoderFor(file, index);
    this.#decoders.set(decoder, this.#round);
    try {
      return await this.#advance(decoder, index);
    } catch (error) {
      this.#close(decoder);
      throw error;
    }
  }

  async #advance(decoder: Decoder, index: number): Promise<Uint8Array> {
    const { file } = decoder;
    for (;;) {
      const next = decoder.next;
      const picture = await decoder.read(this.#bufferOf(bytesPerPicture(file)));
      if (!picture) break;
      // Pictures that the decoder was told to pass over are not stood for.
      const first = Math.min(picture.last, Math.max(next, decoder.first));
      this.#kept.push({ digest: file.digest, first, ...picture });
      if (picture.last >= index) return picture.bytes;
    }
    this.#close(decoder);
    if (index > 0 && index >= file.times.length - EMPTY_AT_END) return await this.bytesOf({ file, index: index - 1 });
    throw videoError(
      file.path,
      `it is damaged: there is no picture at ${(file.times[index] - file.start).toFixed(2)} s`,
    );
  }

  async #decoderFor(file: VideoFile, index: number): Promise<Decoder> {
    const same = [...this.#decoders.keys()].filter((decoder) => decoder.file.digest === file.digest);
    const [nearest] = same.filter(({ next, first }) => Math.max(next, first) <= index).sort((a, b) => b.next - a.next);
    if (nearest && nearest.next + COST_OF_SEEKING >= keyframeBefore(file, index)) {
      // To take the decoder of another node that shows this clip would make that one seek in every frame.
      const isTaken = this.#decoders.get(nearest) === this.#round && index - nearest.next >= keptCount(file) / 2;
      if (!isTaken) return nearest;
    }
    const spare = same.find((decoder) => this.#decoders.get(decoder)! < this.#round && decoder.next > index) ??
      same.find((decoder) => this.#decoders.get(decoder)! < this.#round);
    if (spare) this.#close(spare);
    // What plays backwards will want the pictures before this one next.
    const isGoingBack = spare !== undefined && spare.next > index;
    const first = isGoingBack ? Math.max(keyframeBefore(file, index), index + 1 - keptCount(file)) : index;
    let started: Decoder | undefined;
    return await Decoder.open(file, first, (decoder) => {
      if (started) this.#decoders.delete(started);
      this.#decoders.set(started = decoder, this.#round);
    });
  }

  /** Makes room for a picture, and uses an old one's buffer if it can. */
  #bufferOf(size: number): ArrayBuffer {
    let total = this.#kept.reduce((sum, { bytes }) => sum + bytes.length, size);
    let spare: ArrayBuffer | undefined;
    while (this.#kept.length > 0 && (total > KEPT_BYTES || this.#kept.length >= MOST_KEPT)) {
      const { bytes } = this.#kept.shift()!;
      total -= bytes.length;
      if (bytes.length === size) spare = bytes.buffer;
    }
    return spare ?? new ArrayBuffer(size);
  }

  #close(decoder: Decoder): void {
    decoder.close();
    this.#decoders.delete(decoder);
  }
}

function keptCount(file: VideoFile): number {
  return Math.max(1, Math.min(MOST_KEPT, Math.floor(KEPT_BYTES / bytesPerPicture(file))));
}
