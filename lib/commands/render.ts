import { render } from "../render/render.ts";
import { displayPath } from "../support/files.ts";
import { printWarning } from "../support/warnings.ts";
import type { Command } from "./command.ts";
import { formatSeconds, ProgressDisplay } from "./progress.ts";
import { optionsFrom, RENDER_FLAGS } from "./render_flags.ts";

export const SHOWCASE = new URL("../../scenes/showcase.ts", import.meta.url);

export const renderCommand: Command = {
  usage: "render [scene] [flags]",
  summary: "Render a scene script, or a .json, .svg or .obs file, to frames. With no scene, render the showcase.",
  maxOperands: 1,
  flags: {
    ...RENDER_FLAGS,
    Messages: {
      quiet: { short: "q", help: "print only warnings and errors" },
      json: { help: "print a summary as JSON on standard output" },
    },
  },
  examples: [
    "render intro.ts",
    "render intro.ts --time 1.5 --samples 256 -o poster.png",
    "render intro.ts --frames 0-59 --scale 0.5 --samples 16 -o draft/%04d.png",
    "render intro.ts --shutter 360 --shutter-phase -180 --filter gaussian",
  ],

  async run({ operands: [scene], flags, signal }) {
    const display = flags.has("quiet") ? undefined : new ProgressDisplay();
    const summary = await render(scene ?? SHOWCASE, {
      ...optionsFrom(flags),
      signal,
      onProgress: (progress) => display?.update(progress),
      onWarning: (message) => (display?.clear(), printWarning(message)),
    }).finally(() => display?.clear());

    const { frames, width, height, samples, seconds, output, files } = summary;
    if (display) {
      const what = `${frames} ${frames === 1 ? "frame" : "frames"} (${width}×${height}, ${samples} samples)`;
      console.error(`Rendered ${what} in ${formatSeconds(seconds)}: ${displayPath(frames === 1 ? files[0] : output)}`);
    }
    if (flags.has("json")) console.log(JSON.stringify(summary));
  },
};
