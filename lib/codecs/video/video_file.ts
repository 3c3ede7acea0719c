/** What is known of a video once it has been probed. It is plain data, and can cross threads. */

/** How 8-bit YUV 4:2:0 is to be read. */
export interface YuvCoding {
  /** The shares of red and of blue in luma. */
  readonly red: number;
  readonly blue: number;
  readonly isFullRange: boolean;
}

export interface VideoFile {
  readonly path: string;
  /** Changes with anything that changes a picture. */
  readonly digest: string;
  /** In stored pixels, once they are upright. */
  readonly width: number;
  readonly height: number;
  /** A pixel's width over its height. */
  readonly pixelAspect: number;
  readonly fps: number;
  readonly duration: number;
  /** The timestamp of the first picture, which is time 0. */
  readonly start: number;
  /** The timestamp of each picture in seconds, rising. */
  readonly times: Float64Array;
  /** The pictures at which decoding can begin, by number. Empty if it must always begin at the first. */
  readonly keyframes: Float64Array;
  readonly hasSound: boolean;
  /** What ffmpeg is to hand over. Without `yuv`, that is RGBA. */
  readonly pixelFormat: string;
  readonly yuv: YuvCoding | undefined;
  /** The arguments that this file and this ffmpeg need, before and after the input. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface VideoPicture {
  readonly file: VideoFile;
  readonly index: number;
}

export function bytesPerPicture({ width, height, yuv }: VideoFile): number {
  return yuv ? width * height + 2 * (width + 1 >> 1) * (height + 1 >> 1) : 4 * width * height;
}
