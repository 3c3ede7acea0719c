/** `samples: "auto"`: each frame gets as many as keep the steps of its fastest blur under a pixel. */

import { SAMPLES_PER_PASS } from "../support/bits.ts";
import type { Plan, Shot } from "../render/plan.ts";
import type { Started } from "../render/source.ts";

/** The first is enough to antialias, and costs little more than fewer. The last is the cap. */
const COUNTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32].map((passes) => passes * SAMPLES_PER_PASS);

/** The plan's own shot has one pass, which spans the exposure. */
export async function shotAt(
  { shot, shotWith, automatic }: Plan,
  time: number,
  { evaluator, scene }: Pick<Started, "evaluator" | "scene">,
): Promise<Shot> {
  if (!automatic) return shot;
  const needed = SAMPLES_PER_PASS * await evaluator.run("longestStep", { scene, shot, time });
  return shotWith(COUNTS.find((count) => count > needed) ?? COUNTS.at(-1)!);
}
