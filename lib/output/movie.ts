/** Writes all the frames into one file, which takes its name only when it is complete. */

import { MOVIE_FORMATS, type MovieExtension } from "../codecs/movies/formats.ts";
import type { MovieFrame, MovieRequest } from "../codecs/movies/movie.ts";
import type { Offload } from "../codecs/movies/steps.ts";
import { framesOf, type Plan } from "../frames/plan.ts";
import type { RenderDefaults } from "../options/render_options.ts";
import { pathOf, replaceWhole, requireFile, withScratchFile } from "../support/files.ts";
import { hashOf } from "../support/hash.ts";
import { CheckMeter } from "./check_meter.ts";
import type { Output } from "./output.ts";
import { digestOfFile } from "./resume_record.ts";
import { Soundtrack } from "./soundtrack.ts";
import type { FrameSource, UndrawnFrames, WriteRequest } from "./write_request.ts";

/** Gives the frames with these numbers, in order. Each is lent until the next is asked for. */
export type MovieFrames = (frames: readonly number[]) => AsyncIterable<MovieFrame>;

/** What can be checked with no scene. */
export async function checkMovieOptions({ extension }: Output, { quality, audio = [] }: RenderDefaults): Promise<void> {
  const files = [audio].flat().map(pathOf);
  for (const file of files) await requireFile(file);
  const format = await MOVIE_FORMATS[extension as MovieExtension]?.();
  await format?.check?.({ quality, audio: files[0] });
}

export async function checkMovie(session: FrameSource, plan: Plan, output: Output): Promise<void> {
  const soundtrack = new Soundtrack(session, plan, output);
  await soundtrack.check();
  const format = await MOVIE_FORMATS[output.extension as MovieExtension]?.();
  await format?.check?.(requestOf(session, soundtrack));
}

export async function writeMovie(request: WriteRequest): Promise<UndrawnFrames> {
  const { session, plan, output, folder: { record }, recorded, stage } = request;
  const path = output.fileOf(0);
  const fingerprints = new Map<number, string>();
  const soundtrack = new Soundtrack(session, plan, output);
  const fingerprint = (meter?: CheckMeter): Promise<string> => fingerprintOf(request, soundtrack, fingerprints, meter);
  if (session.options.resume && await isCurrent(request, fingerprint)) return { skipped: plan.frameCount, repeated: 0 };
  let repeated = 0;
  const frames: MovieFrames = async function* (only) {
    for await (const frame of session.frames(plan, { only, fingerprinted: recorded })) {
      if (recorded) fingerprints.set(frame.number, await frame.fingerprint.full());
      if (frame.repeats) repeated++;
      yield frame;
    }
  };
  if (output.extension === ".wav") await replaceWhole(path, (temporary) => soundtrack.writeWav(temporary), stage);
  else await assembleMovie(request, frames, soundtrack);
  if (recorded) await record.add(path, await fingerprint(), await digestOfFile(path));
  return { skipped: 0, repeated };
}

async function isCurrent(request: WriteRequest, fingerprint: (meter: CheckMeter) => Promise<string>): Promise<boolean> {
  const { session, plan, output, folder } = request;
  using meter = new CheckMeter(session.options, plan.frameCount);
  const shown = await folder.record.fingerprintOf(output.fileOf(0));
  return shown !== undefined && shown === await fingerprint(meter);
}

export async function assembleMovie(
  { session, plan, output, stage }: Omit<WriteRequest, "folder" | "recorded">,
  framesNumbered: MovieFrames,
  soundtrack: Soundtrack = new Soundtrack(session, plan, output),
): Promise<void> {
  const format = await MOVIE_FORMATS[output.extension as MovieExtension]();
  const { drawing: runner } = await session.start(plan);
  const { settings: { view: { width, height }, background }, fps, firstFrame, frameCount } = plan;
  const { options: { signal }, warn } = session;
  const offload = ((name, input) => runner.run("step", { name, input })) as Offload;
  const spec = { width, height, fps, firstFrame, frameCount, opaque: background.a === 1, warn, offload };

  async function encode(path: string, mix?: string): Promise<void> {
    if (mix !== undefined) await soundtrack.writeRaw(mix);
    const writer = await format.open({ ...spec, ...requestOf(session, soundtrack), path, mix, workers: runner.size });
    const abandon = (): Promise<void> => writer.abandon();
    signal?.addEventListener("abort", abandon);
    try {
      const frames = writer.wanted?.map((index) => firstFrame + index) ?? [...framesOf(plan)];
      for await (const frame of framesNumbered(frames)) await writer.add(frame);
      await writer.finish();
      signal?.throwIfAborted();
    } catch (error) {
      await abandon();
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abandon);
    }
  }

  const film = output.fileOf(0);
  await replaceWhole(
    film,
    (path) => soundtrack.isMixed ? withScratchFile(film, (mix) => encode(path, mix), stage) : encode(path),
    stage,
  );
}

function requestOf({ options: { quality } }: FrameSource, { file, isMixed }: Soundtrack): MovieRequest {
  return { quality, audio: file, isMixed };
}

/** `fingerprints` holds the frames' own fingerprints, as far as they are known. The rest are added. */
async function fingerprintOf(
  { session, plan, output }: WriteRequest,
  soundtrack: Soundtrack,
  fingerprints: Map<number, string>,
  meter?: CheckMeter,
): Promise<string> {
  const frames = output.extension === ".wav" ? [] : [...framesOf(plan)];
  const missing = frames.filter((frame) => !fingerprints.has(frame));
  let next = 0;
  for await (const fingerprint of missing.length > 0 ? session.fingerprints(plan, missing) : []) {
    fingerprints.set(missing[next++], fingerprint);
    meter?.count();
  }
  const sound = await soundtrack.digest();
  return hashOf([plan.fps, session.options.quality, sound, frames.map((frame) => fingerprints.get(frame))]);
}
