/** Checks for values that come from users. Each returns the value, typed, or throws a message that uses `name`. */

import { show, ShutterlineError } from "./errors.ts";
import { suggestOrList } from "./suggest.ts";

export type Check<T> = (value: unknown, name: string) => T;

export function reject(name: string, value: unknown, expected: string): never {
  throw new ShutterlineError(`${name} is ${show(value)}; expected ${expected}`);
}

export function finite(value: unknown, name: string): number {
  if (typeof value !== "number") reject(name, value, "a number");
  if (!Number.isFinite(value)) throw new ShutterlineError(`${name} is ${value}`);
  return value;
}

export function positive(value: unknown, name: string): number {
  return finite(value, name) > 0 ? value as number : reject(name, value, "a number above 0");
}

export function between(least: number, most: number): Check<number> {
  return (value, name) =>
    finite(value, name) >= least && value as number <= most
      ? value as number
      : reject(name, value, `a number ${range(least, most)}`);
}

export function wholeNumber(least: number, most = Infinity): Check<number> {
  return (value, name) =>
    Number.isSafeInteger(value) && value as number >= least && value as number <= most
      ? value as number
      : reject(name, value, `a whole number ${range(least, most)}`);
}

function range(least: number, most: number): string {
  return most === Infinity ? `from ${least} up` : `from ${least} to ${most.toLocaleString("en-US")}`;
}

export function boolean(value: unknown, name: string): boolean {
  return typeof value === "boolean" ? value : reject(name, value, "true or false");
}

export function string(value: unknown, name: string): string {
  return typeof value === "string" ? value : reject(name, value, "a string");
}

export function oneOf<const T extends string>(...choices: T[]): Check<T> {
  return (value, name) => {
    if (choices.includes(value as T)) return value as T;
    throw new ShutterlineError(`unknown ${name} ${show(value)}${suggestOrList(String(value), choices)}`);
  };
}

export function listOf<T>(check: Check<T>): Check<T[]> {
  return (value, name) => {
    if (!Array.isArray(value)) reject(name, value, "a list");
    let index = 0;
    try {
      const checked: T[] = [];
      for (; index < value.length; index++) checked.push(check(value[index], name));
      return checked;
    } catch (error) {
      // Naming every item up front would cost more than checking it, so the bad one is checked again by name.
      check(value[index], `${name}[${index}]`);
      throw error;
    }
  };
}

const numbers = listOf(finite);

/** A list of exactly `length` finite numbers; `form` shows the user what they stand for. */
export function tuple<T extends readonly number[]>(length: T["length"], form: string): Check<T> {
  return (value, name) =>
    Array.isArray(value) && value.length === length ? numbers(value, name) as unknown as T : reject(name, value, form);
}

export function plainObject(value: unknown, name: string): Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? value as Record<string, unknown> : reject(name, value, "an object");
}

export function rejectUnknown(what: string, key: string, known: object): never {
  throw new ShutterlineError(`unknown ${what} ${show(key)}${suggestOrList(key, Object.keys(known))}`);
}

export type Checks<T> = { [K in keyof T]-?: Check<T[K]> };

/** An object with no keys but those of `checks`. Undefined members are left out. */
export function fields<T>(checks: Checks<T>, value: unknown, name: string, prefix = `${name}.`): Partial<T> {
  const checked: Partial<T> = {};
  for (const [key, member] of Object.entries(plainObject(value, name))) {
    if (!Object.hasOwn(checks, key)) rejectUnknown(`${name} property`, key, checks);
    if (member !== undefined) checked[key as keyof T] = checks[key as keyof T](member, prefix + key);
  }
  return checked;
}
