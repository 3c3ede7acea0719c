/** CSS selectors, compiled into tests of elements. */

import { ShutterlineError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/limits.ts";
import { type CssNode, textOf } from "./css.ts";
import type { Element } from "./xml.ts";

type Test = (element: Element) => boolean;

export interface Selector {
  readonly matches: Test;
  readonly specificity: number;
  /** One of the `keysOf` any element that matches. */
  readonly key: string;
}

/** Tests of one element, and the combinator that leads to the compound on its left. */
interface Compound {
  readonly tests: Test[];
  readonly combinator: string;
  readonly left: Compound | undefined;
}

/** A failure says how much else is hopeless. Without that, `g g g g x` would backtrack exponentially. */
type Outcome = "match" | "not this" | "no sibling" | "no ancestor";

const ID = 2 ** 20;
const CLASS = 2 ** 10;
const TYPE = 1;

/** Rules times elements can be vast within the other limits. */
const MAX_STEPS = 50_000_000;

/** States that a still picture is never in. */
const STATES = ["hover", "active", "focus", "focus-visible", "focus-within", "visited", "target"];

const COMPARISONS: Record<string, (actual: string, wanted: string) => boolean> = {
  "=": (actual, wanted) => actual === wanted,
  "~=": (actual, wanted) => wordsOf(actual).includes(wanted),
  "|=": (actual, wanted) => actual === wanted || actual.startsWith(`${wanted}-`),
  "^=": (actual, wanted) => wanted !== "" && actual.startsWith(wanted),
  "$=": (actual, wanted) => wanted !== "" && actual.endsWith(wanted),
  "*=": (actual, wanted) => wanted !== "" && actual.includes(wanted),
};

/** The keys under which the rules that might match an element are filed. */
export function keysOf({ tag: name, attributes: { id, class: classes } }: Element): string[] {
  const keys = ["*", name, ...new Set(wordsOf(classes).map((word) => `.${word}`))];
  return id === undefined ? keys : [...keys, `#${id}`];
}

function wordsOf(text: string | undefined): string[] {
  return text?.match(/\S+/g) ?? [];
}

/** A name without its escapes and its namespace. */
function nameOf(node: CssNode): string {
  return textOf(node.name).replace(/^[\w*-]*\|/, "").replace(
    /\\(?:([\da-f]{1,6})\s?|(.))/gi,
    (_, hex?: string, character?: string) => character ?? String.fromCodePoint(Math.min(parseInt(hex!, 16), 0x10ffff)),
  );
}

/** Compiles the selectors of one document, which share a limit on their work. */
export class SelectorCompiler {
  #steps = 0;

  /** Undefined if any selector of the list is not understood: CSS then drops the whole rule. */
  compileList(list: CssNode | null | undefined): Selector[] | undefined {
    const selectors = list?.type === "SelectorList" ? list.children!.map((node) => this.#compile(node)) : undefined;
    return selectors?.every((selector) => selector !== undefined) ? selectors : undefined;
  }

  #compile({ children }: CssNode): Selector | undefined {
    if (children!.length > MAX_DEPTH) return undefined;
    let compound: Compound = { tests: [], combinator: "", left: undefined };
    let specificity = 0;
    let key = "*";
    for (const node of children!) {
      if (node.type === "Combinator") {
        if (compound.tests.length === 0 || !" >+~".includes(textOf(node.name))) return undefined;
        compound = { tests: [], combinator: textOf(node.name), left: compound };
        key = "*";
        continue;
      }
      const simple = this.#compileSimple(node);
      if (simple === undefined) return undefined;
      compound.tests.push(simple.matches);
      specificity += simple.specificity;
      if (simple.key !== "*") key = simple.key;
    }
    if (compound.tests.length === 0) return undefined;
    return { matches: (element) => this.#match(compound, element) === "match", specificity, key };
  }

  #compileSimple(node: CssNode): Selector | undefined {
    const name = node.name === undefined ? "" : nameOf(node);
    switch (node.type) {
      case "TypeSelector":
        return name === "*" ? unkeyed(() => true, 0) : { matches: (e) => e.tag === name, specificity: TYPE, key: name };
      case "IdSelector":
        return { matches: (e) => e.attributes.id === name, specificity: ID, key: `#${name}` };
      case "ClassSelector":
        return { matches: (e) => wordsOf(e.attributes.class).includes(name), specificity: CLASS, key: `.${name}` };
      case "AttributeSelector":
        return unkeyed(attributeTest(name, node), CLASS);
      case "PseudoClassSelector":
        return this.#compilePseudoClass(name.toLowerCase(), node.children?.[0]);
      case "PseudoElementSelector":
        return unkeyed(() => false, TYPE);
    }
  }

  #compilePseudoClass(name: string, argument: CssNode | undefined): Selector | undefined {
    if (name === "root") return unkeyed((element) => element.parent === undefined, CLASS);
    if (STATES.includes(name)) return unkeyed(() => false, CLASS);
    if (name === "not" || name === "is" || name === "where") {
      const list = this.compileList(argument);
      const specificity = name === "where" ? 0 : list?.reduce((most, item) => Math.max(most, item.specificity), 0);
      return list && unkeyed((e) => list.some(({ matches }) => matches(e)) !== (name === "not"), specificity!);
    }
    const [, which, among] = /^(first|last|only|nth|nth-last)-(child|of-type)$/.exec(name) ?? [];
    const isWanted = which?.startsWith("nth") ? formulaTest(argument) : (place: number): boolean => place === 1;
    if (which === undefined || isWanted === undefined) return undefined;
    const directions = which === "only" ? [-1, 1] : which.endsWith("last") ? [1] : [-1];
    return unkeyed((e) => directions.every((way) => isWanted(this.#placeOf(e, way, among === "of-type"))), CLASS);
  }

  /** An element's place among its siblings, counting from 1 at the end that `direction` leads to. */
  #placeOf({ tag: name, parent, index }: Element, direction: number, ofType: boolean): number {
    const siblings = parent?.children ?? [];
    if (!ofType) return direction < 0 || !parent ? index + 1 : siblings.length - index;
    let place = 1;
    for (let i = index + direction; siblings[i]; i += direction) {
      this.#countStep();
      if (siblings[i].tag === name) place++;
    }
    return place;
  }

  #match({ tests, combinator, left }: Compound, element: Element): Outcome {
    this.#countStep();
    if (!tests.every((test) => test(element))) return "not this";
    if (left === undefined) return "match";
    const sideways = combinator === "+" || combinator === "~";
    const next = ({ parent, index }: Element): Element | undefined => sideways ? parent?.children[index - 1] : parent;
    for (let other = next(element); other; other = next(other)) {
      const outcome = this.#match(left, other);
      if (outcome === "match" || outcome === "no ancestor" || combinator === "+") return outcome;
      if (combinator === ">" || (combinator === "~" && outcome === "no sibling")) return "no sibling";
    }
    return sideways ? "no sibling" : "no ancestor";
  }

  #countStep(): void {
    if (++this.#steps <= MAX_STEPS) return;
    throw new ShutterlineError("its style sheets take too long to match; use classes or presentation attributes");
  }
}

function unkeyed(matches: Test, specificity: number): Selector {
  return { matches, specificity, key: "*" };
}

function attributeTest(name: string, { matcher, value, flags }: CssNode): Test {
  const fold = (text: string): string => flags?.toLowerCase() === "i" ? text.toLowerCase() : text;
  const wanted = fold(textOf(value));
  return ({ attributes: { [name]: actual } }) =>
    actual !== undefined && (matcher === null || COMPARISONS[matcher](fold(actual), wanted));
}

/** Whether a place is an + b for some n from 0 up. */
function formulaTest(argument: CssNode | undefined): ((place: number) => boolean) | undefined {
  if (argument?.type !== "Nth" || argument.selector) return undefined;
  const { nth } = argument;
  const isWord = nth.type === "Identifier";
  const a = isWord ? 2 : Number(nth.a);
  const b = isWord ? Number(textOf(nth.name).toLowerCase() === "odd") : Number(nth.b);
  return (place) => a === 0 ? place === b : (place - b) % a === 0 && (place - b) / a >= 0;
}
