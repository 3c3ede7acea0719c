/** `samples: "auto"`: each frame gets as many as keep the steps of its fastest blur under a pixel. */

import { SAMPLES_PER_PASS } from "../support/bits.ts";
import type { SceneRunners } from "./jobs.ts";
import type { FrameSettings, Plan } from "./plan.ts";

/** The first is enough to antialias, and costs little more than fewer. The last is the cap. */
const COUNTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32].map((passes) => passes * SAMPLES_PER_PASS);

/** The plan's own settings have one pass, which spans the exposure. */
export async function settingsAt(
  { settings, settingsWith, automatic }: Plan,
  time: number,
  { evaluating, scene }: Pick<SceneRunners, "evaluating" | "scene">,
): Promise<FrameSettings> {
  if (!automatic) return settings;
  const needed = SAMPLES_PER_PASS * await evaluating.run("longestStep", { scene, settings, time });
  return settingsWith(COUNTS.find((count) => count > needed) ?? COUNTS.at(-1)!);
}
