/** Renders a scene on the farm, in chunks of frames. */

import { basename, join } from "@std/path";
import { ProgressMeter } from "../frames/progress_meter.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { Claim, isClaimed, Superseded } from "../output/claim.ts";
import { OutputFolder } from "../output/folder.ts";
import { assembleMovie } from "../output/movie.ts";
import { Output } from "../output/output.ts";
import { listSequence } from "../output/sequence_list.ts";
import { chunkRange } from "../render/plan_render.ts";
import { planFiles, type PlannedFiles, type RenderSummary, summaryOf, writeFiles } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import { ShutterlineError } from "../support/errors.ts";
import { displayPath } from "../support/files.ts";
import { inOrder } from "../support/in_order.ts";
import { type Destination, Dispatcher, pathForWorkers, type Request } from "./dispatch.ts";
import { identityOf } from "./task.ts";

interface Submission extends PlannedFiles {
  readonly session: Session;
  /** What the workers write: the output itself, or a film's frames. */
  readonly images: Output;
  readonly stage: string;
}

interface Chunk {
  readonly request: Request;
  readonly weight: number;
}

type Totals = Pick<RenderSummary, "skipped" | "repeated" | "workers" | "samples">;

export async function submitScene(
  destination: Destination,
  scene: string,
  options: RenderOptions,
  { chunkFrames, say }: { chunkFrames: number; say: (message: string) => void },
): Promise<RenderSummary> {
  const began = performance.now();
  using session = new Session(scene, options);
  const { output, plan } = await planFiles(session);
  // Sound alone has no frames to share out.
  if (output.extension === ".wav") return await writeFiles(session, { output, plan }, {}, began);
  const isMovie = output.kind === "movie";
  // A film's frames wait beside it, so that a failed submission can be resumed.
  const images = isMovie ? new Output(join(output.folder, `.${basename(output.path)}.frames`, "%06d.png")) : output;
  // What no worker could reach is refused before anything is claimed.
  for (const path of [session.host.path!, output.path]) pathForWorkers(path, destination.root);
  await using dispatcher = new Dispatcher(destination, plan.frameCount, session.options);
  await dispatcher.connect();
  await using claim = await Claim.make(output, plan);
  const submission = { session, plan, output, images, stage: claim.stage };
  try {
    const totals = await drawChunks(dispatcher, submission, chunksOf(submission, options, chunkFrames));
    const folder = new OutputFolder(output.folder);
    if (isMovie) {
      say(`Assembling ${displayPath(output.fileOf(0))}`);
      await assemble(submission);
    }
    if (output.kind === "sequence") await listSequence({ ...submission, folder });
    const files = output.filesOf(plan);
    folder.finish(files);
    await folder.tidy(true);
    return summaryOf(plan, output, { files, ...totals }, began);
  } catch (error) {
    throw await isClaimed(claim.stage) ? error : new Superseded(displayPath(output.path));
  }
}

async function* chunksOf(submission: Submission, given: RenderOptions, chunkFrames: number): AsyncGenerator<Chunk> {
  const { session, plan, images, stage } = submission;
  const count = Math.ceil(plan.frameCount / chunkFrames);
  for (let index = 1; index <= count; index++) {
    const [first, end] = chunkRange(plan.frameCount, [index, count]);
    const likeness = await identityOf(session, plan, [plan.firstFrame + first, plan.firstFrame + end - 1]);
    const chunk = images.kind === "sequence" ? [index, count] as const : undefined;
    const options = { ...given, chunk, dither: plan.settings.dither, quality: undefined, audio: undefined };
    yield {
      request: { scene: session.host.path!, output: images.path, stage, options, likeness },
      weight: end - first,
    };
  }
}

async function drawChunks(
  dispatcher: Dispatcher,
  { plan, images }: Submission,
  chunks: AsyncIterator<Chunk>,
): Promise<Totals> {
  const totals = { skipped: 0, repeated: 0, workers: 0, samples: 0 };
  for await (const outcome of dispatcher.run(chunks)) {
    if ("error" in outcome) {
      throw new ShutterlineError(`frames ${outcome.part.request.likeness.frames.join("-")}: ${outcome.error}`);
    }
    const { skipped, repeated, workers, samples } = outcome.result;
    totals.skipped += skipped;
    totals.repeated += repeated;
    totals.workers = Math.max(totals.workers, workers);
    totals.samples = Math.max(totals.samples, samples);
  }
  if (await new OutputFolder(images.folder).holdsAll(images.filesOf(plan))) return totals;
  throw new ShutterlineError(`the workers' frames are not in ${displayPath(images.folder)}; it must be shared storage`);
}

/** The frames go only once the film has its name. */
async function assemble(submission: Submission): Promise<void> {
  const { session, plan, images, stage } = submission;
  const { drawing: runner } = await session.start(plan);
  const { width, height } = plan.settings.view;
  await assembleMovie(submission, async function* (frames) {
    const meter = new ProgressMeter(frames.length, session.options.onProgress);
    for await (
      const data of inOrder(frames, runner.size + 1, (frame) => runner.run("readFrame", images.fileOf(frame)))
    ) {
      yield { image: { width, height, data } };
      meter.advance(1);
      meter.finishFrame();
    }
  }).catch((error) => {
    if (!(error instanceof ShutterlineError)) throw error;
    const wayOut = `the frames are kept in ${displayPath(images.folder)}; submit again with --resume`;
    throw new ShutterlineError(`${error.message}\n    ${wayOut}`);
  });
  // They go with the stage. If a later submission has taken that away, they are that one's now.
  await Deno.rename(images.folder, join(stage, "frames")).catch(() => {});
}
