import { FileSource } from "../render/source.ts";
import { countFrames } from "../scene/length.ts";
import { pathOf } from "../support/files.ts";
import { printWarning } from "../support/warnings.ts";
import type { Command } from "./command.ts";
import { SHOWCASE } from "./render.ts";

export const infoCommand: Command = {
  usage: "info [scene] [flags]",
  summary: "Print a scene's size, duration and node count.",
  maxOperands: 1,
  flags: { Messages: { json: { help: "print them as JSON" } } },
  examples: ["info intro.ts", "info intro.ts --json"],

  async run({ operands: [scene], flags, signal }) {
    const source = new FileSource(pathOf(scene ?? SHOWCASE), printWarning);
    signal.addEventListener("abort", () => source.close(signal.reason));
    try {
      const { width, height, fps, length } = await source.open(1), nodes = await source.countNodes();
      const frames = countFrames(length, fps), duration = length.fixed ? length.seconds : frames / fps;
      if (flags.has("json")) return console.log(JSON.stringify({ width, height, fps, duration, frames, nodes }));
      console.log(`size      ${width}x${height}`);
      console.log(`duration  ${+duration.toFixed(3)} s (${frames} ${frames === 1 ? "frame" : "frames"} at ${fps} fps)`);
      console.log(`nodes     ${nodes}`);
    } finally {
      source.close(undefined);
    }
  },
};
