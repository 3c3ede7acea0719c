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
  frosted: 1.3,
  proof: 1.6,
  equalizer: 1.05,
  flag: 2,
};
const sceneFile = (name) => new URL(`../../scenes/${name}.ts`, import.meta.url);

await render(sceneFile("showcase"), { output: pictureFile("showcase.gif"), size: [800, 450], fps: 25, samples: 256 });
const stills = await Array.fromAsync(
  Object.entries(MOMENTS),
  async ([name, time]) => [`${name}.ts`, await renderFrame(sceneFile(name), { time, size: [320, 180] })],
);
await saveSheet("gallery.png", 3, stills);
const shots = await Array.fromAsync(
  [0.5, 2.9, 5.2, 9.2, 13.2, 15.1, 18.6, 21.7, 22.9, 25.2, 26.7, 30.2],
  async (time) => [`${time} s`, await renderFrame(sceneFile("film/film"), { time, size: [320, 180] })],
);
await saveSheet("film.png", 3, shots);
for (const script of ["./comparison.ts", "./sampling.ts", "./editor.ts", "./studio.ts"]) await import(script);
