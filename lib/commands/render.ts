import { ownScene } from "../render/own_scene.ts";
import { renderFiles } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import type { Command } from "./command.ts";
import { MESSAGE_FLAGS, optionsFrom, RENDER_FLAGS } from "./render_flags.ts";
import { Reporter } from "./reporter.ts";

export const SHOWCASE = new URL("../../scenes/showcase.ts", import.meta.url);

export const renderCommand: Command = {
  usage: "render [scene] [flags]",
  summary: "Render a scene script, or a .json, .svg or .obs file. With no scene, render the showcase.",
  maxOperands: 1,
  flags: { ...RENDER_FLAGS, Messages: MESSAGE_FLAGS },
  examples: [
    "render intro.ts -o intro.mp4",
    "render intro.ts --resume",
    "render card.ts --param title=Hello --audio theme.wav -o card.webm",
    "render intro.ts --time 1.5 --samples 256 -o poster.png",
    "render intro.ts --frames 0-59 --scale 0.5 --samples 16 -o draft/%04d.png",
    "render intro.ts --shutter 360 --shutter-phase -180 --filter gaussian",
  ],

  async run({ operands: [scene], flags, lists, signal }) {
    const options = optionsFrom({ flags, lists });
    // What is asked of the showcase may need frames in files of their own.
    const wantsFrames = options.chunk !== undefined || options.time !== undefined;
    if (scene === undefined && !wantsFrames) options.output ??= "out/showcase.apng";
    using reporter = new Reporter(flags);
    using showcase = scene === undefined ? ownScene(SHOWCASE) : undefined;
    using session = new Session(scene ?? showcase!.path, { ...options, ...reporter.listeners, signal });
    reporter.rendered(await renderFiles(session));
  },
};
