/** Video files, encoded by ffmpeg from raw frames. */

import { displayPath, requireFile } from "../../support/files.ts";
import { flattened, isOpaque, type RgbaImage, wordsOf } from "../../support/image.ts";
import { fractionOf } from "../../support/numbers.ts";
import { MIX_RATE } from "../sound/recording.ts";
import { Ffmpeg } from "./ffmpeg.ts";
import type { MovieFormat, MovieRequest, MovieSpec } from "./movie.ts";
import { isWholeMp4, isWholeWebm, type VideoLength } from "./whole_video.ts";
import { YuvFrame } from "./yuv.ts";

interface Codec {
  readonly container: string;
  /** For opaque frames, then, if it has alpha, for others. */
  readonly pixelFormats: readonly [string, string?];
  readonly needsEvenSize?: boolean;
  /** `scaled(a, b)` runs from a at the lowest quality to b at the highest. */
  video(scaled: (worst: number, best: number) => number): string;
  readonly audio: string;
  /** What lets the container go down a pipe, for a trial. */
  readonly piped?: string;
  isWhole(path: string, length: VideoLength): Promise<boolean>;
}

type VideoSpec = Omit<MovieSpec, "warn" | "offload" | "workers">;

const DEFAULT_QUALITY = 75;
/** The largest part of a frame rate that ffmpeg reads exactly. */
const MAX_RATE_PART = 1_001_000;

/** Left alone, ffmpeg converts by BT.601 and tags nothing, and players then shift the colours. */
const TO_BT709 = "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int";
const BT709_FRAMES = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv";
const BT709_TAGS = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv";
/** No dates or random ids, so that the same frames give the same file. */
const REPEATABLE = "-fflags +bitexact -flags +bitexact -map_metadata -1 -map_chapters -1";
const FRAGMENTED = "-movflags frag_keyframe";
/** One small frame, with alpha, which takes every step that a film can need. */
const TRIAL = { path: "", width: 16, height: 16, fps: 25, firstFrame: 0, frameCount: 1, opaque: false };
const TRIAL_MIX = `data:audio/raw;base64,${"A".repeat(3200)}`;

const H264: Codec = {
  container: "mp4",
  pixelFormats: ["yuv420p"],
  needsEvenSize: true,
  video: (scaled) => `-c:v libx264 -preset medium -crf ${scaled(46, 6)} -movflags +faststart+write_colr`,
  audio: "-c:a aac -b:a 192k",
  piped: FRAGMENTED,
  isWhole: isWholeMp4,
};

export const mp4: MovieFormat = formatOf(H264);

export const webm: MovieFormat = formatOf({
  container: "webm",
  pixelFormats: ["yuv420p", "yuva420p"],
  video: (scaled) => `-c:v libvpx-vp9 -b:v 0 -crf ${scaled(63, 6)} -deadline good -cpu-used 3 -row-mt 1`,
  audio: "-c:a libopus -b:a 160k",
  isWhole: isWholeWebm,
});

export const mov: MovieFormat = formatOf({
  container: "mov",
  pixelFormats: ["yuv444p10le", "yuva444p10le"],
  video: (scaled) => `-c:v prores_ks -profile:v 4444 -vendor apl0 -q:v ${scaled(17, 1)} -movflags +write_colr`,
  audio: "-c:a pcm_s24le",
  piped: FRAGMENTED,
  isWhole: isWholeMp4,
});

function formatOf(codec: Codec): MovieFormat {
  const job = `writing .${codec.container}`;
  return {
    async check(request) {
      const { audio } = request;
      if (audio !== undefined) await requireFile(audio);
      await encodeTrial(codec, request, job).catch(async (error) => {
        if (audio === undefined) throw error;
        // Finds which is to blame: the pictures' encoding, the sound file, or else the sound's encoding.
        await encodeTrial(codec, { ...request, audio: undefined }, job);
        const reading = [...soundInput(audio), ..."-map 0:a:0 -t 0.01 -f null -".split(" ")];
        await new Ffmpeg(reading, `reading the sound of ${displayPath(audio)}`).finish();
        throw error;
      });
    },

    open(spec) {
      const [width, height] = [spec.width, spec.height].map((side) => codec.needsEvenSize ? side + side % 2 : side);
      if (width > spec.width || height > spec.height) {
        spec.warn(
          `.${codec.container} needs an even size, so ${spec.width}×${spec.height} is padded to ${width}×${height}`,
        );
      }
      const converts = pixelFormatOf(codec, spec) === "yuv420p" && (width | height) % 2 === 0;
      const yuv = converts ? new YuvFrame(width, height) : undefined;
      const ffmpeg = new Ffmpeg(argumentsOf(codec, { ...spec, width, height }, converts), job);
      const pads = width > spec.width || height > spec.height;
      const flattens = !spec.opaque && codec.pixelFormats[1] === undefined;
      let copy: Int32Array | undefined;
      let isCopied = false;
      return Promise.resolve({
        add({ image, changed }) {
          if (changed?.length !== 0) {
            const showsBlack = flattens && !isOpaque(image);
            isCopied = pads || showsBlack;
            if (isCopied) copyPadded(image, copy ??= new Int32Array(width * height), width);
            if (showsBlack) {
              spec.warn(
                `.${codec.container} has no transparency, so the picture is laid over black; .webm and .mov keep it`,
              );
              flatten(copy!);
            }
          }
          if (yuv) {
            const boxes = pads || !changed ? [{ left: 0, top: 0, right: width, bottom: height }] : changed;
            for (const box of boxes) yuv.update(isCopied ? copy! : wordsOf(image), box);
            return ffmpeg.write(yuv.bytes);
          }
          // The image is lent until the write ends, so one that needs no change goes straight to the pipe.
          return ffmpeg.write(isCopied ? new Uint8Array(copy!.buffer) : image.data);
        },
        async finish() {
          await ffmpeg.finish();
          if (await codec.isWhole(spec.path, spec).catch(() => false)) return;
          throw Object.assign(new Error("ffmpeg left the film incomplete; see that the disk has room"), {
            code: "EIO",
          });
        },
        abandon: () => ffmpeg.kill(),
      });
    },
  };
}

