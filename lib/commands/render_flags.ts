/** The flags that stand for render options. */

import { asUsage, DEFAULTS_CHECKS, type RenderDefaults } from "../options/render_options.ts";
import { reject } from "../support/check.ts";
import type { Command } from "./command.ts";

export const RENDER_FLAGS: Command["flags"] = {
  Output: {
    output: { short: "o", value: "FILE", help: ".png or .ppm; %04d or %d makes a sequence (out/<scene>/%04d.png)" },
    frames: { value: "A-B|N", help: "an inclusive range or one frame, counted from 0 (all)" },
    time: { value: "SECONDS", help: "one frame, whose shutter opens at this time" },
    scale: { value: "K", help: "redraw K times as large" },
    size: { value: "WxH", help: "redraw fitted and centred in this size" },
    fps: { value: "RATE", help: "redraw at another frame rate, such as 60 or 30000/1001" },
  },
  Sampling: {
    "samples": { value: "N", help: "samples a frame, spread over pixel and exposure together (64)" },
    "spatial": { value: "S", help: "instead: S offsets, each at every instant" },
    "temporal": { value: "T", help: "instead: T instants, each at every offset" },
    "pattern": { value: "stratified|grid", help: "how offsets are placed (stratified)" },
    "filter": { value: "box|tent|gaussian", help: "the pixel filter (box)" },
    "averaging": { value: "linear|srgb", help: "average light, or stored values (linear)" },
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
  },
};

/** Flags that are not render options are left out. */
export function optionsFrom(flags: ReadonlyMap<string, string>): RenderDefaults {
  const options: Record<string, unknown> = {};
  for (const [name, text] of flags) {
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()) as keyof RenderDefaults;
    if (key in DEFAULTS_CHECKS) options[key] = asUsage(() => DEFAULTS_CHECKS[key](valueOf(key, text), `--${name}`));
  }
  return options;
}

function valueOf(key: keyof RenderDefaults, text: string): unknown {
  if (key === "output") return text;
  if (key === "frames") {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ??
      reject("--frames", text, "N or A-B, such as 0-59");
    return [Number(first), Number(last)];
  }
  const ratio = key === "fps" && /^(\d+)\/(\d+)$/.exec(text);
  if (ratio) return Number(ratio[1]) / Number(ratio[2]);
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}
