/** Keyframes called on their own have no property to say what their values are, so the values must show it. */

import { formatColor, tryParseColor } from "../color/css.ts";
import type { Point } from "../geometry/matrix.ts";
import type { Triple } from "../geometry/mesh_geometry.ts";
import { formatPathData, parsePathData } from "../geometry/path_data.ts";
import { finite, listOf, tuple } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { same } from "../support/same.ts";
import { colorKind } from "./color_kind.ts";
import { curveThrough, type Timing } from "./curve.ts";
import { type Kind, listKind, numberKind } from "./kinds.ts";
import { pathKind, polygonKind } from "./morph/kinds.ts";

const numbers = listOf(finite);
const points = listOf(tuple<Point>(2, "[x, y]"));

export function inferredCurve(timing: Timing, values: readonly unknown[]): (time: number) => unknown {
  // An empty list goes with lists of points: it is an outline that is not there yet.
  const model = values.find((value) => sortOf(value) === "points") ?? values[0];
  const sort = sortOf(model);
  const other = values.find((value) => sortOf(value) !== sort && !(sort === "points" && same(value, [])));
  if (other !== undefined) throw new ShutterlineError(`cannot go from ${show(model)} to ${show(other)}`);

  const each = <T>(check: (value: unknown, name: string) => T): T[] => values.map((value) => check(value, "a value"));
  switch (sort) {
    case "number":
      return curveThrough(timing, each(finite), numberKind);
    case "numbers":
      return curveThrough(timing, each(numbers), listKind);
    case "points":
      return curveThrough(timing, each(points), polygonKind);
    case "triples":
      return curveThrough(timing, each(listOf(tuple<Triple>(3, "[x, y, z]"))), triplesKind);
    case "string":
      return stringCurve(timing, values as string[]);
    default:
      return curveThrough(timing, values);
  }
}

function sortOf(value: unknown): string {
  if (!Array.isArray(value)) return typeof value;
  if (Array.isArray(value[0])) return value[0].length === 3 ? "triples" : "points";
  return typeof value[0] === "number" ? "numbers" : "list";
}

/** The vertices of a mesh, one by one. */
const triplesKind: Kind<Triple[]> = (lists) => {
  const other = lists.find((list) => list.length !== lists[0].length);
  if (other) throw new ShutterlineError(`cannot go from ${lists[0].length} vertices to ${other.length}`);
  return {
    vectors: lists.map((list) => list.flat()),
    decode: (vector) => lists[0].map((_, i) => [vector[3 * i], vector[3 * i + 1], vector[3 * i + 2]]),
  };
};

function stringCurve(timing: Timing, texts: readonly string[]): (time: number) => string {
  const colors = texts.map(tryParseColor);
  if (!colors.every((color) => color !== undefined)) return pathDataCurve(timing, texts) ?? curveThrough(timing, texts);
  const curve = curveThrough(timing, colors, colorKind);
  return (time) => formatColor(curve(time));
}

function pathDataCurve(timing: Timing, texts: readonly string[]): ((time: number) => string) | undefined {
  const parses = texts.map(parsePathData);
  const paths = parses.map(({ path }) => path);
  if (parses.some(({ error }) => error !== undefined) || paths.every((path) => path.length === 0)) return undefined;
  const curve = curveThrough(timing, paths, pathKind);
  const given = new Map(paths.map((path, i) => [path, texts[i]]));
  return (time) => {
    const path = curve(time);
    return given.get(path) ?? formatPathData(path);
  };
}
