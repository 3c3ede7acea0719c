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
  const { checked, kind, present } = infer(values);
  const curve = curveThrough(timing, checked, kind);
  return present ? (time) => present(curve(time)) : curve;
}

/** The same for a property that may hold anything. */
export const inferredKind: Kind<unknown> = (values) => {
  const { checked, kind, present = (value: unknown) => value } = infer(values);
  const embedding = kind?.(checked);
  return embedding && { vectors: embedding.vectors, decode: (vector) => present(embedding.decode(vector)) };
};

/** Some values, as the kind that they turn out to be takes them. */
interface Inferred<T = unknown> {
  readonly checked: readonly T[];
  readonly kind?: Kind<T>;
  /** Back to the form in which they were given. */
  readonly present?: (value: T) => unknown;
}

const mixed = <T>(inferred: Inferred<T>): Inferred => inferred as Inferred;

function infer(values: readonly unknown[]): Inferred {
  // An empty list goes with lists of points: it is an outline that is not there yet.
  const model = values.find((value) => sortOf(value) === "points") ?? values[0];
  const sort = sortOf(model);
  const other = values.find((value) => sortOf(value) !== sort && !(sort === "points" && same(value, [])));
  if (other !== undefined) throw new ShutterlineError(`cannot go from ${show(model)} to ${show(other)}`);

  const each = <T>(check: (value: unknown, name: string) => T): T[] => values.map((value) => check(value, "a value"));
  switch (sort) {
    case "number":
      return mixed({ checked: each(finite), kind: numberKind });
    case "numbers":
      return mixed({ checked: each(numbers), kind: listKind });
    case "points":
      return mixed({ checked: each(points), kind: polygonKind });
    case "triples":
      return mixed({ checked: each(listOf(tuple<Triple>(3, "[x, y, z]"))), kind: triplesKind });
    case "string":
      return asColors(values as string[]) ?? asPathData(values as string[]) ?? { checked: values };
    default:
      return { checked: values };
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

function asColors(texts: readonly string[]): Inferred | undefined {
  const colors = texts.map(tryParseColor);
  if (!colors.every((color) => color !== undefined)) return undefined;
  return mixed({ checked: colors, kind: colorKind, present: formatColor });
}

function asPathData(texts: readonly string[]): Inferred | undefined {
  const parses = texts.map(parsePathData);
  const paths = parses.map(({ path }) => path);
  if (parses.some(({ error }) => error !== undefined) || paths.every((path) => path.length === 0)) return undefined;
  const given = new Map(paths.map((path, i) => [path, texts[i]]));
  return mixed({ checked: paths, kind: pathKind, present: (path) => given.get(path) ?? formatPathData(path) });
}
