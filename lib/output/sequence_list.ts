/** A sequence's list, and what earlier renders left among its frames. */

import { basename } from "@std/path";
import { framesOf } from "../frames/plan.ts";
import { displayPath, writeWhole } from "../support/files.ts";
import type { Output } from "./output.ts";
import type { WriteRequest } from "./write_request.ts";

/** Redoing a few frames of a long film must not take the fingerprints of all the others. */
const FRAMES_COMPARED = 24;
/** The most frames that a warning names one by one. */
const FRAMES_NAMED = 8;

type ListRequest = Omit<WriteRequest, "recorded">;

/** Lists the plan's frames with the scene's others that are in the folder, and warns of any that are stale. */
export async function listSequence(request: ListRequest): Promise<void> {
  const { session, plan, output, folder, stage } = request;
  const others = output.framesAmong(await folder.namesFound())
    .filter((frame) => frame < plan.firstFrame || frame >= plan.firstFrame + plan.frameCount);
  const kept = others.filter((frame) => frame < plan.frameLimit);
  const lines = [...kept, ...framesOf(plan)].sort((a, b) => a - b).map((frame) =>
    `${basename(output.fileOf(frame))}\n`
  );
  await writeWhole(output.listPath, new TextEncoder().encode(lines.join("")), stage);
  folder.finish([output.listPath]);

  const place = displayPath(output.folder);
  const beyond = others.slice(kept.length);
  if (beyond.length > 0) {
    session.warn(
      `${place} has ${staleFrames(beyond)} from an earlier render, past this one's end: ${namesOf(output, beyond)}; ` +
        `delete what is stale, or go by ${basename(output.listPath)}`,
    );
  }
  const compared = spreadOver(kept, FRAMES_COMPARED);
  const outdated = await outdatedAmong(request, compared);
  if (outdated.length > 0) {
    const count = `${compared.length < kept.length ? "at least " : ""}${staleFrames(outdated)}`;
    session.warn(
      `${place} has ${count} from an earlier render, with another scene or other options: ` +
        `${namesOf(output, outdated)}; render the whole sequence with --resume to renew what is stale`,
    );
  }
}

/** The frames that the record shows to differ from what would be drawn now. */
async function outdatedAmong({ session, plan, output, folder }: ListRequest, frames: number[]): Promise<number[]> {
  const outdated: number[] = [];
  const byNumber = { ...plan, time: undefined };
  try {
    for (const frame of frames) {
      const shown = await folder.record.fingerprintOf(output.fileOf(frame));
      if (shown === undefined) continue;
      for await (const wanted of session.fingerprints(byNumber, [frame])) if (wanted !== shown) outdated.push(frame);
    }
  } catch {
    // A scene may fail at a time that was not asked for, and that is no fault of this render.
    session.options.signal?.throwIfAborted();
  }
  return outdated;
}

function spreadOver(frames: number[], most: number): number[] {
  if (frames.length <= most) return frames;
  return Array.from({ length: most }, (_, i) => frames[Math.round(i * (frames.length - 1) / (most - 1))]);
}

function staleFrames({ length }: readonly number[]): string {
  return `${length} stale frame${length === 1 ? "" : "s"}`;
}

/** A few frames are each named. More are given as runs, such as "0004.png to 0099.png". */
function namesOf(output: Output, frames: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const frame of frames) {
    const run = runs.at(-1);
    if (frames.length > FRAMES_NAMED && run?.[1] === frame - 1) run[1] = frame;
    else runs.push([frame, frame]);
  }
  const texts = runs.map((run) => [...new Set(run)].map((frame) => basename(output.fileOf(frame))).join(" to "));
  if (texts.length > FRAMES_NAMED) texts.splice(FRAMES_NAMED - 1, texts.length - FRAMES_NAMED, "...");
  return texts.join(", ");
}
