/** Writes all the frames into one file, which takes its name only when it is complete. */

import { MOVIE_FORMATS, type MovieExtension } from "../codecs/movies/formats.ts";
import type { MovieFrame, MovieRequest } from "../codecs/movies/movie.ts";
import type { Offload } from "../codecs/movies/steps.ts";
import { framesOf } from "../frames/plan.ts";
import type { RenderDefaults } from "../options/render_options.ts";
import { pathOf, replaceWhole } from "../support/files.ts";
import { hashOf } from "../support/hash.ts";
import { CheckMeter } from "./check_meter.ts";
import type { Output } from "./output.ts";
import { digestOfFile } from "./resume_record.ts";
import type { UndrawnFrames, WriteRequest } from "./write_request.ts";

/** Gives the frames with these numbers, in order. Each is lent until the next is asked for. */
export type MovieFrames = (frames: readonly number[]) => AsyncIterable<MovieFrame>;

export async function checkMovie({ extension }: Output, options: RenderDefaults): Promise<void> {
  await (await MOVIE_FORMATS[extension as MovieExtension]()).check?.(requestOf(options));
}

export async function writeMovie(request: WriteRequest): Promise<UndrawnFrames> {
  const { session, plan, output, folder: { record }, recorded } = request;
  const path = output.fileOf(0);
  const fingerprints = new Map<number, string>();
  if (session.options.resume && await isCurrent(request, fingerprints)) {
    return { skipped: plan.frameCount, repeated: 0 };
  }
  let repeated = 0;
  await assembleMovie(request, async function* (only) {
    for await (const frame of session.frames(plan, { only, fingerprinted: recorded })) {
      if (recorded) fingerprints.set(frame.number, await frame.fingerprint.full());
      if (frame.repeats) repeated++;
      yield frame;
    }
  });
  if (recorded) await record.add(path, await fingerprintOf(request, fingerprints), await digestOfFile(path));
  return { skipped: 0, repeated };
}

async function isCurrent(request: WriteRequest, fingerprints: Map<number, string>): Promise<boolean> {
  const { session, plan, output, folder } = request;
  using meter = new CheckMeter(session.options, plan.frameCount);
  const shown = await folder.record.fingerprintOf(output.fileOf(0));
  return shown !== undefined && shown === await fingerprintOf(request, fingerprints, meter);
}

export async function assembleMovie(
  { session, plan, output, stage }: Omit<WriteRequest, "folder" | "recorded">,
  framesNumbered: MovieFrames,
): Promise<void> {
  const format = await MOVIE_FORMATS[output.extension as MovieExtension]();
  const { drawing: runner } = await session.start(plan);
  const { settings: { view: { width, height }, background }, fps, firstFrame, frameCount } = plan;
  const { options, options: { signal }, warn } = session;
  const offload = ((name, input) => runner.run("step", { name, input })) as Offload;
  const spec = { width, height, fps, firstFrame, frameCount, opaque: background.a === 1, warn, offload };

  await replaceWhole(output.fileOf(0), async (path) => {
    const writer = await format.open({ ...spec, ...requestOf(options), path, workers: runner.size });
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
  }, stage);
}

function requestOf({ quality, audio }: RenderDefaults): MovieRequest {
  return { quality, audio: audio === undefined ? undefined : pathOf(audio) };
}

/** `fingerprints` holds the frames' own fingerprints, as far as they are known. The rest are added. */
async function fingerprintOf(
  { session, plan }: WriteRequest,
  fingerprints: Map<number, string>,
  meter?: CheckMeter,
): Promise<string> {
  const frames = [...framesOf(plan)];
  const missing = frames.filter((frame) => !fingerprints.has(frame));
  let next = 0;
  for await (const fingerprint of session.fingerprints(plan, missing)) {
    fingerprints.set(missing[next++], fingerprint);
    meter?.count();
  }
  const { quality, audio } = requestOf(session.options);
  const sound = audio && [await digestOfFile(audio), plan.firstFrame];
  return hashOf([plan.fps, quality, sound, frames.map((frame) => fingerprints.get(frame))]);
}
