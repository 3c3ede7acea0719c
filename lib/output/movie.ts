/** Writes all the frames into one file, which takes its name only when it is complete. */

import { MOVIE_FORMATS, type MovieExtension } from "../codecs/movies/formats.ts";
import type { MovieFrame, MovieRequest } from "../codecs/movies/movie.ts";
import type { Offload } from "../codecs/movies/steps.ts";
import type { RenderDefaults } from "../options/render_options.ts";
import { pathOf, replaceWhole } from "../support/files.ts";
import { hashOf } from "../support/hash.ts";
import { framesOf } from "../render/plan.ts";
import type { Delivery, Savings } from "./write_request.ts";
import type { Output } from "./output.ts";
import { digestOfFile } from "./resume_record.ts";

/** Gives the frames with these numbers, in order. Each is lent until the next is asked for. */
export type Footage = (frames: readonly number[]) => AsyncIterable<MovieFrame>;

export async function checkMovie({ extension }: Output, options: RenderDefaults): Promise<void> {
  await (await MOVIE_FORMATS[extension as MovieExtension]()).check?.(requestOf(options));
}

export async function writeMovie(delivery: Delivery): Promise<Savings> {
  const { session, plan, output, folder: { record }, recorded } = delivery, path = output.fileOf(0);
  const shown = session.options.resume ? await record.fingerprintOf(path) : undefined;
  const prints = new Map<number, string>();
  if (shown !== undefined && shown === await fingerprintOf(delivery, prints)) {
    return { skipped: plan.frameCount, repeated: 0 };
  }
  let repeated = 0;
  await assembleMovie(delivery, async function* (only) {
    for await (const frame of session.frames(plan, { only, fingerprinted: recorded })) {
      if (recorded) prints.set(frame.number, await frame.print.full());
      if (frame.repeats) repeated++;
      yield frame;
    }
  });
  if (recorded) await record.add(path, await fingerprintOf(delivery, prints), await digestOfFile(path));
  return { skipped: 0, repeated };
}

export async function assembleMovie(
  { session, plan, output }: Pick<Delivery, "session" | "plan" | "output">,
  footage: Footage,
): Promise<void> {
  const format = await MOVIE_FORMATS[output.extension as MovieExtension](), { pool } = await session.start(plan);
  const { shot: { view: { width, height }, background }, fps, firstFrame, frameCount } = plan;
  const { options, options: { signal }, warn } = session;
  const offload = ((name, input) => pool.run("step", { name, input })) as Offload;
  const spec = { width, height, fps, firstFrame, frameCount, opaque: background.a === 1, warn, offload };

  await replaceWhole(output.fileOf(0), async (path) => {
    const writer = await format.open({ ...spec, ...requestOf(options), path, workers: pool.size });
    const abandon = (): Promise<void> => writer.abandon();
    signal?.addEventListener("abort", abandon);
    try {
      const frames = writer.wanted?.map((index) => firstFrame + index) ?? [...framesOf(plan)];
      for await (const frame of footage(frames)) await writer.add(frame);
      await writer.finish();
      signal?.throwIfAborted();
    } catch (error) {
      await abandon();
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abandon);
    }
  });
}

function requestOf({ quality, audio }: RenderDefaults): MovieRequest {
  return { quality, audio: audio === undefined ? undefined : pathOf(audio) };
}

/** `prints` holds the frames' own fingerprints, as far as they are known. The rest are added. */
async function fingerprintOf({ session, plan }: Delivery, prints: Map<number, string>): Promise<string> {
  const frames = [...framesOf(plan)], missing = frames.filter((frame) => !prints.has(frame));
  let next = 0;
  for await (const print of session.fingerprints(plan, missing)) prints.set(missing[next++], print);
  const { quality, audio } = requestOf(session.options);
  const sound = audio && [await digestOfFile(audio), plan.firstFrame];
  return hashOf([plan.fps, quality, sound, frames.map((frame) => prints.get(frame))]);
}
