/** Renders a scene, or a batch, on the farm. */

import { basename, join } from "@std/path";
import type { Batch } from "../batch/plan_batch.ts";
import type { RowOutcome } from "../batch/run_batch.ts";
import type { Plan } from "../frames/plan.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { OutputFolder } from "../output/folder.ts";
import { writeList } from "../output/images.ts";
import { assembleMovie } from "../output/movie.ts";
import { Output } from "../output/output.ts";
import { chunkRange } from "../render/plan_render.ts";
import { planFiles, type RenderSummary, summaryOf } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import { ShutterlineError } from "../support/errors.ts";
import { describeFailure } from "../support/failure.ts";
import { displayPath } from "../support/files.ts";
import { inOrder } from "../support/in_order.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { type Destination, dispatch, type Request } from "./dispatch.ts";
import { identityOf } from "./task.ts";

export async function submitScene(
  destination: Destination,
  scene: string,
  options: RenderOptions,
  chunkFrames: number,
): Promise<RenderSummary> {
  const began = performance.now();
  using session = new Session(scene, options);
  const { output, plan } = await planFiles(session);
  const isMovie = output.kind === "movie";
  // A film's frames wait beside it, so that a failed submission can be resumed.
  const images = isMovie ? new Output(join(output.folder, `.${basename(output.path)}.frames`, "%06d.png")) : output;
  const requests = await chunksOf(session, plan, images, options, Math.ceil(plan.frameCount / chunkFrames));
  const totals = { skipped: 0, repeated: 0, workers: 0, samples: 0 };
  for await (const outcome of dispatch(destination, requests, session.options)) {
    if ("error" in outcome) {
      throw new ShutterlineError(`frames ${requests[outcome.index].likeness.frames.join("-")}: ${outcome.error}`);
    }
    const { skipped, repeated, workers, samples } = outcome.result;
    totals.skipped += skipped;
    totals.repeated += repeated;
    totals.workers = Math.max(totals.workers, workers);
    totals.samples = Math.max(totals.samples, samples);
  }

  const folder = new OutputFolder(images.folder);
  if (!await folder.holdsAll(images.filesOf(plan))) {
    throw new ShutterlineError(
      `the workers' frames are not in ${displayPath(images.folder)}; it must be shared storage`,
    );
  }
  if (isMovie) {
    await assembleFrom(images, session, plan, output);
    await Deno.remove(images.folder, { recursive: true });
  } else {
    if (output.kind === "sequence") await writeList(output, plan);
    await folder.tidy(true);
  }
  return summaryOf(plan, output, { files: output.filesOf(plan), ...totals }, began);
}

async function chunksOf(
  session: Session,
  plan: Plan,
  images: Output,
  given: RenderOptions,
  count: number,
): Promise<Request[]> {
  const requests: Request[] = [];
  for (let index = 1; index <= count; index++) {
    const [first, end] = chunkRange(plan.frameCount, [index, count]);
    const likeness = await identityOf(session, plan, [plan.firstFrame + first, plan.firstFrame + end - 1]);
    const chunk = images.kind === "sequence" ? [index, count] as const : undefined;
    const options = { ...given, chunk, dither: plan.settings.dither, quality: undefined, audio: undefined };
    requests.push({ scene: session.host.path!, output: images.path, options, likeness, weight: end - first });
  }
  return requests;
}

async function assembleFrom(images: Output, session: Session, plan: Plan, output: Output): Promise<void> {
  const { drawing: runner } = await session.start(plan);
  const { width, height } = plan.settings.view;
  await assembleMovie({ session, plan, output }, (frames) =>
    inOrder(frames, runner.size + 1, async (frame) => {
      const data = await runner.run("readFrame", images.fileOf(frame));
      return { image: { width, height, data } };
    }));
}

/** Each row is one job, and is made whole by one worker. */
export async function* submitBatch(
  destination: Destination,
  batch: Batch,
  pool: WorkerPool,
): AsyncGenerator<RowOutcome> {
  const { scene, rows, options: shared } = batch;
  const requests: (Request & { place: string })[] = [];
  for (const row of rows) {
    try {
      if ("error" in row) throw new ShutterlineError(row.error);
      const options = { ...shared, params: { ...shared.params, ...row.params } };
      using session = new Session(scene, options, pool);
      const plan = await session.plan();
      const { firstFrame: first, frameCount: count } = plan;
      const likeness = await identityOf(session, plan, [first, first + (count >> 1), first + count - 1]);
      requests.push({ ...row, scene, options, likeness, weight: 1 });
    } catch (error) {
      shared.signal?.throwIfAborted();
      yield { place: row.place, error: describeFailure(error) };
    }
  }
  for await (const outcome of dispatch(destination, requests, shared)) {
    const { place } = requests[outcome.index];
    yield "error" in outcome ? { place, error: outcome.error } : { place, ...outcome.result };
  }
  for (const path of new Set(requests.map(({ output }) => new Output(output).folder))) {
    await new OutputFolder(path).tidy(true);
  }
}
