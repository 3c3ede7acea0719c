/** An equation is solved by moving its symbols. Each `rearrange` starts from the one before. */

import { chain, formula, rearrange, scene, type SceneNode, wait } from "shutterline";

const x = String.raw`{\color{#ffc145} x}`;
const [first, ...rest] = await Promise.all([
  `${x}^2 + 6${x} = 7`,
  `${x}^2 + 6${x} + 9 = 7 + 9`,
  `(${x} + 3)^2 = 16`,
  String.raw`${x} + 3 = \pm 4`,
  String.raw`${x} = -3 \pm 4`,
].map((tex) => formula(tex, { x: 640, y: 360, size: 110 })));

const steps: SceneNode[] = [];
for (const to of rest) steps.push(rearrange({ from: steps.at(-1) ?? first, to }) as SceneNode);

export default scene({
  width: 1280,
  height: 720,
  background: "#14352f",
  children: [steps.at(-1)],
  timeline: chain(wait(0.6), ...steps.flatMap((step) => [step.to({ progress: 1 }, { duration: 0.8 }), wait(0.7)])),
});
