/** One load against a loop over Skia, at equal samples and at equal error. */

import { renderFrame, renderFrames } from "shutterline";
import { LOADS } from "./loads.ts";
import { interleaved, printRow, rmsDifference } from "./measure.ts";
import { skiaRenderer } from "./skia.ts";

const SAMPLES = 64;
const CONVERGED = 2048;
const WARM_UPS = 2;

const [name] = Deno.args;
const { scene, twin } = await LOADS[name]();
const skia = skiaRenderer(scene.width, scene.height, twin);
const options = { samples: SAMPLES, averaging: "srgb" };

const truth = await renderFrame(scene, { ...options, samples: CONVERGED });
const ourError = rmsDifference(await renderFrame(scene, options), truth);
const errorAt = (count) => rmsDifference(skia(0, count), truth);
const floor = errorAt(SAMPLES);
let enough;
if (floor <= ourError) { for (enough = 1; errorAt(enough) > ourError; enough++); }

const frames = renderFrames(scene, { ...options, frames: [0, 99], workers: 1 });
const counts = enough ? [SAMPLES, enough] : [SAMPLES];
const [ours, equalSamples, equalError] = await interleaved(
  [() => frames.next(), ...counts.map((count) => (frame) => skia(frame, frame < WARM_UPS ? 2 : count))],
  { warmUps: WARM_UPS },
);
await frames.return();

const atEqualError = enough ? [enough, (equalError / ours).toFixed(1)] : ["never", `floor ${floor.toFixed(2)}`];
printRow(
  name,
  ours.toFixed(0),
  equalSamples.toFixed(0),
  (equalSamples / ours).toFixed(1),
  ourError.toFixed(2),
  ...atEqualError,
);
