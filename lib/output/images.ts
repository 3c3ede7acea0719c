/** Writes a file for each frame. */

import type { ImageFormat } from "../codecs/images/encoders.ts";
import { framesOf } from "../frames/plan.ts";
import { replaceWhole, writeWhole } from "../support/files.ts";
import { inOrder } from "../support/in_order.ts";
import { CheckMeter } from "./check_meter.ts";
import { digestOf } from "./resume_record.ts";
import type { UndrawnFrames, WriteRequest } from "./write_request.ts";

const FILES_READ_AT_ONCE = 8;

export async function writeImages(request: WriteRequest): Promise<UndrawnFrames> {
  const { session, plan, output, folder, recorded, stage } = request;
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
    // A still may be all that a long render has to show, so it is kept if it cannot take its name.
    if (output.kind === "image") await replaceWhole(path, (temporary) => Deno.writeFile(temporary, bytes), stage);
    else await writeWhole(path, bytes, stage);
    if (recorded) await folder.record.add(path, await fingerprint.full(), digest);
    if (repeats) repeated++;
  }
  return { skipped: only ? plan.frameCount - only.length : 0, repeated };
}

async function outdatedFrames({ session, plan, output, folder }: WriteRequest): Promise<number[]> {
  using meter = new CheckMeter(session.options, plan.frameCount);
  const { drawing } = await session.start(plan);
  const verdicts = inOrder(framesOf(plan), Math.max(FILES_READ_AT_ONCE, 2 * drawing.size), async (frame) => {
    const shown = await folder.record.fingerprintOf(output.fileOf(frame));
    const [wanted] = await Array.fromAsync(session.fingerprints(plan, shown === undefined ? [] : [frame]));
    return { frame, isCurrent: shown !== undefined && shown === wanted };
  });
  const outdated: number[] = [];
  for await (const { frame, isCurrent } of verdicts) {
    meter.count();
    if (!isCurrent) outdated.push(frame);
  }
  return outdated;
}
