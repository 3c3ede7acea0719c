/** JSON laid out for reading and for diffs: what fits goes on one line, and long lists of points are wrapped. */

import type { Json, JsonObject } from "./format.ts";

const WIDTH = 120;
const STEP = "  ";

export function formatJson(document: JsonObject): string {
  return `${spread(document, "")}\n`;
}

/** `taken` is how much of the first line is used already. */
function layOut(value: Json, indent: string, taken: number): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return oneLine(value, isNumbers(value) && value.length <= 6 ? Infinity : WIDTH - taken - 1) ?? spread(value, indent);
}

function spread(value: Json[] | JsonObject, indent: string): string {
  const inner = indent + STEP;
  const isList = Array.isArray(value);
  const parts = labelled(value).map(([label, part]) => label + layOut(part, inner, inner.length + label.length));
  const flows = isList && value.every((part) => typeof part === "number" || isNumbers(part));
  const lines = (flows ? wrapped(parts, WIDTH - inner.length - 1) : parts).join(`,\n${inner}`);
  return isList ? `[\n${inner}${lines}\n${indent}]` : `{\n${inner}${lines}\n${indent}}`;
}

/** Gives up as soon as `room` is used, so that a large document is not spelled out once for each level. */
function oneLine(value: Json, room: number): string | undefined {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  if (isList && value.length === 0) return "[]";
  if (room < 0 || (isList && value.length > room)) return undefined;
  let text = "";
  for (const [label, part] of labelled(value)) {
    text += text === "" ? label : `, ${label}`;
    const inner = oneLine(part, room - text.length - 2);
    if (inner === undefined || (text += inner).length + (isList ? 2 : 4) > room) return undefined;
  }
  return isList ? `[${text}]` : text === "" ? "{}" : `{ ${text} }`;
}

function labelled(value: Json[] | JsonObject): [label: string, part: Json][] {
  if (Array.isArray(value)) return value.map((part) => ["", part]);
  return Object.entries(value).map(([key, part]) => [`${JSON.stringify(key)}: `, part]);
}

function isNumbers(value: Json): value is number[] {
  return Array.isArray(value) && value.every((part) => typeof part === "number");
}

function wrapped(parts: readonly string[], room: number): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    if (lines.length > 0 && lines.at(-1)!.length + 2 + part.length <= room) lines[lines.length - 1] += `, ${part}`;
    else lines.push(part);
  }
  return lines;
}
