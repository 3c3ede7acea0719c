/** Writes a file for each frame. */

import { basename } from "@std/path";
import type { ImageFormat } from "../codecs/images/encoders.ts";
import { framesOf, type Plan } from "../frames/plan.ts";
import { writeWhole } from "../support/files.ts";
import { inOrder } from "../support/in_order.ts";
import type { Output } from "./output.ts";
import { digestOf } from "./resume_record.ts";
import type { UndrawnFrames, WriteRequest } from "./write_request.ts";

const FILES_READ_AT_ONCE = 8;

export async function writeImages(request: WriteRequest): Promise<UndrawnFrames> {
  const { session, plan, output, folder, recorded } = request;
  const format = output.extension as ImageFormat;
  const only = session.options.resume ? await outdatedFrames(request) : undefined;
  const frames = session.frames(plan, {
    only,
    fingerprinted: recorded,
    finish: async (image, runner) => {
      const bytes = await runner.run("encode", { format, image });
      return { bytes, digest: recorded ? await digestOf(bytes) : "" };
    },
  });
  let repeated = 0;
  for await (const { number, finished: { bytes, digest }, fingerprint, repeats } of frames) {
    const path = output.fileOf(number);
    await writeWhole(path, bytes);
    if (recorded) await folder.record.add(path, await fingerprint.full(), digest);
    if (repeats) repeated++;
  }
  return { skipped: only ? plan.frameCount - only.length : 0, repeated };
}

async function outdatedFrames({ session, plan, output, folder }: WriteRequest): Promise<number[]> {
  const frames = [...framesOf(plan)];
  const shown = await Array.fromAsync(
    inOrder(frames, FILES_READ_AT_ONCE, (frame) => folder.record.fingerprintOf(output.fileOf(frame))),
  );
  const whole = frames.filter((_, i) => shown[i] !== undefined);
  const wanted = await Array.fromAsync(session.fingerprints(plan, whole));
  const current = new Set(whole.filter((frame, i) => wanted[i] === shown[frame - plan.firstFrame]));
  return frames.filter((frame) => !current.has(frame));
}

export async function writeList(output: Output, plan: Plan): Promise<void> {
  const lines = output.filesOf(plan).map((path) => `${basename(path)}\n`);
  await writeWhole(output.listPath, new TextEncoder().encode(lines.join("")));
}
