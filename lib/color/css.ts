/** CSS colour syntax, read through culori. */

import * as culori from "culori/fn";
import { string } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Color } from "./color.ts";

type Parsed = { r?: number; g?: number; b?: number; alpha?: number } | undefined;

const toRgb: (color: unknown) => Parsed = culori.useMode(culori.modeRgb);
for (const space of ["Hsl", "Hwb", "Lab", "Lch", "Oklab", "Oklch", "Lrgb", "P3", "Rec2020", "A98", "Prophoto"]) {
  culori.useMode(culori[`mode${space}`]);
}
culori.useMode(culori.modeXyz50);
culori.useMode(culori.modeXyz65);

/** A property function returns the same few strings at every sample. */
const recent = new Map<string, Color>();
const MAX_RECENT = 1 << 16;

/** The colour that `text` names, clipped to sRGB and rounded to 8 bits as a browser does; undefined if it is none. */
export function tryParseColor(text: string): Color | undefined {
  const known = recent.get(text);
  if (known) return known;
  const rgb = parseOrUndefined(text.trim().toLowerCase());
  if (rgb === undefined) return undefined;
  const color = { r: toLevel(rgb.r), g: toLevel(rgb.g), b: toLevel(rgb.b), a: clamp(rgb.alpha ?? 1, 0, 1) };
  if (Number.isNaN(color.r + color.g + color.b + color.a)) return undefined;
  if (recent.size >= MAX_RECENT) recent.clear();
  recent.set(text, color);
  return color;
}

function parseOrUndefined(text: string): Parsed {
  // culori also takes bare hex digits, which CSS does not: "bad" and "face" are mistakes.
  if (/^[0-9a-f]+$/.test(text) || text in Object.prototype) return undefined;
  try {
    return toRgb(culori.parse(text));
  } catch {
    return undefined;
  }
}

function toLevel(value = 0): number {
  return Math.round(clamp(value, 0, 1) * 255) / 255;
}

export function parseColor(value: unknown, name: string): Color {
  const text = string(value, name);
  const color = tryParseColor(text);
  if (color) return color;
  const hint = didYouMean(text, [...Object.keys(culori.colorsNamed), "transparent"]);
  throw new ShutterlineError(`${name}: unknown colour ${show(text)}${hint}`);
}

export function formatColor({ r, g, b, a }: Color): string {
  const levels = [r, g, b].map((value) => Math.round(value * 255)).join(" ");
  return a === 1 ? `rgb(${levels})` : `rgb(${levels} / ${+a.toFixed(6)})`;
}
