/** The properties that are read: how each is parsed, where it may be written, and whether it is inherited. */

import { formatColor, tryParseColor } from "../../color/css.ts";
import { clamp } from "../../support/numbers.ts";
import type { Rectangle } from "./boxes.ts";
import {
  type Length,
  lengthOf,
  parseDimensions,
  parseFraction,
  parseLength,
  parseNumber,
  percent,
  ZERO,
} from "./lengths.ts";
import { type Offset, parseOrigin, parseTransform, type Transform } from "./transforms.ts";
import { parseAspect, parseViewBox, XMID_YMID } from "./viewport.ts";

/** Gives undefined for a value that is not valid. The text has no space at either end. */
type Parser<T> = (text: string) => T | undefined;

export interface Property<T> {
  readonly parse: Parser<T>;
  readonly initial: T;
  readonly inherited?: true;
  /** Set when it cannot be written in both ways. */
  readonly only?: "attribute" | "css";
}

/** `color` is the fallback when there is a `url`. It may also be `none`, `currentcolor` or a `context-` keyword. */
export interface Paint {
  readonly url?: string;
  readonly color: string;
}

const own = <T>(parse: Parser<T>, initial: NoInfer<T>): Property<T> => ({ parse, initial });
const inherited = <T>(parse: Parser<T>, initial: NoInfer<T>): Property<T> => ({ parse, initial, inherited: true });
const attribute = <T>(parse: Parser<T>, initial: NoInfer<T>): Property<T> => ({ parse, initial, only: "attribute" });
const cssOnly = <T>(parse: Parser<T>, initial: NoInfer<T>): Property<T> => ({ parse, initial, only: "css" });

const anyText: Parser<string> = (text) => text.toLowerCase() === "none" ? "none" : text || undefined;
const anyKeyword: Parser<string> = (text) => /^[a-z][a-z -]*$/i.test(text) ? text.toLowerCase() : undefined;

function keyword<const T extends string>(...choices: T[]): Parser<T> {
  return (text) => choices.find((choice) => choice === text.toLowerCase());
}

function atLeast(least: number): Parser<number> {
  return (text) => parseNumber(text)! >= least ? parseNumber(text) : undefined;
}

const opacity: Parser<number> = (text) => {
  const fraction = parseFraction(text);
  return fraction === undefined ? undefined : clamp(fraction, 0, 1);
};

const extent: Parser<Length> = (text) => {
  const length = parseLength(text);
  return length && length.value >= 0 ? length : undefined;
};

/** Null stands for `auto`. */
const extentOrAuto: Parser<Length | null> = (text) => text.toLowerCase() === "auto" ? null : extent(text);

const color: Parser<string> = (text) => {
  if (text.toLowerCase() === "currentcolor") return "currentcolor";
  // SVG 1.1 lets a colour in a profile follow the sRGB one.
  const parsed = tryParseColor(text.split(/\sicc-color\(/i)[0]);
  return parsed && formatColor(parsed);
};

const paintKeyword = keyword("none", "context-fill", "context-stroke");

/** The address in a leading `url(…)`, and what follows it. */
export function splitUrl(text: string): { url: string; rest: string } | undefined {
  const match = /^url\((?:\s*"([^"]*)"\s*|\s*'([^']*)'\s*|([^"')]*))\)(.*)$/is.exec(text);
  return match ? { url: (match[1] ?? match[2] ?? match[3]).trim(), rest: match[4].trim() } : undefined;
}

const paint: Parser<Paint> = (text) => {
  const { url, rest = text } = splitUrl(text) ?? {};
  const plain = url !== undefined && rest === "" ? "none" : paintKeyword(rest) ?? color(rest);
  return plain === undefined ? undefined : { url, color: plain };
};

const dashes: Parser<readonly Length[]> = (text) => {
  if (text.toLowerCase() === "none") return [];
  const { items, complete } = parseDimensions(text);
  const lengths = items.map(lengthOf);
  return complete && lengths.every((length) => length && length.value >= 0) ? lengths as Length[] : undefined;
};

const PAINT_ORDER = ["fill", "stroke", "markers"] as const;

const paintOrder: Parser<readonly string[]> = (text) => {
  const words = text.toLowerCase().split(/\s+/);
  if (words.join() === "normal") return PAINT_ORDER;
  const valid = new Set(words).size === words.length && words.every(keyword(...PAINT_ORDER));
  return valid ? [...new Set([...words, ...PAINT_ORDER])] : undefined;
};

const families: Parser<readonly string[]> = (text) =>
  text.match(/"[^"]*"|'[^']*'|[^\s,][^,]*/g)?.map((name) => name.replace(/^["']|["']$/g, "").trim());

/** The relative ones are settled against the parent's. */
const fontWeight: Parser<number | "bolder" | "lighter"> = (text) => {
  const number = { normal: 400, bold: 700 }[text.toLowerCase()] ?? parseNumber(text)!;
  return number >= 1 && number <= 1000 ? number : keyword("bolder", "lighter")(text);
};

const spacing: Parser<Length> = (text) => text.toLowerCase() === "normal" ? ZERO : parseLength(text);

const baselineShift: Parser<Length> = (text) =>
  ({ baseline: ZERO, sub: percent(-20), super: percent(40) })[keyword("baseline", "sub", "super")(text)!] ??
    parseLength(text);

const lineHeight: Parser<Length> = (text) =>
  text.toLowerCase() === "normal"
    ? percent(120)
    : parseNumber(text) === undefined
    ? extent(text)
    : percent(100 * +text);

