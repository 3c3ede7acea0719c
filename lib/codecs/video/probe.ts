/** Finds out what a video holds: once from its packets, which are not decoded, and once from its first picture. */

import { displayPath, fileError, requireFile } from "../../support/files.ts";
import { hashOf } from "../../support/hash.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import { readLines } from "../../support/pipes.ts";
import { RecentCache } from "../../support/recent.ts";
import { warn } from "../../support/warnings.ts";
import { PacketList, type Timing } from "./packets.ts";
import {
  complaintIn,
  damageIn,
  IN_MICROSECONDS,
  LOG_PICTURES,
  startReading,
  timestampIn,
  videoError,
} from "./reading.ts";
import type { VideoFile, YuvCoding } from "./video_file.ts";

/** The shares of red and blue in luma. A file that does not say is taken as ffmpeg takes it, for BT.601. */
const MATRICES: Record<string, readonly [number, number] | undefined> = {
  bt709: [0.2126, 0.0722],
  bt470bg: [0.299, 0.114],
  smpte170m: [0.299, 0.114],
  unknown: [0.299, 0.114],
};
/** ffmpeg's own decoders pass over the alpha of a WebM. */
const ALPHA_DECODERS: Record<string, string | undefined> = { vp8: "libvpx", vp9: "libvpx-vp9" };
/** Each picture of these is drawn over the one before, whatever its packet claims. */
const CUMULATIVE = ["gif", "apng"];
const MOST_LOG = 1 << 18;

/** The rows of a batch ask for the same files again and again. */
const probed = new RecentCache<string, Promise<VideoFile>>(16);

export async function probeVideo(path: string): Promise<VideoFile> {
  const { size, mtime, ctime } = await requireFile(path);
  (await Deno.open(path).catch((error) => Promise.reject(fileError("read", path, error)))).close();
  if (size === 0) throw videoError(path, "it is empty");
  const key = JSON.stringify([path, size, mtime, ctime]);
  return await probed.get(key, () => probe(path)).catch((error) => {
    probed.delete(key);
    throw error;
  });
}

async function probe(path: string): Promise<VideoFile> {
  const packets = new PacketList();
  const overview = await run(path, [], "-c copy -f framecrc pipe:1".split(" "), (line) => packets.add(line));
  if (packets.isCutShort) throw videoError(path, "it is cut short");
  const streams = overview.slice(0, overview.lastIndexOf("[info] Stream mapping"));
  const decoder = /alpha_mode *: 1/i.test(streams) ? ALPHA_DECODERS[packets.codec] : undefined;
  const before = decoder ? ["-c:v", decoder] : [];
  const [major, minor] = /libavformat +(\d+)\. *(\d+)/.exec(overview)?.slice(1).map(Number) ?? [];
  const after = [major < 59 || major === 59 && minor < 27 ? "-vsync" : "-fps_mode", "passthrough"];
  const decoding = [...after, "-vf", `${IN_MICROSECONDS},${LOG_PICTURES}`, "-f", "null"];

  const first = await run(path, before, [...decoding, "-frames:v", "1", "-"]);
  const start = first.split("\n").map(timestampIn).find((time) => time !== undefined);
  if (start === undefined) throw videoError(path, "it holds no picture");
  const layout = layoutOf(path, first.slice(first.search(/^\[Parsed_showinfo.* n: *0 /m)));

  const decodedTimes: number[] = [];
  if (!packets.isTimed) {
    await run(path, before, [...decoding, "-"], undefined, (time) => decodedTimes.push(time));
  }
  const timing: Timing = packets.timing(start, statedRate(streams), decodedTimes);
  return {
    ...layout,
    ...timing,
    keyframes: CUMULATIVE.includes(packets.codec) ? new Float64Array() : timing.keyframes,
    path,
    digest: hashOf([packets.digest, layout, /rotation of \S+/.exec(streams)?.[0], /\bcolor_range:.*/.exec(first)?.[0]]),
    hasSound: /^\[info\] +Stream #0:\d+\S*: Audio:/m.test(streams),
    before,
    after,
  };
}

/** Returns the start of the log. */
async function run(
  path: string,
  before: readonly string[],
  after: readonly string[],
  onOutput: (line: string) => void = () => {},
  onPicture: (timestamp: number) => void = () => {},
): Promise<string> {
  const child = startReading(path, before, after);
  let log = "";
  let damage: string | undefined;
  let complaint: string | undefined;
  const readOutput = async (): Promise<void> => {
    for await (const line of readLines(child.stdout)) onOutput(line);
  };
  const readLog = async (): Promise<void> => {
    for await (const line of readLines(child.stderr)) {
      if (log.length < MOST_LOG) log += `${line}\n`;
      const timestamp = timestampIn(line);
      if (timestamp !== undefined) onPicture(timestamp);
      damage ??= damageIn(line);
      complaint ??= complaintIn(line, path);
    }
  };
  const [{ success }] = await Promise.all([child.status, readOutput(), readLog()]);
  if (!success && /matches no streams/.test(log)) throw videoError(path, "it holds no video; for sound, use loadSound");
  if (damage) throw videoError(path, damage);
  if (!success) throw videoError(path, `it is damaged or cut short, or is no video that ffmpeg reads (${complaint})`);
  return log;
}

type Layout = Pick<VideoFile, "width" | "height" | "pixelAspect" | "pixelFormat" | "yuv">;

/** From what is logged of a picture. */
function layoutOf(path: string, report: string): Layout {
  const field = (name: string): string => new RegExp(`\\b${name}:(\\S+)`).exec(report)?.[1] ?? "unknown";
  const [width, height] = field("s").split("x").map(Number);
  if (!(Math.max(width, height) <= MAX_SIDE)) throw videoError(path, `it is more than ${MAX_SIDE} pixels wide or high`);
  if (["smpte2084", "arib-std-b67"].includes(field("color_trc"))) {
    warn(`${displayPath(path)}: it is HDR, and will look pale; export it as SDR`);
  }
  const [across, down] = field("sar").split("/").map(Number);
  const format = field("fmt");
  const matrix = /^yuvj?420p$/.test(format) ? MATRICES[field("color_space")] : undefined;
  const isFullRange = format === "yuvj420p" || field("color_range") === "pc";
  const yuv: YuvCoding | undefined = matrix && { red: matrix[0], blue: matrix[1], isFullRange };
  return { width, height, pixelAspect: across / down || 1, pixelFormat: yuv ? format : "rgba", yuv };
}

/** The log rounds a rate such as 30000/1001. */
function statedRate(streams: string): number {
  const rate = Number(/: Video: .* ([\d.]+) fps/.exec(streams)?.[1]);
  const slowed = Math.round(rate) / 1.001;
  return rate % 1 !== 0 && Math.abs(rate - slowed) < 0.01 ? slowed : rate;
}
