/** CSS text, read through css-tree, as rules and declarations. Values stay text. */

import convertor from "css-tree/convertor";
import parse from "css-tree/parser";
import { tokenize, tokenTypes } from "css-tree/tokenizer";
import { checkDepth } from "./limits.ts";
import type { Omissions } from "./omissions.ts";

/** A node of css-tree's syntax tree, which ships no types. Each type of node has a few of these members. */
export interface CssNode {
  readonly type: string;
  readonly name: string | CssNode;
  readonly value: string | CssNode | null;
  readonly children: CssNode[] | null;
  readonly prelude: CssNode | null;
  readonly block: CssNode | null;
  readonly property: string;
  readonly important: boolean | string;
  readonly matcher: string | null;
  readonly flags: string | null;
  readonly nth: CssNode;
  readonly selector: CssNode | null;
  readonly a: string | null;
  readonly b: string | null;
}

export interface CssDeclaration {
  readonly name: string;
  readonly text: string;
  readonly important: boolean;
}

export interface CssRule {
  /** A `SelectorList`, or `Raw` if it could not be parsed. */
  readonly selectors: CssNode;
  readonly declarations: readonly CssDeclaration[];
}

/** The text of a string, an identifier or a stretch that was left unparsed. */
export function textOf(node: string | CssNode | null): string {
  return typeof node === "string" ? node : node === null ? "" : textOf(node.value ?? node.name);
}

/**
 * A `style` attribute. The parser clears a buffer as long as the longest sheet at every call, which is too slow for
 * thousands of these, so they are cut at their semicolons instead.
 */
export function parseDeclarations(style: string): CssDeclaration[] {
  const pieces = [""];
  forEachToken(style, (token, start, end, depth) => {
    if (token === tokenTypes.Semicolon && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += token === tokenTypes.Comment ? " " : style.slice(start, end);
  });
  return pieces.flatMap((piece) => {
    const [, name, rest] = /^\s*([^\s:]+)\s*:(.*)$/s.exec(piece) ?? [];
    if (name === undefined) return [];
    const text = rest.replace(/!\s*important\s*$/i, "");
    return declaration(name, text, text !== rest);
  });
}

export function parseSheet(text: string, omissions: Omissions): CssRule[] {
  const rules: CssRule[] = [];
  const collect = (nodes: readonly CssNode[]): void => {
    for (const { type, name, prelude, block } of nodes) {
      const members = block?.children ?? [];
      const atRule = type === "Atrule" ? textOf(name).toLowerCase() : "";
      if (type === "Rule") {
        rules.push({ selectors: prelude!, declarations: declarationsOf(members) });
        if (members.some((member) => member.block || (member.type === "Raw" && textOf(member).includes("{")))) {
          omissions.notDrawn("nested CSS rules");
        }
      } else if (atRule === "media") {
        if (appliesToScreen(textOf(prelude), omissions)) collect(members);
      } else if (atRule === "import") omissions.notDrawn("external style sheets");
      else if (atRule.endsWith("keyframes")) omissions.notDrawn("animation");
      else if (["supports", "layer", "container", "scope"].includes(atRule)) omissions.notDrawn(`@${atRule} rules`);
    }
  };
  // The parser recurses at each bracket, so their depth is checked first.
  forEachToken(text, () => {});
  collect(convertor.toPlainObject(parse(text, { parseValue: false, parseAtrulePrelude: false })).children);
  return rules;
}

/** Whether a list of media queries holds. One that tests a feature, such as dark mode, is taken not to. */
export function appliesToScreen(queries: string, omissions: Omissions): boolean {
  if (queries.split(",").some((query) => /^((only\s+)?(all|screen)|not\s+print)?$/i.test(query.trim()))) return true;
  if (queries.includes("(")) omissions.notDrawn("conditional @media rules");
  return false;
}

const CLOSERS = new Map<number, number>([
  [tokenTypes.Function, tokenTypes.RightParenthesis],
  [tokenTypes.LeftParenthesis, tokenTypes.RightParenthesis],
  [tokenTypes.LeftCurlyBracket, tokenTypes.RightCurlyBracket],
  [tokenTypes.LeftSquareBracket, tokenTypes.RightSquareBracket],
]);

/** Visits each token with the number of brackets open round it, which must stay within the limit. */
function forEachToken(text: string, visit: (token: number, start: number, end: number, depth: number) => void): void {
  const awaited: number[] = [];
  tokenize(text, (token: number, start: number, end: number) => {
    const closer = CLOSERS.get(token);
    if (closer !== undefined) checkDepth(awaited.push(closer), "CSS brackets");
    else if (token === awaited.at(-1)) awaited.pop();
    visit(token, start, end, awaited.length);
  });
}

function declarationsOf(nodes: readonly CssNode[]): CssDeclaration[] {
  return nodes.filter(({ type }) => type === "Declaration").map(({ property, value, important }) =>
    declaration(property, textOf(value).replace(/\/\*.*?(\*\/|$)/gs, " "), Boolean(important))
  );
}

function declaration(name: string, text: string, important: boolean): CssDeclaration {
  return { name: name.startsWith("--") ? name : name.toLowerCase(), text: text.trim(), important };
}
