/** From an element's declarations and its parent's style to its own. */

import { type Declared, parseValue, Pending } from "./cascade.ts";
import type { Length } from "./lengths.ts";
import { PROPERTIES, type Property, type PropertyName, propertyNamed, type Values } from "./properties.ts";

/** Custom properties as text. Scopes chain through their prototypes. */
type Variables = Record<string, string | undefined>;

/** The font size is in pixels, and no inherited length is in `em`. */
export type Style = Readonly<Values & { variables: Variables }>;

function initialValues(wanted: (property: Property<unknown>) => boolean): Partial<Values> {
  const entries = Object.entries(PROPERTIES).filter(([, property]) => wanted(property));
  return Object.fromEntries(entries.map(([name, { initial }]) => [name, initial]));
}

const NOT_INHERITED = initialValues((property) => !property.inherited);

/** The style that the root inherits. */
export const INITIAL_STYLE = { ...initialValues(() => true), variables: Object.create(null) } as Style;

export function computeStyle(declared: Declared, parent: Style, rootFontSize: number): Style {
  const style = Object.assign({ ...parent }, NOT_INHERITED, { variables: variablesOf(declared, parent.variables) });
  for (const [name, given] of declared) {
    if (name.startsWith("--")) continue;
    const value = given instanceof Pending ? settle(name as PropertyName, given, style.variables, parent) : given;
    (style as Record<string, unknown>)[name] = value;
  }
  if (style.color === "currentcolor") style.color = parent.color;

  if (declared.has("font-size")) {
    const { value, unit } = style["font-size"];
    const outer = parent["font-size"].value;
    const factor = unit === "px" ? 1 : unit === "rem" ? rootFontSize : unit === "em" ? outer : outer / 100;
    style["font-size"] = { value: value * factor, unit: "px" };
  }
  const fixed = (length: Length): Length =>
    length.unit === "em" ? { value: length.value * style["font-size"].value, unit: "px" } : length;
  for (const name of ["stroke-width", "stroke-dashoffset", "letter-spacing", "word-spacing"] as const) {
    style[name] = fixed(style[name]);
  }
  const outerWeight = parent["font-weight"] as number;
  if (style["font-weight"] === "bolder") style["font-weight"] = outerWeight < 350 ? 400 : outerWeight < 550 ? 700 : 900;
  if (style["font-weight"] === "lighter") {
    style["font-weight"] = outerWeight < 550 ? 100 : outerWeight < 750 ? 400 : 700;
  }
  if (declared.has("stroke-dasharray")) style["stroke-dasharray"] = style["stroke-dasharray"].map(fixed);
  return style;
}

function variablesOf(declared: Declared, outer: Variables): Variables {
  let variables = outer;
  for (const [name, text] of declared) {
    if (!name.startsWith("--")) continue;
    if (variables === outer) variables = Object.create(outer);
    variables[name] = substitute(text as string, variables, declared);
  }
  return variables;
}

/** A value that turns out to be invalid counts as `unset`. */
function settle(name: PropertyName, { text }: Pending, variables: Variables, parent: Style): unknown {
  const value = parseValue(name, substitute(text, variables)?.trim() ?? "unset");
  if (value !== undefined && !(value instanceof Pending)) return value;
  const { inherited, initial } = propertyNamed(name)!;
  return inherited || value?.text === "inherit" ? parent[name] : initial;
}

/** Variables may refer to each other in circles, or double at each step. */
const MAX_SUBSTITUTIONS = 32;
const MAX_LENGTH = 4096;

/** `text` with each `var()` replaced, or undefined if one has no value. `siblings` may not be in `variables` yet. */
function substitute(text: string, variables: Variables, siblings?: Declared): string | undefined {
  for (let count = 0; count < MAX_SUBSTITUTIONS && text.length <= MAX_LENGTH; count++) {
    const call = /var\(\s*(--[^\s,()]+)\s*(,?)/i.exec(text);
    if (call === null) return text;
    const start = call.index + call[0].length;
    const end = closingBracket(text, start);
    const value = siblings?.get(call[1]) as string ?? variables[call[1]] ??
      (call[2] ? text.slice(start, end) : undefined);
    if (value === undefined) break;
    text = text.slice(0, call.index) + value + text.slice(end + 1);
  }
}

function closingBracket(text: string, from: number): number {
  let at = from;
  for (let depth = 0; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")" && depth-- === 0) break;
  }
  return at;
}
