/** What decides how text is set: the types, checks and defaults that nodes and `measureText` share. */

import { between, type Checks, finite, listOf, oneOf, reject } from "../support/check.ts";
import { ShutterlineError } from "../support/errors.ts";
import { Face } from "./face.ts";

/** A number from 1 to 1000, or a name: `"regular"` and `"normal"` are 400, and `"bold"` is 700. */
export type FontWeight = number | "regular" | "normal" | "bold";

/** Which part of each line lies at x = 0. */
export type TextAlign = "left" | "center" | "right";

export interface TextSettings {
  text: string;
  size: number;
  font: readonly Face[];
  weight: number;
  align: TextAlign;
  maxWidth: number | null;
  lineHeight: number;
  letterSpacing: number;
}

export const DEFAULT_SETTINGS: Omit<TextSettings, "text"> = {
  size: 48,
  font: [],
  weight: 400,
  align: "left",
  maxWidth: null,
  lineHeight: 1.2,
  letterSpacing: 0,
};

/** Outlines take a few kilobytes a character. */
const MAX_TEXT_LENGTH = 100_000;

function text(value: unknown, name: string): string {
  if (typeof value === "number") return String(finite(value, name));
  if (typeof value !== "string") reject(name, value, "a string or a number");
  if (value.length <= MAX_TEXT_LENGTH) return value;
  const [length, most] = [value.length, MAX_TEXT_LENGTH].map((count) => count.toLocaleString("en-US"));
  throw new ShutterlineError(`${name} has ${length} characters; expected at most ${most}`);
}

function face(value: unknown, name: string): Face {
  return value instanceof Face ? value : reject(name, value, "a font from await loadFont(file)");
}

const faces = listOf(face);
const weightNumber = between(1, 1000);
const weightName = oneOf("regular", "normal", "bold");

function weight(value: unknown, name: string): number {
  if (typeof value !== "string" || /^\d/.test(value)) return weightNumber(value, name);
  return weightName(value, name) === "bold" ? 700 : 400;
}

export const SETTING_CHECKS: Checks<TextSettings> = {
  text,
  size: finite,
  font: (value, name) => Array.isArray(value) ? faces(value, name) : [face(value, name)],
  weight,
  align: oneOf("left", "center", "right"),
  maxWidth: (value, name) => value === null || value === Infinity ? null : finite(value, name),
  lineHeight: finite,
  letterSpacing: finite,
};
