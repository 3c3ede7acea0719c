/** Which declarations apply to each element: its attributes, the rules that match it, and its `style`. */

import { show } from "../../support/errors.ts";
import { appliesToScreen, type CssDeclaration, parseDeclarations, parseSheet, textOf } from "./css.ts";
import type { Omissions } from "./omissions.ts";
import { fontSize, propertyNamed } from "./properties.ts";
import { keysOf, type Selector, SelectorCompiler } from "./selectors.ts";
import type { Element, XmlTree } from "./xml.ts";

/** A value that is known only once the element has a parent: `inherit`, `unset`, or text with `var()` in it. */
export class Pending {
  constructor(readonly text: string) {}
}

/** The winning value of each property that is set, parsed or `Pending`. Custom properties are text. */
export type Declared = ReadonlyMap<string, unknown>;

interface Declaration {
  readonly name: string;
  readonly value: unknown;
  readonly important: boolean;
}

interface Rule {
  readonly selector: Selector;
  readonly order: number;
  readonly declarations: readonly Declaration[];
}

export function isGradient({ name }: Element): boolean {
  return name === "linearGradient" || name === "radialGradient";
}

/** The value that `text` gives a known property, or undefined if it is not valid. */
export function parseValue(name: string, text: string): unknown {
  const { parse, initial } = propertyNamed(name)!;
  const word = text.toLowerCase();
  if (word === "inherit" || word === "unset") return new Pending(word);
  if (word.includes("var(")) return new Pending(text);
  return word === "initial" ? initial : parse(text);
}

export class Cascade {
  readonly #omissions: Omissions;
  readonly #rulesByKey = new Map<string, Rule[]>();
  readonly #declared = new Map<Element, Declared>();
  /** Editors repeat a few `style` attributes many times. */
  readonly #inline = new Map<string, readonly Declaration[]>();

  constructor(sheets: XmlTree["sheets"], omissions: Omissions) {
    this.#omissions = omissions;
    const compiler = new SelectorCompiler();
    let order = 0;
    for (const [{ attributes: { type, media = "" }, offset }, text] of sheets) {
      if ((type && !/^\s*text\/css/i.test(type)) || !appliesToScreen(media, omissions)) continue;
      for (const rule of parseSheet(text, omissions)) {
        const selectors = compiler.compileList(rule.selectors);
        const declarations = this.#parse(rule.declarations, offset);
        if (declarations.length === 0) continue;
        if (selectors === undefined) {
          const which = rule.selectors.type === "Raw" ? ` ${show(textOf(rule.selectors))}` : "";
          omissions.ignored(`a CSS rule whose selector${which} is not understood`, offset);
        }
        for (const selector of selectors ?? []) this.#file({ selector, declarations, order: order++ });
      }
    }
  }

  /** Rules see the document as it is written, so an element has the same declarations wherever `use` puts it. */
  declaredOn(element: Element): Declared {
    let declared = this.#declared.get(element);
    if (declared === undefined) this.#declared.set(element, declared = this.#collect(element));
    return declared;
  }

  #file(rule: Rule): void {
    const rules = this.#rulesByKey.get(rule.selector.key);
    if (rules) rules.push(rule);
    else this.#rulesByKey.set(rule.selector.key, [rule]);
  }

  #collect(element: Element): Declared {
    const declared = this.#attributesOf(element);
    const lists = [...this.#rulesFor(element).map((rule) => rule.declarations), this.#styleOf(element)];
    for (const pass of [false, true]) {
      for (const list of lists) {
        for (const { name, value, important } of list) if (important === pass) declared.set(name, value);
      }
    }
    return declared;
  }

  #attributesOf(element: Element): Map<string, unknown> {
    const declared = new Map<string, unknown>();
    const { attributes, offset, name: kind } = element;
    // HTML has no presentation attributes but a font's colour.
    if (kind === "") {
      return element.tag === "font" && attributes.color
        ? declared.set("color", parseValue("color", attributes.color) ?? "black")
        : declared;
    }
    const transformAttribute = isGradient(element)
      ? "gradientTransform"
      : element.name === "pattern"
      ? "patternTransform"
      : "transform";
    for (const written in attributes) {
      const name = written === transformAttribute ? "transform" : written === "transform" ? "" : written;
      const property = propertyNamed(name);
      if (property === undefined || property.only === "css") continue;
      // Text has a list of places, and reads it itself.
      if ((name === "x" || name === "y") && /^t(ext|span|ref)/.test(kind)) continue;
      const value = this.#parseOne(name, attributes[written]!.trim(), offset);
      if (value !== undefined) declared.set(name, value);
    }
    return declared;
  }

  /** The rules that match, weakest first. */
  #rulesFor(element: Element): Rule[] {
    if (this.#rulesByKey.size === 0) return [];
    return keysOf(element)
      .flatMap((key) => this.#rulesByKey.get(key)?.filter(({ selector }) => selector.matches(element)) ?? [])
      .sort((a, b) => a.selector.specificity - b.selector.specificity || a.order - b.order);
  }

  #styleOf({ attributes: { style }, offset }: Element): readonly Declaration[] {
    if (!style) return [];
    let declarations = this.#inline.get(style);
    if (declarations === undefined) {
      this.#inline.set(style, declarations = this.#parse(parseDeclarations(style), offset));
    }
    return declarations;
  }

  /** Properties that have no bearing on the picture are left out, and so is all but the last setting of each. */
  #parse(declarations: readonly CssDeclaration[], offset: number): Declaration[] {
    const parsed = new Map<string, Declaration>();
    for (const { name, text, important } of declarations.flatMap(longhandsOf)) {
      const property = propertyNamed(name);
      const isKnown = property !== undefined && property.only !== "attribute";
      const value = name.startsWith("--") ? text : isKnown ? this.#parseOne(name, text, offset) : undefined;
      if (value !== undefined) parsed.set(`${name} ${important}`, { name, value, important });
    }
    return [...parsed.values()];
  }

  #parseOne(name: string, text: string, offset: number): unknown {
    if (text === "") return undefined;
    const value = parseValue(name, text);
    if (value === undefined) this.#omissions.ignored(`invalid ${name} ${show(text)}`, offset);
    return value;
  }
}

function longhandsOf(declaration: CssDeclaration): CssDeclaration[] {
  switch (declaration.name) {
    case "marker":
      return ["start", "mid", "end"].map((place) => ({ ...declaration, name: `marker-${place}` }));
    case "mask-image":
      return [{ ...declaration, name: "mask" }];
    case "text-decoration-line":
      return [{ ...declaration, name: "text-decoration" }];
    case "font": {
      // A bare number there is a weight.
      const size = [...declaration.text.matchAll(/[^\s/]+/g)].find(([word]) => Number.isNaN(+word) && fontSize(word));
      if (size === undefined) return [];
      const before = declaration.text.slice(0, size.index);
      return Object.entries({
        "font-size": size[0],
        "font-style": /italic|oblique/i.test(before) ? "italic" : "normal",
        "font-weight": /bold\w*|lighter|\d+/i.exec(before)?.[0] ?? "normal",
        "font-family": declaration.text.slice(size.index + size[0].length).replace(/^\s*\/\s*\S+/, "").trim(),
      }).map(([name, text]) => ({ ...declaration, name, text }));
    }
    default:
      return [declaration];
  }
}
