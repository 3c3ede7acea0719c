/** Animated GIF, looping for ever. */

import { GifWriter } from "omggif";
import type { MovieFormat } from "./movie.ts";
import type { Palette } from "./palette.ts";
import { openPatchWriter } from "./patch_writer.ts";

/** Delays are hundredths of a second. Browsers stretch any below 2 to 10. */
const TICKS = 100;
const LEAST_DELAY = 2;
const MOST_DELAY = 0xffff;
const TOP_RATE = TICKS / LEAST_DELAY;
const TRAILER = 0x3b;

export const gif: MovieFormat = {
  open(spec) {
    const { width, height, fps, frameCount, offload, warn } = spec;
    const { wanted, delays } = timingOf(frameCount, fps);
    if (wanted.length < frameCount) {
      warn(
        `GIF plays at most ${TOP_RATE} frames a second, so ${
          frameCount - wanted.length
        } of ${frameCount} frames are dropped`,
      );
    }
    const opening: number[] = [];
    new GifWriter(opening, width, height, { loop: 0 });
    let latest: Promise<Palette | undefined> = Promise.resolve(undefined);
    return openPatchWriter(spec, {
      wanted,
      opening: Uint8Array.from(opening),
      async encode(pair, index) {
        const { pixels, before } = pair;
        latest = latest.then((kept) => pixels === before ? kept : offload("fitPalette", { pixels, kept }));
        return await offload("encodeGifFrame", { ...pair, colors: (await latest)!.colors, delay: delays[index] });
      },
      closing: Uint8Array.of(TRAILER),
    });
  },
};

/** Each frame starts on the tick nearest to its true time, so that rounding never adds up. */
function timingOf(frameCount: number, fps: number): { wanted: number[]; delays: number[] } {
  const rate = Math.min(fps, TOP_RATE);
  const end = Math.round(TICKS * frameCount / fps);
  const count = fps <= TOP_RATE ? frameCount : Math.max(1, Math.floor(end / LEAST_DELAY));
  const startOf = (index: number): number => index === count ? end : Math.round(TICKS * index / rate);
  const wanted = Array.from({ length: count }, (_, index) => Math.round(index * fps / rate));
  const delays = wanted.map((_, i) => Math.min(MOST_DELAY, Math.max(LEAST_DELAY, startOf(i + 1) - startOf(i))));
  return { wanted, delays };
}
