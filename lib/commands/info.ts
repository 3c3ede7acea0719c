import { defaultsOf } from "../options/params.ts";
import { ownScene } from "../render/own_scene.ts";
import { SceneHost } from "../render/scene_host.ts";
import { countFrames } from "../scene/length.ts";
import { printWarning } from "../support/warnings.ts";
import type { Command } from "./command.ts";
import { counted } from "./progress.ts";
import { SHOWCASE } from "./render.ts";
import { optionsFrom, PARAM_FLAG } from "./render_flags.ts";

const shown = (seconds: number): number => +seconds.toFixed(3);

/** A name may hold line breaks, or codes that a terminal would obey. */
const printable = (text: string): string => /\p{Cc}/u.test(text) ? JSON.stringify(text) : text;

function printList(heading: string, lines: readonly string[]): void {
  lines.forEach((line, i) => console.log("%s", (i === 0 ? heading : "").padEnd(10) + line));
}

function printColumns(heading: string, rows: readonly (readonly string[])[]): void {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  printList(heading, rows.map((row) => row.map((cell, i) => printable(cell).padEnd(widths[i])).join("  ").trimEnd()));
}

export const infoCommand: Command = {
  usage: "info [scene] [flags]",
  summary: "Print a scene's size, duration, node count, parameters, parts and markers.",
  maxOperands: 1,
  flags: { Scene: { param: PARAM_FLAG }, Messages: { json: { help: "print them as JSON" } } },
  examples: ["info intro.ts", "info intro.ts --json"],

  async run({ operands: [scene], flags, lists, signal }) {
    const { params: given = {} } = optionsFrom({ flags, lists });
    using showcase = scene === undefined ? ownScene(SHOWCASE) : undefined;
    const host = new SceneHost(scene ?? showcase!.path, { params: given }, printWarning);
    signal.addEventListener("abort", () => host.close(signal.reason));
    try {
      const { name, width, height, fps, length, outline: { parts, markers }, hasSound } = await host.open(1);
      const nodes = await host.countNodes();
      const frames = countFrames(length, fps);
      const duration = length.fixed ? length.seconds : frames / fps;
      const parameters = await host.parameters();
      const params = defaultsOf(parameters);
      if (flags.has("json")) {
        const film = {
          ...parts.length > 0 && { parts },
          ...markers.length > 0 && { markers },
          ...hasSound && { sound: true },
        };
        return console.log(JSON.stringify({ name, width, height, fps, duration, frames, nodes, params, ...film }));
      }
      if (name !== undefined) printList("name", [printable(name)]);
      console.log(`size      ${width}x${height}`);
      console.log(`duration  ${shown(duration)} s (${counted(frames, "frame")} at ${fps} fps)`);
      console.log(`nodes     ${nodes}`);
      if (hasSound) console.log("sound     yes");
      printList("params", parameters.map(({ name, type, value }) => `${name}: ${type} = ${JSON.stringify(value)}`));
      printColumns(
        "parts",
        parts.map(({ number, name = "", start, end }) => [number, `${shown(start)}-${shown(end)} s`, name]),
      );
      printColumns("markers", markers.map(({ name, time }) => [`${shown(time)} s`, name]));
    } finally {
      host.close(undefined);
    }
  },
};
