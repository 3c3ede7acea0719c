/** `deno task pictures` makes everything in docs/pictures. */

import { render, renderFrame } from "shutterline";
import { pictureFile, saveSheet } from "./sheet.ts";

const MOMENTS = {
  showcase: 1.07,
  kinetic_type: 1.5,
  logo: 4.9,
  flow_field: 1,
  walk: 0,
  tiling: 2.2,
  chart: 2.5,
  depth_of_field: 0.3,
};
const sceneFile = (name) => new URL(`../../scenes/${name}.ts`, import.meta.url);

await render(sceneFile("showcase"), { output: pictureFile("showcase.gif"), size: [800, 450], fps: 25, samples: 256 });
const stills = await Array.fromAsync(
  Object.entries(MOMENTS),
  async ([name, time]) => [`${name}.ts`, await renderFrame(sceneFile(name), { time, size: [432, 243] })],
);
await saveSheet("gallery.png", 2, stills);
for (const script of ["./comparison.ts", "./sampling.ts", "./studio.ts"]) await import(script);
