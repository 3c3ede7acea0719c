/** Opens a sound file: a plain WAV as it is, and anything else through ffmpeg. */

import { ShutterlineError, within } from "../../support/errors.ts";
import { displayPath, requireFile } from "../../support/files.ts";
import { tailOf } from "../../support/pipes.ts";
import { RecentCache } from "../../support/recent.ts";
import { warn } from "../../support/warnings.ts";
import { inputFile, spawn } from "../movies/ffmpeg.ts";
import { bytesOfFile, bytesOfStream } from "./byte_sources.ts";
import type { Recording } from "./recording.ts";
import { readWav } from "./wav_reader.ts";

/** The rows of a batch, and the stretches of a mix, ask for the same files again and again. */
const opened = new RecentCache<string, Promise<Recording>>(16);

/** Of a video's sound, `start` is the timestamp that is to be time 0. */
export async function openRecording(path: string, start?: number): Promise<Recording> {
  const { size, mtime, ctime } = await requireFile(path);
  const key = JSON.stringify([path, start, size, mtime, ctime]);
  return await opened.get(key, () => open(path, size, start)).catch((error) => {
    opened.delete(key);
    throw error;
  });
}

async function open(path: string, size: number, start: number | undefined): Promise<Recording> {
  const name = displayPath(path);
  if (size === 0) throw new ShutterlineError(`${name}: it is empty`);
  const bytes = start === undefined ? await bytesOfFile(path, size) : undefined;
  const recording = (bytes && within(name, () => readWav(bytes))) ?? await decode(path, start);
  if (recording.length === 0 && start === undefined) throw new ShutterlineError(`${name}: it holds no sound`);
  return recording;
}

async function decode(path: string, start: number | undefined): Promise<Recording> {
  const name = displayPath(path);
  // Gaps are filled with silence, so that the sound stays with its pictures.
  const aligned = ["-af", `asetpts=PTS-(${start?.toFixed(9)})/TB,aresample=async=1:first_pts=0`];
  const child = spawn(
    [
      ..."-hide_banner -nostdin -loglevel error".split(" "),
      ...start === undefined ? inputFile(path) : ["-copyts", ...inputFile(path), ...aligned],
      ..."-map 0:a:0 -map_metadata -1 -c:a pcm_f32le -f wav pipe:1".split(" "),
    ],
    `reading the sound of ${name}`,
    "reads",
  );
  const [bytes, log, { success }] = await Promise.all([
    bytesOfStream(child.stdout),
    tailOf(child.stderr),
    child.status,
  ]);
  if (/matches no streams/.test(log)) throw new ShutterlineError(`${name}: it holds no sound`);
  const complaint = log.trim().split(/[\r\n]+/).at(-1)!.replace(/^\[.*?\] /, "").replace(`file:${path}: `, "");
  const recording = success ? readWav(bytes) : undefined;
  if (!recording) {
    throw new ShutterlineError(`${name}: it is damaged, or is not sound that ffmpeg reads (${complaint})`);
  }
  // Many a file that plays well has some junk at one end.
  if (complaint) warn(`${name}: some of its sound is damaged or missing (${complaint})`);
  return recording;
}
