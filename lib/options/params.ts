/** A scene's parameters. Each has the type of its default, and text from a flag or a table is read as that type. */

import { reject, rejectUnknown } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";

export type Params = Readonly<Record<string, unknown>>;

export interface Parameter {
  readonly name: string;
  /** `"any"` is for a default, such as `null`, that says nothing of the type. */
  readonly type: "number" | "boolean" | "string" | "list" | "object" | "any";
  /** The default, as far as JSON can hold it. */
  readonly value: unknown;
}

const EXPECTED: Record<Parameter["type"], string> = {
  number: "a number",
  boolean: "true or false",
  string: "a string",
  list: "a list in JSON, such as [1, 2]",
  object: 'an object in JSON, such as {"a": 1}',
  any: "any value",
};

const SWITCH_WORDS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

export function parametersOf(defaults: Params): Parameter[] {
  return Object.entries(defaults).map(([name, value]) => ({ name, type: typeOf(value), value: asData(value) }));
}

export function defaultsOf(parameters: readonly Parameter[]): Params {
  return Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
}

/** The defaults, overridden by what was given. */
export function applyParams(defaults: Params, given: Params): Params {
  const typed = Object.entries(given).map(([name, value]) => {
    if (Object.keys(defaults).length === 0) {
      throw new ShutterlineError(`unknown parameter ${show(name)}; the scene exports no params`);
    }
    if (!Object.hasOwn(defaults, name)) rejectUnknown("parameter", name, defaults);
    return [name, typedValue({ name, type: typeOf(defaults[name]) }, value)];
  });
  return { ...defaults, ...Object.fromEntries(typed) };
}

export function typedValue({ name, type }: Pick<Parameter, "name" | "type">, given: unknown): unknown {
  if (type === "any") return given;
  if (type === "string" && (typeof given === "number" || typeof given === "boolean")) return String(given);
  const value = typeof given === "string" && type !== "string" ? parse(type, given.trim()) : given;
  const fits = typeOf(value) === type && (type !== "number" || Number.isFinite(value));
  return fits ? value : reject(`parameter ${name}`, given, EXPECTED[type]);
}

/** The number that a decimal numeral stands for. Unlike `Number`, it takes no empty text and no other base. */
export function numberIn(text: string): number | undefined {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function parse(type: Parameter["type"], text: string): unknown {
  if (type === "number") return numberIn(text);
  if (type === "boolean") return SWITCH_WORDS.get(text.toLowerCase());
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function typeOf(value: unknown): Parameter["type"] {
  const type = typeof value;
  if (type === "number" || type === "boolean" || type === "string") return type;
  return Array.isArray(value) ? "list" : type === "object" && value !== null ? "object" : "any";
}

function asData(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return null;
  }
}
