/** The `filter` property: a list of CSS filter functions. */

import type { Kind } from "../../animation/kinds.ts";
import { type Color, TRANSPARENT } from "../../color/color.ts";
import { formatColor, parseColor } from "../../color/css.ts";
import { fromOklabVector, toOklabVector } from "../../color/oklab.ts";
import type { FilterGraph } from "../../raster/list/filter_graph.ts";
import { reject } from "../../support/check.ts";
import { show, ShutterlineError } from "../../support/errors.ts";
import { RecentCache } from "../../support/recent.ts";
import { suggestOrList } from "../../support/suggest.ts";
import type { Property } from "../property.ts";

/** For each function: what it takes, its value when it has no argument, and the value that changes nothing. */
const FUNCTIONS = {
  blur: ["length", 0, 0],
  brightness: ["amount", 1, 1],
  contrast: ["amount", 1, 1],
  "drop-shadow": ["length", 0, 0],
  grayscale: ["share", 1, 0],
  "hue-rotate": ["angle", 0, 0],
  invert: ["share", 1, 0],
  opacity: ["share", 1, 1],
  saturate: ["amount", 1, 1],
  sepia: ["share", 1, 0],
} as const;

export type FilterName = keyof typeof FUNCTIONS;

export interface FilterFunction {
  readonly name: FilterName | "url";
  /** One number; for a shadow, x, y and σ. */
  readonly values: readonly number[];
  readonly color?: Color;
  /** Of `url`, which only an SVG document has. */
  readonly graph?: FilterGraph;
}

export type FilterList = readonly FilterFunction[];

/** A list that `filter` takes as it is, for the SVG reader. */
export class ParsedFilter {
  constructor(readonly list: FilterList) {}
}

/** What a function needs from round it. */
export interface FilterContext {
  /** In pixels, or nothing if the unit is not known. */
  length(value: number, unit: string): number | undefined;
  readonly color: Color;
}

export const NO_FILTER: FilterList = [];
export const MAX_FILTER_FUNCTIONS = 32;

const IN_A_SCRIPT: FilterContext = {
  length: (value, unit) => unit === "" || unit === "px" ? value : undefined,
  color: { r: 0, g: 0, b: 0, a: 1 },
};
const DEGREES: Record<string, number | undefined> = { "": 1, deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };
const DIMENSION = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(%|[a-z]*)$/i;

/** The name and the argument of each function in a list. */
export function splitFunctions(text: string): [name: string, argument: string][] {
  const pattern = /\s*([a-z-]+)\(((?:[^()]|\([^()]*\))*)\)\s*/giy;
  const found = [...text.matchAll(pattern)];
  if (found.length === 0 || found.reduce((sum, [whole]) => sum + whole.length, 0) < text.length) {
    throw new ShutterlineError('expected functions such as "grayscale(1) contrast(1.2)", or "none"');
  }
  if (found.length > MAX_FILTER_FUNCTIONS) {
    throw new ShutterlineError(`expected at most ${MAX_FILTER_FUNCTIONS} functions`);
  }
  return found.map(([, name, argument]) => [name.toLowerCase(), argument.trim()]);
}

export function parseFunction(given: string, argument: string, context: FilterContext): FilterFunction {
  if (!Object.hasOwn(FUNCTIONS, given)) {
    throw new ShutterlineError(`unknown function ${show(given)}${suggestOrList(given, Object.keys(FUNCTIONS))}`);
  }
  const name = given as FilterName;
  const [takes, usual] = FUNCTIONS[name];
  const numberIn = (word: string, mayBeNegative: boolean): number => {
    const [, digits, unit = "?"] = DIMENSION.exec(word.toLowerCase()) ?? [];
    const factor = takes === "angle" ? DEGREES[unit] : unit === "%" ? 0.01 : unit === "" ? 1 : undefined;
    const value = takes === "length" ? context.length(Number(digits), unit) : factor && factor * Number(digits);
    if (Number.isFinite(value) && (mayBeNegative || value! >= 0)) {
      return takes === "share" ? Math.min(1, value!) : value!;
    }
    const expected = takes === "angle"
      ? "an angle"
      : takes === "length"
      ? "a length in px"
      : "a number or a percentage";
    throw new ShutterlineError(`${name} has ${show(word)}; expected ${expected}${mayBeNegative ? "" : " from 0 up"}`);
  };
  if (name !== "drop-shadow") {
    return { name, values: [argument === "" ? usual : numberIn(argument, takes === "angle")] };
  }

  const words = argument.match(/[^\s(]+(\([^)]*\))?/g) ?? [];
  const isColor = (word = "0"): boolean => !DIMENSION.test(word);
  const color = isColor(words[0]) ? words.shift() : isColor(words.at(-1)) ? words.pop() : undefined;
  if (words.length < 2 || words.length > 3) {
    throw new ShutterlineError("drop-shadow takes x, y, and perhaps a blur and a colour");
  }
  return {
    name,
    values: [0, 1, 2].map((i) => numberIn(words[i] ?? "0", i < 2)),
    color: color === undefined || color.toLowerCase() === "currentcolor"
      ? context.color
      : parseColor(color, "its colour"),
  };
}

/** A function may return the same text at every sample. */
const parsed = new RecentCache<string, FilterList>(256);

function checkFilter(value: unknown, name: string): FilterList {
  if (value instanceof ParsedFilter) return value.list;
  if (value === null || value === "none" || value === "") return NO_FILTER;
  if (typeof value !== "string") reject(name, value, 'CSS filter functions, such as "grayscale(1)"');
  try {
    return parsed.get(
      value,
      () => splitFunctions(value).map(([name, argument]) => parseFunction(name, argument, IN_A_SCRIPT)),
    );
  } catch (error) {
    throw error instanceof ShutterlineError
      ? new ShutterlineError(`${name} is ${show(value)}; ${error.message}`)
      : error;
  }
}

/** As in CSS, a list that is shorter is filled up with functions that change nothing. */
const filterKind: Kind<FilterList> = (lists) => {
  const model = lists.reduce((longest, list) => list.length > longest.length ? list : longest);
  if (lists.some((list) => list.some(({ name }, i) => name !== model[i].name || name === "url"))) return undefined;
  const neutral = ({ name, values, color }: FilterFunction): FilterFunction => (
    { name, values: values.map(() => FUNCTIONS[name as FilterName][2]), color: color && TRANSPARENT }
  );
  const numbersOf = ({ values, color }: FilterFunction): number[] => [...values, ...color ? toOklabVector(color) : []];
  return {
    vectors: lists.map((list) => model.flatMap((part, i) => numbersOf(list[i] ?? neutral(part)))),
    decode(vector) {
      let at = 0;
      return model.map((part) => {
        const start = at;
        at += numbersOf(part).length;
        const values = vector.slice(start, start + part.values.length);
        return part.color
          ? { ...part, values, color: fromOklabVector(vector, start + values.length) }
          : { ...part, values };
      });
    },
  };
};

/** An SVG document's own filters have no text, and are left out. */
export function formatFilter(list: FilterList): string {
  return list.filter(({ name }) => name !== "url").map(({ name, values, color }) => {
    const unit = { length: "px", angle: "deg", amount: "", share: "" }[FUNCTIONS[name as FilterName][0]];
    return `${name}(${[...values.map((value) => value + unit), ...color ? [formatColor(color)] : []].join(" ")})`;
  }).join(" ") || "none";
}

export const FILTER: Property<FilterList> = {
  check: checkFilter,
  fallback: NO_FILTER,
  kind: filterKind,
  present: formatFilter,
};
