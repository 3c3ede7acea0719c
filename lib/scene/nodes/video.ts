import type { VideoFile } from "../../codecs/video/video_file.ts";
import { reject } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import { pathOf } from "../../support/files.ts";
import { lastAtMost } from "../../support/numbers.ts";
import { Playback, TIMING, type TimingProps, type TimingValues } from "../film/playback.ts";
import { createNode, type Node, nodeType, type SceneNode, SOUNDTRACK } from "../node.ts";
import { type Animated, constant, numeric } from "../property.ts";
import { derive, held } from "../track.ts";
import { COMMON } from "./common.ts";
import { type ImageProps, pictureOp, type Shown, sizing } from "./image.ts";
import { type PaintOp, ShapeContent } from "./style.ts";

/** What `loadVideo` gives. */
export interface Video {
  /** As it is shown: upright, and in square pixels. */
  readonly width: number;
  /** Likewise. */
  readonly height: number;
  /** Pictures a second. If that varies, the mean. */
  readonly fps: number;
  /** In seconds, from its first picture to the end of its last. */
  readonly duration: number;
}

/** The properties of `video`. */
export interface VideoProps extends Omit<ImageProps, "source">, TimingProps {
  /** What `loadVideo` gave. */
  source: Video;
  /** A factor for the amplitude of its sound. Default 1. */
  volume?: Animated<number>;
}

/** In seconds. Matroska rounds timestamps to the millisecond, so a picture may be stamped a little late. */
const LATENESS = 0.001;

class VideoSource implements Video {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly duration: number;
  readonly #file: VideoFile;

  constructor(file: VideoFile) {
    // As in a browser, pixels that are not square make it larger, never smaller.
    this.width = Math.round(file.width * Math.max(1, file.pixelAspect));
    this.height = Math.round(file.height / Math.min(1, file.pixelAspect));
    this.fps = file.fps;
    this.duration = file.duration;
    this.#file = file;
  }

  get file(): VideoFile {
    return this.#file;
  }

  get digest(): string {
    return this.#file.digest;
  }

  indexAt(time: number): number {
    const { times, start, fps } = this.#file;
    return Math.max(0, lastAtMost(times, start + time + Math.min(LATENESS, 0.25 / fps)));
  }

  /** With no index, it shows nothing. */
  showing(index: number | undefined): Shown {
    const file = this.#file;
    const pyramid = index === undefined
      ? undefined
      : { levels: [], digest: `${file.digest} ${index}`, picture: { file, index } };
    return { size: this, texels: file, pyramid };
  }
}

export class VideoContent extends ShapeContent {
  constructor(op: PaintOp, readonly playback: Playback, readonly file: VideoFile) {
    super([op]);
  }
}

function checkVideo(value: unknown, name: string): VideoSource {
  return value instanceof VideoSource ? value : reject(name, value, "a video; use await loadVideo(…)");
}

const VIDEO = nodeType(
  "video",
  { ...COMMON, ...TIMING, ...sizing((source: Video) => source), source: constant(checkVideo), volume: numeric(1) },
  (tracks) => {
    const source = tracks.source as VideoSource;
    const playback = new Playback(tracks as TimingValues, source.duration);
    const index = held((time: number) => playback.isShownAt(time) ? source.indexAt(playback.ownTime(time)) : undefined);
    const shown = derive([index], (index: number | undefined) => source.showing(index));
    return new VideoContent(pictureOp(shown, tracks), playback, source.file);
  },
);

/**
 * Opens anything that ffmpeg reads as video. Its pictures are decoded only as they are drawn.
 *
 * ```ts
 * import { loadVideo } from "shutterline";
 *
 * const { width, height, fps, duration } = await loadVideo(new URL("clip.mp4", import.meta.url));
 * ```
 */
export async function loadVideo(source: string | URL): Promise<Video> {
  const path = pathOf(source);
  return new VideoSource(await (await import("../../codecs/video/probe.ts")).probeVideo(path));
}

/**
 * A video, centred on the node's origin. Each frame shows its picture at that frame's time, and its sound joins the mix.
 *
 * ```ts
 * import { loadVideo, scene, video } from "shutterline";
 *
 * const source = await loadVideo(new URL("clip.mp4", import.meta.url));
 * scene({ children: [video({ source, x: 960, y: 540, width: 1920, offset: 2, duration: 5 })] });
 * ```
 */
export function video(props: VideoProps): SceneNode<VideoProps> {
  const node: Node = createNode(VIDEO, props);
  const { playback, file } = within(node.label, () => node.content as VideoContent);
  const sound = file.hasSound && node.tracks.volume !== 0 ? SOUNDTRACK : 0;
  return node.reaching({ stop: playback.stop, sound }) as unknown as SceneNode<VideoProps>;
}
