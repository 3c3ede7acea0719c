/** What decides how text is set: the types, checks and defaults that nodes and `measureText` share. */

import type { Point } from "../geometry/matrix.ts";
import { between, boolean, type Checks, finite, listOf, oneOf, plainObject, reject, tuple } from "../support/check.ts";
import { Face } from "./face.ts";

/** A number from 1 to 1000, or a name: `"regular"` and `"normal"` are 400, and `"bold"` is 700. */
export type FontWeight = number | "regular" | "normal" | "bold";

/** Which part of each line lies at x = 0. */
export type TextAlign = "left" | "center" | "right";

/** Which part of a block of text lies at y = 0. The baseline is the first line's. */
export type VerticalAlign = "baseline" | "top" | "middle" | "bottom";

/** The direction of each paragraph. `"auto"` takes it from the first letter. */
export type TextDirection = "auto" | "ltr" | "rtl";

/** What may differ from one character to the next. */
export interface TextStyle {
  size: number;
  font: readonly Face[];
  weight: number;
  italic: boolean;
  letterSpacing: number;
  underline: boolean;
  features: readonly string[];
  axes: Readonly<Record<string, number>>;
}

export interface TextSettings extends TextStyle {
  align: TextAlign;
  verticalAlign: VerticalAlign;
  direction: TextDirection;
  maxWidth: number | null;
  fit: Point | null;
  lineHeight: number;
}

/** Some characters, and how their style differs from that of the whole. */
export interface Piece {
  readonly text: string;
  readonly style: Partial<TextStyle>;
}

export const DEFAULT_SETTINGS: TextSettings = {
  size: 48,
  font: [],
  weight: 400,
  italic: false,
  letterSpacing: 0,
  underline: false,
  features: [],
  axes: {},
  align: "left",
  verticalAlign: "baseline",
  direction: "auto",
  maxWidth: null,
  fit: null,
  lineHeight: 1.2,
};

function face(value: unknown, name: string): Face {
  return value instanceof Face ? value : reject(name, value, "a font from await loadFont(file)");
}

const faces = listOf(face);
const weightNumber = between(1, 1000);
const weightName = oneOf("regular", "normal", "bold");
const box = tuple<Point>(2, "[width, height]");

function weight(value: unknown, name: string): number {
  if (typeof value !== "string" || /^\d/.test(value)) return weightNumber(value, name);
  return weightName(value, name) === "bold" ? 700 : 400;
}

function feature(value: unknown, name: string): string {
  const isTag = typeof value === "string" && /^([-+]?\w{4}|\w{4}=\d+)$/.test(value);
  return isTag ? value : reject(name, value, 'a tag of four letters, as in "tnum", "-liga" or "salt=2"');
}

function axes(value: unknown, name: string): Record<string, number> {
  return Object.fromEntries(
    Object.entries(plainObject(value, name)).filter(([, setting]) => setting !== undefined).map(([tag, setting]) => {
      if (!/^\w{4}$/.test(tag)) reject(`a key of ${name}`, tag, 'a tag of four letters, such as "wdth"');
      return [tag, finite(setting, `${name}.${tag}`)];
    }),
  );
}

export const SETTING_CHECKS: Checks<TextSettings> = {
  size: finite,
  font: (value, name) => Array.isArray(value) ? faces(value, name) : [face(value, name)],
  weight,
  italic: boolean,
  letterSpacing: finite,
  underline: boolean,
  features: listOf(feature),
  axes,
  align: oneOf("left", "center", "right"),
  verticalAlign: oneOf("baseline", "top", "middle", "bottom"),
  direction: oneOf("auto", "ltr", "rtl"),
  maxWidth: (value, name) => value === null || value === Infinity ? null : finite(value, name),
  fit: (value, name) => value === null ? null : box(value, name),
  lineHeight: finite,
};
