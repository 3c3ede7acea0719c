/** The part that APNG and GIF share: frames are compared and compressed on the workers, and stored in order. */

import { flush, writeAll } from "../../support/files.ts";
import { wordsOf } from "../../support/image.ts";
import { Spares } from "../../support/spares.ts";
import type { FramePair } from "./changes.ts";
import type { MovieSpec, MovieWriter } from "./movie.ts";

export interface PatchFormat {
  readonly wanted?: readonly number[];
  readonly opening: Uint8Array;
  /** Called in order, without waiting for earlier frames. */
  encode(pair: FramePair, index: number): Promise<Uint8Array>;
  readonly closing: Uint8Array;
}

export async function openPatchWriter(spec: MovieSpec, format: PatchFormat): Promise<MovieWriter> {
  const { path, width, height, workers } = spec;
  const spares = new Spares();
  // Not through `file.writable`, which loses the error when the disk is full.
  const file = await Deno.create(path);
  const waiting: { bytes: Promise<Uint8Array>; done: Int32Array | undefined }[] = [];
  waiting.push({ bytes: Promise.resolve(format.opening), done: undefined });
  let before: Int32Array | undefined;
  let count = 0;

  async function storeAllBut(kept: number): Promise<void> {
    while (waiting.length > kept) {
      const { bytes, done } = waiting.shift()!;
      await writeAll(file, await bytes);
      if (done) spares.giveBack(done);
    }
  }

  return {
    wanted: format.wanted,
    async add({ image, changed }) {
      const pixels = changed?.length === 0 && before ? before : spares.take(width * height);
      if (pixels !== before) pixels.set(wordsOf(image));
      const bytes = format.encode({ pixels, before, width }, count++);
      // A failure is met when the frame's turn comes.
      bytes.catch(() => {});
      waiting.push({ bytes, done: pixels === before ? undefined : before });
      before = pixels;
      await storeAllBut(workers + 1);
    },
    async finish() {
      await storeAllBut(0);
      await writeAll(file, format.closing);
      await flush(file);
      file.close();
    },
    abandon: () => Promise.try(() => file.close()).catch(() => {}),
  };
}
