import type { MovieFormat } from "./movie.ts";

/** The formats that hold a whole animation, by extension. Each is loaded when first used. */
export const MOVIE_FORMATS = {
  ".apng": async () => (await import("./apng.ts")).apng,
  ".gif": async () => (await import("./gif.ts")).gif,
  ".mp4": async () => (await import("./video.ts")).mp4,
  ".webm": async () => (await import("./video.ts")).webm,
  ".mov": async () => (await import("./video.ts")).mov,
} satisfies Record<string, () => Promise<MovieFormat>>;

export type MovieExtension = keyof typeof MOVIE_FORMATS;

/** Those that ffmpeg writes. */
export const VIDEO_EXTENSIONS: readonly string[] = [".mp4", ".webm", ".mov"];

/** Those that hold sound. */
export const SOUND_EXTENSIONS: readonly string[] = [...VIDEO_EXTENSIONS, ".wav"];
