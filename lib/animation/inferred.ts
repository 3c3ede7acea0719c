/** Keyframes called on their own have no property to say what their values are, so the values must show it. */

import { formatColor, tryParseColor } from "../color/css.ts";
import type { Point } from "../geometry/matrix.ts";
import { finite, listOf, tuple } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { curveThrough, type Timing } from "./curve.ts";
import { colorKind, listKind, numberKind, pointsKind } from "./kinds.ts";

const numbers = listOf(finite), points = listOf(tuple<Point>(2, "[x, y]"));

export function inferredCurve(timing: Timing, values: readonly unknown[]): (time: number) => unknown {
  const other = values.find((value) => sortOf(value) !== sortOf(values[0]));
  if (other !== undefined) throw new ShutterlineError(`cannot go from ${show(values[0])} to ${show(other)}`);

  const each = <T>(check: (value: unknown, name: string) => T): T[] => values.map((value) => check(value, "a value"));
  switch (sortOf(values[0])) {
    case "number":
      return curveThrough(timing, each(finite), numberKind);
    case "numbers":
      return curveThrough(timing, each(numbers), listKind);
    case "points":
      return curveThrough(timing, each(points), pointsKind);
    case "string":
      return stringCurve(timing, values as string[]);
    default:
      return curveThrough(timing, values);
  }
}

function sortOf(value: unknown): string {
  if (!Array.isArray(value)) return typeof value;
  return typeof value[0] === "number" ? "numbers" : Array.isArray(value[0]) ? "points" : "list";
}

function stringCurve(timing: Timing, texts: readonly string[]): (time: number) => string {
  const colors = texts.map(tryParseColor);
  if (!colors.every((color) => color !== undefined)) return curveThrough(timing, texts);
  const curve = curveThrough(timing, colors, colorKind);
  return (time) => formatColor(curve(time));
}
