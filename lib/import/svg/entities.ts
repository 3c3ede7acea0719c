/** Expands the entities that a DOCTYPE declares, which the XML parser does not: they may hold markup. */

import { lastAtMost } from "../../support/numbers.ts";
import { checkDepth, checkSize } from "./limits.ts";
import { markupOf } from "./markup.ts";
import type { Omissions } from "./omissions.ts";

/** A text with stretches replaced, which can tell where each of its characters came from. */
export class Expansion {
  text = "";
  readonly #source: string;
  /** Each replacement's start in `text`, and its ends in both texts. */
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #sourceEnds: number[] = [];
  #copied = 0;

  constructor(source: string) {
    this.#source = source;
  }

  /** Strings are joined lazily, so a text that doubles at every step is refused before it takes any room. */
  replace(start: number, end: number, replacement: string): void {
    this.text += this.#source.slice(this.#copied, start);
    this.#starts.push(this.text.length);
    this.text += replacement;
    this.#ends.push(this.text.length);
    this.#sourceEnds.push(this.#copied = end);
    checkSize(this.text.length + this.#source.length - end, " once its entities are expanded");
  }

  finish(): this {
    this.text += this.#source.slice(this.#copied);
    return this;
  }

  /** An offset inside a replacement maps to the end of what it replaced. */
  sourceOffset(offset: number): number {
    const last = lastAtMost(this.#starts, offset);
    return last < 0 ? offset : this.#sourceEnds[last] + Math.max(-1, offset - this.#ends[last]);
  }
}

/** The document with its internal subset removed and the references to that subset's entities replaced. */
export function expandEntities(source: string, omissions: Omissions): Expansion {
  const expansion = new Expansion(source);
  const subset = readSubset(source);
  if (subset === undefined) return expansion.finish();
  expansion.replace(subset.start, subset.end, "");
  new Entities(subset.entities, omissions).replaceInContent(source, subset.end, expansion);
  return expansion.finish();
}

/** The value of each entity; undefined for one that lies in another file. */
type Declared = Map<string, string | undefined>;

const ENTITY = /^<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/;
const PREDEFINED = ["lt", "gt", "amp", "apos", "quot"];

/** What lies between the brackets of the DOCTYPE. */
function readSubset(source: string): { start: number; end: number; entities: Declared } | undefined {
  const entities: Declared = new Map();
  let opened: number | undefined;
  let previousEnd = 0;
  for (const { kind, start, end } of markupOf(source)) {
    if (opened === undefined) {
      if (kind === "opaque") continue;
      if (!source.startsWith("<!DOCTYPE", start) || source[end - 1] !== "[") return undefined;
      opened = end;
    } else {
      const bracket = source.slice(previousEnd, start).indexOf("]");
      if (bracket >= 0) return { start: opened, end: previousEnd + bracket, entities };
      const [, name, double, single] = ENTITY.exec(source.slice(start, end)) ?? [];
      if (name && !entities.has(name) && !PREDEFINED.includes(name)) {
        entities.set(name, (double ?? single)?.replace(/&#(x[\da-fA-F]+|\d+);/g, characterOf));
      }
    }
    previousEnd = end;
  }
}

/** Character references in a declaration are resolved at once. One that is out of range is left for the parser. */
function characterOf(reference: string, digits: string): string {
  const code = Number(`0${digits}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : reference;
}

class Entities {
  /** Each entity is expanded once for content, and once for attribute values. */
  readonly #expanded = new Map<string, { text: string; levels: number }>();
  /** The entities being expanded, outermost first, and how many levels have been seen below each. */
  readonly #open: { name: string; levelsBelow: number }[] = [];

  constructor(readonly declared: Declared, readonly omissions: Omissions) {}

  replaceInContent(text: string, from: number, into: Expansion): void {
    for (const { kind, start, end } of markupOf(text, from)) {
      this.#replaceBetween(text, from, start, false, into);
      if (kind === "start" || kind === "empty") this.#replaceBetween(text, start, end, true, into);
      from = end;
    }
    this.#replaceBetween(text, from, text.length, false, into);
  }

  #replaceBetween(text: string, start: number, end: number, inTag: boolean, into: Expansion): void {
    const stretch = text.slice(start, end);
    if (!stretch.includes("&")) return;
    for (const { 0: reference, 1: name, index } of stretch.matchAll(/&([^\s&;]+);/g)) {
      if (!this.declared.has(name)) continue;
      into.replace(start + index, start + index + reference.length, this.#valueOf(name, inTag));
    }
  }

  #valueOf(name: string, inTag: boolean): string {
    const value = this.declared.get(name);
    const key = `${inTag} ${name}`;
    let known = this.#expanded.get(key);
    if (known === undefined) {
      if (value === undefined || this.#open.some((entity) => entity.name === name)) {
        this.omissions.ignored(
          `${value === undefined ? "the external entity" : "a reference cycle through"} &${name};`,
        );
        return "";
      }
      checkDepth(this.#open.push({ name, levelsBelow: 0 }), "entities");
      const text = this.#expand(value, inTag);
      this.#expanded.set(key, known = { text, levels: this.#open.pop()!.levelsBelow + 1 });
    }
    checkDepth(this.#open.length + known.levels, "entities");
    const outer = this.#open.at(-1);
    if (outer) outer.levelsBelow = Math.max(outer.levelsBelow, known.levels);
    return known.text;
  }

  #expand(value: string, inTag: boolean): string {
    // A quote from an entity does not end the attribute that it lands in.
    const text = inTag ? value.replaceAll('"', "&quot;").replaceAll("'", "&apos;") : value;
    const expansion = new Expansion(text);
    if (inTag) this.#replaceBetween(text, 0, text.length, true, expansion);
    else this.replaceInContent(text, 0, expansion);
    return expansion.finish().text;
  }
}
