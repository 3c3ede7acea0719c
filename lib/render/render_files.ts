/** Takes a session from its scene to its files. */

import { SOUND_EXTENSIONS, VIDEO_EXTENSIONS } from "../codecs/movies/formats.ts";
import type { Plan } from "../frames/plan.ts";
import type { RenderOptions } from "../options/render_options.ts";
import { endAbandonedClaims } from "../output/claim.ts";
import { OutputFolder } from "../output/folder.ts";
import { writeImages } from "../output/images.ts";
import { checkMovie, writeMovie } from "../output/movie.ts";
import { defaultOutput, Output } from "../output/output.ts";
import { listSequence } from "../output/sequence_list.ts";
import { UsageError } from "../support/errors.ts";
import { fileError } from "../support/files.ts";
import { chunkRange, refuseTooLong, singleFrame } from "./plan_render.ts";
import type { Session } from "./session.ts";

/** What `render` did. */
export interface RenderSummary {
  /** The output as an absolute path, with its frame placeholder if it has one. */
  readonly output: string;
  /** The absolute paths of the files that hold the frames, in order. */
  readonly files: readonly string[];
  /** How many frames there are. */
  readonly frames: number;
  /** How many of them `resume` kept from an earlier run. */
  readonly skipped: number;
  /** How many of them were the same as the frame before, and so were not drawn again. */
  readonly repeated: number;
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** Frames a second. */
  readonly fps: number;
  /** Samples a frame. With `"auto"`, the most that any frame had. */
  readonly samples: number;
  /** How many threads drew. */
  readonly workers: number;
  /** How long it all took. */
  readonly seconds: number;
}

/** For callers that do more than one plain render. */
export interface Overrides {
  /** In place of the one that the options name. */
  readonly output?: Output;
  /** The output's folder, when the caller shares it between renders and tidies it afterwards. */
  readonly folder?: OutputFolder;
  /** Whether to keep a resume record. By default a sequence has one, and so has anything that is resumed. */
  readonly recorded?: boolean;
  /** For a farm's job: the folder of the submission's claim. */
  readonly stage?: string;
}

/** An output that can be made, and all the frames that it is to hold. */
export interface PlannedFiles {
  readonly output: Output;
  readonly plan: Plan;
}

export async function renderFiles(session: Session, overrides: Overrides = {}): Promise<RenderSummary> {
  const began = performance.now();
  return await writeFiles(session, await planFiles(session, overrides.output), overrides, began);
}

export async function writeFiles(
  session: Session,
  { output, plan: whole }: PlannedFiles,
  overrides: Omit<Overrides, "output">,
  began: number,
): Promise<RenderSummary> {
  const { chunk, resume = false } = session.options;
  const plan = chunk ? chunkOf(whole, chunk as [number, number]) : whole;
  const { folder = new OutputFolder(output.folder), recorded = resume || output.kind === "sequence", stage } =
    overrides;
  await folder.prepare();
  if (stage === undefined) await endAbandonedClaims(output, plan);

  const request = { session, plan, output, folder, recorded, stage };
  const undrawn = await (output.kind === "movie" ? writeMovie : writeImages)(request);
  const files = output.filesOf(plan);
  folder.finish(files);

  // Of chunks that run side by side, the one that ends last finds the sequence complete. A farm's submitter lists its own.
  const lists = output.kind === "sequence" &&
    (!chunk || stage === undefined && await folder.holdsAll(output.filesOf(whole)));
  if (lists) await listSequence({ ...request, plan: whole });
  if (!overrides.folder && (recorded || output.kind === "movie")) await folder.tidy(!chunk);
  return summaryOf(plan, output, { files, ...undrawn, workers: session.workers, samples: session.samples }, began);
}

/** Loads the scene and checks that its output can be made. What can be refused without the scene is refused first. */
export async function planFiles(session: Session, given?: Output): Promise<PlannedFiles> {
  const asked = session.options;
  const named = given ?? (asked.output === undefined ? undefined : new Output(asked.output));
  if (named) refuseUnfit(named, asked);
  const outputFor = (options: RenderOptions): Output =>
    named ?? new Output(options.output ?? defaultOutput(session.host.path));
  // A codec turns the bands of a dark gradient into rings of false colour, and dither costs it little.
  const whole = await session.plan((options) => ({ dither: VIDEO_EXTENSIONS.includes(outputFor(options).extension) }));
  const output = outputFor(session.options);
  refuseUnfit(output, asked);
  const plan = output.kind === "image" ? singleFrame(whole, asked, "put %04d in the output's name") : whole;
  refuseTooLong(plan);
  if (output.kind === "movie") await checkMovie(session, plan, output);
  // A still has no use for sound, and a chunk is on its way to a film.
  if (session.hasSound && !SOUND_EXTENSIONS.includes(output.extension) && plan.frameCount > 1 && !asked.chunk) {
    session.warn(
      `${output.extension} has no sound, so the scene's is left out; ${SOUND_EXTENSIONS.join(", ")} keep it`,
    );
  }
  const first = output.fileOf(plan.firstFrame);
  if (await Deno.stat(first).then((info) => info.isDirectory, () => false)) {
    throw fileError("write", first, { code: "EISDIR" });
  }
  return { output, plan };
}

/** A scene's own `quality` and `audio` are no mistake: they wait for an output that has a use for them. */
export function refuseUnfit({ kind, extension }: Output, asked: RenderOptions): void {
  for (const [option, users] of [["quality", VIDEO_EXTENSIONS], ["audio", SOUND_EXTENSIONS]] as const) {
    if (asked[option] === undefined || users.includes(extension)) continue;
    throw new UsageError(`${option} is for ${users.join(", ")}; ${extension} has no use for it`);
  }
  if (asked.chunk !== undefined && kind !== "sequence") {
    throw new UsageError("a chunk is part of an image sequence; name the output like out/%04d.png");
  }
}

export function summaryOf(
  { settings: { view: { width, height }, pattern }, frameCount: frames, fps }: Plan,
  output: Output,
  { files, skipped, repeated, workers, ...drawn }: Pick<
    RenderSummary,
    "files" | "skipped" | "repeated" | "workers" | "samples"
  >,
  began: number,
): RenderSummary {
  const samples = Math.max(drawn.samples, pattern.dx.length);
  const seconds = (performance.now() - began) / 1000;
  return { output: output.path, files, frames, skipped, repeated, width, height, fps, samples, workers, seconds };
}

function chunkOf(plan: Plan, chunk: readonly [number, number]): Plan {
  const [first, end] = chunkRange(plan.frameCount, chunk);
  return { ...plan, firstFrame: plan.firstFrame + first, frameCount: end - first };
}
