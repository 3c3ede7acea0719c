import { createRequire } from "node:module";
import { join } from "@std/path";
import "@fontsource/inter/package.json" with { type: "json" };
import { createCanvas, GlobalFonts } from "../../packages/skia.ts";
import { HEIGHT, WIDTH } from "./parts.ts";

const inter = createRequire(import.meta.url).resolve("@fontsource/inter/package.json");
for (const weight of [400, 700]) {
  GlobalFonts.registerFromPath(join(inter, `../files/inter-latin-${weight}-normal.woff2`), `Inter${weight}`);
}

/** Gives a function from a frame's number to its pixels: one unblurred instant of the load, drawn by Skia. */
export function skiaFrames(load) {
  const canvas = createCanvas(WIDTH, HEIGHT);
  const context = canvas.getContext("2d");
  return (frame) => {
    load.draw(context, frame / 30, createCanvas);
    return canvas.data();
  };
}
