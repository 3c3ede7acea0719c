/** The batch mode of CS248's `animgui`: the one place where frames count from 1. */

import { basename, dirname, extname, resolve } from "@std/path";
import { asUsage } from "../options/render_options.ts";
import { literalName, Output } from "../output/output.ts";
import { renderFiles } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import { wholeNumber } from "../support/check.ts";
import { show, UsageError } from "../support/errors.ts";
import { displayPath } from "../support/files.ts";
import { MAX_SAMPLES } from "../support/limits.ts";
import type { Command } from "./command.ts";
import { counted, formatSeconds } from "./progress.ts";
import { optionsFrom, RENDER_FLAGS } from "./render_flags.ts";
import { Reporter } from "./reporter.ts";

const OPERANDS = ["<start>", "<end>", "<in.obs>", "<label>"];
const USAGE = `animgui [-a<n>] [-m<n>] ${OPERANDS.join(" ")}`;

export const animguiCommand: Command = {
  usage: USAGE,
  summary: "Render an .obs file to <label>.<frame>.ppm and <label>.list, counting frames from 1.",
  maxOperands: OPERANDS.length,
  flags: {
    Sampling: {
      spatial: { short: "a", value: "N", help: "antialias with N offsets, on a grid if N is a square (1)" },
      temporal: { short: "m", value: "N", help: "blur motion with N instants, each at every offset (1)" },
    },
    Parallelism: { workers: RENDER_FLAGS.Parallelism.workers, shard: RENDER_FLAGS.Parallelism.shard },
    Messages: { quiet: { short: "q", help: "print only errors" } },
  },
  examples: ["animgui -a16 -m8 1 30 walk.obs out/walk", "animgui 12 12 walk.obs draft"],

  async run({ operands, flags, lists, signal }) {
    const [start, end, file, label] = operands;
    if (operands.length < OPERANDS.length) {
      throw new UsageError(`${OPERANDS[operands.length]} is missing; usage: shutterline ${USAGE}`);
    }
    const first = wholeArgument(start, "<start>", 1);
    const last = wholeArgument(end, "<end>", first);
    const spatial = wholeArgument(flags.get("spatial") ?? "1", "-a", 1, MAX_SAMPLES);
    const temporal = wholeArgument(flags.get("temporal") ?? "1", "-m", 1, MAX_SAMPLES);
    if (extname(file).toLowerCase() !== ".obs") {
      throw new UsageError(`${show(file)} is not an .obs file; use shutterline render for other scenes`);
    }

    const output = outputFor(label);
    using reporter = new Reporter(flags);
    using session = new Session(file, {
      ...optionsFrom({ flags, lists }),
      frames: [first - 1, last - 1],
      spatial,
      temporal,
      pattern: Number.isInteger(Math.sqrt(spatial)) ? "grid" : "stratified",
      signal,
      ...reporter.listeners,
    });
    const { frames, seconds } = await renderFiles(session, { output, recorded: false });
    reporter.say(`Rendered ${counted(frames, "frame")} in ${formatSeconds(seconds)}: ${displayPath(output.listPath)}`);
  },
};

function wholeArgument(text: string, name: string, least: number, most?: number): number {
  return asUsage(() => wholeNumber(least, most)(/^-?\d+$/.test(text) ? Number(text) : text, name));
}

function outputFor(label: string): Output {
  if (label === "" || label.endsWith("/")) {
    throw new UsageError(`<label> is ${show(label)}; expected the start of a file name, such as ${label}frame`);
  }
  const name: string = basename(label);
  return new Output(resolve(dirname(label), `${literalName(name)}.%d.ppm`), { listName: `${name}.list`, countFrom: 1 });
}