/** Runs a film's own arguments, and so tries each encoder, filter and muxer that they name. Nothing is stored. */
async function encodeTrial(codec: Codec, request: MovieRequest, job: string): Promise<void> {
  const untilPath = argumentsOf(codec, { ...TRIAL, ...request }, false).slice(0, -1);
  const ffmpeg = new Ffmpeg([...untilPath, ...codec.piped?.split(" ") ?? [], "pipe:1"], job);
  await ffmpeg.write(new Uint8Array(4 * TRIAL.width * TRIAL.height));
  await ffmpeg.finish();
}

/** Repeats the last column and row where `frame` is larger. */
function copyPadded(image: RgbaImage, frame: Int32Array, width: number): void {
  const words = wordsOf(image);
  for (let y = 0; y < frame.length / width; y++) {
    const start = Math.min(y, image.height - 1) * image.width;
    frame.set(words.subarray(start, start + image.width), y * width);
    frame[(y + 1) * width - 1] = words[start + image.width - 1];
  }
}

function flatten(frame: Int32Array): void {
  for (let i = 0; i < frame.length; i++) frame[i] = flattened(frame[i]);
}

/** Paths are absolute and start with `file:`, so that none can be taken for an option or an address. */
function soundInput(path: string): string[] {
  return ["-protocol_whitelist", "file", "-i", `file:${path}`];
}

/** What `mp4` would run ffmpeg with for RGBA frames, so that the benchmarks can give a rival the same encoder. */
export function mp4Arguments(spec: VideoSpec): string[] {
  return argumentsOf(H264, spec, false);
}

function pixelFormatOf({ pixelFormats: [plain, withAlpha = plain] }: Codec, { opaque }: VideoSpec): string {
  return opaque ? plain : withAlpha;
}

/** The frames are RGBA, unless they are `converted` to the codec's own format already. */
function argumentsOf(codec: Codec, spec: VideoSpec, converted: boolean): string[] {
  const { width, height, fps, firstFrame, frameCount, audio, isMixed, mix, quality = DEFAULT_QUALITY } = spec;
  const rate = fractionOf(fps, MAX_RATE_PART).join("/");
  const format = pixelFormatOf(codec, spec);
  const scaled = (worst: number, best: number): number => Math.round(worst + (best - worst) * (quality - 1) / 99);
  const start = (firstFrame / fps).toFixed(6);
  const seconds = (frameCount / fps).toFixed(6);
  const fitted = `asetpts=PTS-STARTPTS,apad,atrim=start=${start}:duration=${seconds},asetpts=PTS-STARTPTS`;
  const words = (text: string): string[] => text.split(" ");
  return [
    ...words(
      `-f rawvideo -pixel_format ${
        converted ? format : "rgba"
      } -video_size ${width}x${height} -framerate ${rate} -i pipe:0`,
    ),
    ...audio === undefined ? [] : [
      ...soundInput(audio),
      ...words(`-map 0:v -map 1:a:0 -af ${fitted},aformat=channel_layouts=mono|stereo|5.1|7.1 ${codec.audio}`),
    ],
    ...!isMixed ? [] : [
      ...words(`-f f32le -ar ${MIX_RATE} -ac 2`),
      ...mix === undefined ? ["-i", TRIAL_MIX] : soundInput(mix),
      ...words(`-map 0:v -map 1:a ${codec.audio}`),
    ],
    ...words(`-vf ${converted ? "" : `${TO_BT709},format=${format},`}${BT709_FRAMES} ${BT709_TAGS}`),
    ...words(`${codec.video(scaled)} ${REPEATABLE} -f ${codec.container} -y`),
    `file:${spec.path}`,
  ];
}
