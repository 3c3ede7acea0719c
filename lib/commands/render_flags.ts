/** The flags that stand for render options. */

import { numberIn } from "../options/params.ts";
import { asUsage, OPTION_CHECKS, type RenderOptions } from "../options/render_options.ts";
import { reject } from "../support/check.ts";
import { UsageError } from "../support/errors.ts";
import type { Command, Flag, Invocation } from "./command.ts";

export const PARAM_FLAG: Flag = {
  value: "KEY=VALUE",
  repeats: true,
  help: "set one of the scene's params; repeatable",
};

export const MESSAGE_FLAGS: Record<string, Flag> = {
  quiet: { short: "q", help: "print only warnings and errors" },
  json: { help: "print a summary as JSON on standard output" },
};

export const RENDER_FLAGS: Command["flags"] = {
  Scene: { param: PARAM_FLAG },
  Output: {
    output: { short: "o", value: "FILE", help: ".mp4 .webm .mov .gif .apng .wav; .png .ppm, with %04d for a sequence" },
    frames: { value: "A-B|N", help: "an inclusive range or one frame, counted from 0 (all)" },
    time: { value: "SECONDS", help: "one frame, whose shutter opens at this time" },
    part: { value: "NAME", help: "the frames of one part of a film, by name or number" },
    scale: { value: "K", help: "redraw K times as large" },
    size: { value: "WxH", help: "redraw fitted and centred in this size" },
    fps: { value: "RATE", help: "redraw at another frame rate, such as 60 or 30000/1001" },
    quality: { value: "1-100", help: "of a video (75)" },
    audio: { value: "FILE", repeats: true, help: "add a sound from the scene's time 0; repeatable" },
    font: { value: "FILE", repeats: true, help: "a font for the text of an SVG file; repeatable" },
    resume: { help: "keep files that are whole and would come out the same" },
  },
  Sampling: {
    "samples": {
      value: "N|auto",
      help: "samples a frame, over pixel and exposure; auto chooses by frame (64, more at fast edges)",
    },
    "spatial": { value: "S", help: "instead: S offsets, each at every instant" },
    "temporal": { value: "T", help: "instead: T instants, each at every offset" },
    "pattern": { value: "stratified|grid", help: "how offsets are placed (stratified)" },
    "filter": { value: "box|tent|gaussian", help: "the pixel filter (box)" },
    "averaging": { value: "linear|srgb", help: "average light, or stored values (linear)" },
    "dither": { help: "hide the bands of gradients and blurs (on for video)" },
    "no-dither": { help: "leave them, in a video too" },
    "antialias": { value: "accumulate|area", help: "average point samples, or measure exact areas (accumulate)" },
    "sample-at": { value: "center|corner", help: "corner samples pixel (i, j) at (i, j) (center)" },
    "engine": { value: "fast|reference", help: "the rasteriser (fast)" },
  },
  Exposure: {
    "shutter": { value: "DEGREES", help: "360 is a whole frame, 0 turns motion blur off (180)" },
    "shutter-phase": { value: "DEGREES", help: "shift the opening; -90 centres a 180° shutter (0)" },
    "shutter-shape": { value: "box|triangle", help: "how instants are weighted (box)" },
  },
  Parallelism: {
    workers: { value: "N", help: "threads that draw (all cores)" },
    shard: { value: "auto|samples|frames", help: "share each frame's samples, or take whole frames (auto)" },
    chunk: { value: "I/N", help: "do only part I of N, counted from 1; for cluster schedulers" },
  },
};

/** Flags that are not render options are left out. */
export function optionsFrom({ flags, lists }: Pick<Invocation, "flags" | "lists">): RenderOptions {
  const options: Record<string, unknown> = {};
  const params = lists.get("param") ?? [];
  for (const [name, text] of flags) {
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()) as keyof RenderOptions;
    if (key in OPTION_CHECKS) options[key] = asUsage(() => OPTION_CHECKS[key](valueOf(key, text), `--${name}`));
  }
  if (flags.has("no-dither")) {
    if (options.dither) throw new UsageError("give --dither or --no-dither, not both");
    options.dither = false;
  }
  const audio = lists.get("audio") ?? [];
  if (audio.length > 0) options.audio = audio.length === 1 ? audio[0] : audio;
  if (lists.get("font")?.length) options.fonts = lists.get("font");
  if (params.length > 0) options.params = asUsage(() => Object.fromEntries(params.map(keyAndValue)));
  return options;
}

function keyAndValue(text: string): string[] {
  return /^([^=]+)=(.*)$/s.exec(text)?.slice(1) ?? reject("--param", text, "KEY=VALUE");
}

function valueOf(key: keyof RenderOptions, text: string): unknown {
  if (key === "output" || key === "part") return text;
  if (key === "resume" || key === "dither") return true;
  if (key === "frames") {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ??
      reject("--frames", text, "N or A-B, such as 0-59");
    return [Number(first), Number(last)];
  }
  const ratio = key === "fps" && /^(\d+)\/(\d+)$/.exec(text);
  if (ratio) return Number(ratio[1]) / Number(ratio[2]);
  return numberIn(text) ?? text;
}