export const MEDIUM_FONT = 16;

const FONT_SIZES = new Map<string, Length>([["smaller", percent(100 / 1.2)], ["larger", percent(120)]]);
const FONT_SCALE = { "xx-small": 9, "x-small": 10, small: 13, medium: 16, large: 18, "x-large": 24, "xx-large": 32 };
for (const [name, value] of Object.entries(FONT_SCALE)) FONT_SIZES.set(name, { value, unit: "px" });

export const fontSize: Parser<Length> = (text) => FONT_SIZES.get(text.toLowerCase()) ?? extent(text);

const rule = keyword("nonzero", "evenodd");

export const PROPERTIES = {
  color: inherited(color, "black"),
  fill: inherited(paint, { color: "black" }),
  "fill-opacity": inherited(opacity, 1),
  "fill-rule": inherited(rule, "nonzero"),
  stroke: inherited(paint, { color: "none" }),
  "stroke-opacity": inherited(opacity, 1),
  "stroke-width": inherited(extent, { value: 1, unit: "px" }),
  "stroke-linecap": inherited(keyword("butt", "round", "square"), "butt"),
  "stroke-linejoin": inherited(keyword("miter", "round", "bevel", "miter-clip", "arcs"), "miter"),
  "stroke-miterlimit": inherited(atLeast(1), 4),
  "stroke-dasharray": inherited(dashes, []),
  "stroke-dashoffset": inherited(parseLength, ZERO),
  "paint-order": inherited(paintOrder, PAINT_ORDER),
  "clip-rule": inherited(rule, "nonzero"),
  "font-size": inherited(fontSize, { value: MEDIUM_FONT, unit: "px" }),
  visibility: inherited(keyword("visible", "hidden", "collapse"), "visible"),
  "marker-start": inherited(anyText, "none"),
  "marker-mid": inherited(anyText, "none"),
  "marker-end": inherited(anyText, "none"),
  "color-interpolation-filters": inherited(keyword("auto", "srgb", "linearrgb"), "linearrgb"),
  "image-rendering": inherited((text) => text.toLowerCase(), "auto"),

  "font-family": inherited(families, []),
  "font-weight": inherited(fontWeight, 400),
  "font-style": inherited((text) => /^(normal|italic|oblique)/i.exec(text)?.[0].toLowerCase(), "normal"),
  "font-kerning": { ...cssOnly(keyword("auto", "normal", "none"), "auto"), inherited: true },
  "letter-spacing": inherited(spacing, ZERO),
  "word-spacing": inherited(spacing, ZERO),
  "text-anchor": inherited(keyword("start", "middle", "end"), "start"),
  "dominant-baseline": inherited(anyKeyword, "auto"),
  "writing-mode": inherited(anyKeyword, "horizontal-tb"),
  direction: inherited(keyword("ltr", "rtl"), "ltr"),
  "xml:space": { ...attribute(keyword("default", "preserve"), "default"), inherited: true },
  "white-space": { ...cssOnly(anyKeyword, "normal"), inherited: true },
  "line-height": { ...cssOnly(lineHeight, percent(120)), inherited: true },
  "alignment-baseline": own(anyKeyword, "auto"),
  "baseline-shift": own(baselineShift, ZERO),
  "text-decoration": own(anyText, "none"),
  "background-color": cssOnly(color, "transparent"),

  display: own(anyKeyword, "inline"),
  opacity: own(opacity, 1),
  overflow: own(keyword("hidden", "visible", "auto", "scroll", "clip"), "hidden"),
  "clip-path": own(anyText, "none"),
  mask: own(anyText, "none"),
  "mask-type": own(keyword("luminance", "alpha"), "luminance"),
  filter: own(anyText, "none"),
  "flood-color": own(color, "black"),
  "flood-opacity": own(opacity, 1),
  "vector-effect": own(anyKeyword, "none"),
  "stop-color": own(color, "black"),
  "stop-opacity": own(opacity, 1),
  "mix-blend-mode": cssOnly(anyKeyword, "normal"),
  isolation: cssOnly(keyword("auto", "isolate"), "auto"),
  transform: own<Transform>(parseTransform, []),
  "transform-origin": own<Offset | null>(parseOrigin, null),
  "transform-box": cssOnly(keyword("view-box", "fill-box", "content-box", "stroke-box", "border-box"), "view-box"),

  x: own(parseLength, ZERO),
  y: own(parseLength, ZERO),
  width: own(extentOrAuto, null),
  height: own(extentOrAuto, null),
  cx: own(parseLength, ZERO),
  cy: own(parseLength, ZERO),
  r: own(extent, ZERO),
  rx: own(extentOrAuto, null),
  ry: own(extentOrAuto, null),
  x1: attribute(parseLength, ZERO),
  y1: attribute(parseLength, ZERO),
  x2: attribute(parseLength, ZERO),
  y2: attribute(parseLength, ZERO),
  pathLength: attribute(atLeast(0), 0),
  viewBox: attribute<Rectangle | null>(parseViewBox, null),
  preserveAspectRatio: attribute(parseAspect, XMID_YMID),
} as const;

export type PropertyName = keyof typeof PROPERTIES;

/** The value of every property at one element. */
export type Values = { -readonly [Name in PropertyName]: (typeof PROPERTIES)[Name]["initial"] };

export function propertyNamed(name: string): Property<unknown> | undefined {
  return Object.hasOwn(PROPERTIES, name) ? PROPERTIES[name as PropertyName] : undefined;
}
