import { defaultsOf } from "../options/params.ts";
import { ownScene } from "../render/own_scene.ts";
import { SceneHost } from "../render/scene_host.ts";
import { countFrames } from "../scene/length.ts";
import { printWarning } from "../support/warnings.ts";
import type { Command } from "./command.ts";
import { counted } from "./progress.ts";
import { SHOWCASE } from "./render.ts";
import { optionsFrom, PARAM_FLAG } from "./render_flags.ts";

export const infoCommand: Command = {
  usage: "info [scene] [flags]",
  summary: "Print a scene's size, duration, node count and parameters.",
  maxOperands: 1,
  flags: { Scene: { param: PARAM_FLAG }, Messages: { json: { help: "print them as JSON" } } },
  examples: ["info intro.ts", "info intro.ts --json"],

  async run({ operands: [scene], flags, lists, signal }) {
    const { params: given = {} } = optionsFrom({ flags, lists });
    using showcase = scene === undefined ? ownScene(SHOWCASE) : undefined;
    const host = new SceneHost(scene ?? showcase!.path, given, printWarning);
    signal.addEventListener("abort", () => host.close(signal.reason));
    try {
      const { width, height, fps, length } = await host.open(1);
      const nodes = await host.countNodes();
      const frames = countFrames(length, fps);
      const duration = length.fixed ? length.seconds : frames / fps;
      const parameters = await host.parameters();
      const params = defaultsOf(parameters);
      if (flags.has("json")) {
        return console.log(JSON.stringify({ width, height, fps, duration, frames, nodes, params }));
      }
      console.log(`size      ${width}x${height}`);
      console.log(`duration  ${+duration.toFixed(3)} s (${counted(frames, "frame")} at ${fps} fps)`);
      console.log(`nodes     ${nodes}`);
      parameters.forEach(({ name, type, value }, i) => {
        console.log(`${(i === 0 ? "params" : "").padEnd(10)}${name}: ${type} = ${JSON.stringify(value)}`);
      });
    } finally {
      host.close(undefined);
    }
  },
};
