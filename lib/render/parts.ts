import type { Outline } from "../scene/film/outline.ts";
import { framesBefore } from "../scene/length.ts";
import { show, UsageError } from "../support/errors.ts";
import { suggestOrList } from "../support/suggest.ts";

/** The first and last of the film's frames in which a part is seen, its transitions included. */
export function framesOfPart({ parts }: Outline, wanted: string | number, fps: number): [number, number] {
  const named = parts.filter(({ name }) => name === wanted);
  const found = named.length > 0 ? named : parts.filter(({ number }) => number === String(wanted));
  if (found.length > 1) {
    const numbers = found.map(({ number }) => number).join(", ");
    throw new UsageError(`${found.length} parts are named ${show(wanted)}; give one of their numbers: ${numbers}`);
  }
  if (found.length === 0) {
    const advice = parts.length === 0
      ? "; the scene is not a sequence, and embeds no scene that has a name"
      : suggestOrList(String(wanted), parts.map(({ name, number }) => name ?? number));
    throw new UsageError(`there is no part ${show(wanted)}${advice}`);
  }
  const first = framesBefore(found[0].start, fps);
  return [first, Math.max(first, framesBefore(found[0].end, fps) - 1)];
}
