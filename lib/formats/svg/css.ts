/** CSS text, read through css-tree, as rules and declarations. Values stay text. */

import convertor from "css-tree/convertor";
import parse from "css-tree/parser";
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

export function parseDeclarations(text: string): CssDeclaration[] {
  return declarationsOf(parseCss(text, "declarationList"));
}

export function parseSheet(text: string, omissions: Omissions): CssRule[] {
  const rules: CssRule[] = [];
  const collect = (nodes: readonly CssNode[]): void => {
    for (const { type, name, prelude, block } of nodes) {
      const members = block?.children ?? [], atRule = type === "Atrule" ? textOf(name).toLowerCase() : "";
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
  collect(parseCss(text, "stylesheet"));
  return rules;
}

/** Whether a list of media queries holds. One that tests a feature, such as dark mode, is taken not to. */
export function appliesToScreen(queries: string, omissions: Omissions): boolean {
  if (queries.split(",").some((query) => /^((only\s+)?(all|screen)|not\s+print)?$/i.test(query.trim()))) return true;
  if (queries.includes("(")) omissions.notDrawn("conditional @media rules");
  return false;
}

function parseCss(text: string, context: string): CssNode[] {
  checkBrackets(text);
  return convertor.toPlainObject(parse(text, { context, parseValue: false, parseAtrulePrelude: false })).children;
}

/** The parser recurses at each bracket. */
function checkBrackets(text: string): void {
  const closers: string[] = [];
  for (const [bracket] of text.matchAll(/[(){}]/g)) {
    if (bracket === "(" || bracket === "{") checkDepth(closers.push(bracket === "(" ? ")" : "}"), "CSS brackets");
    else if (bracket === closers.at(-1)) closers.pop();
  }
}

function declarationsOf(nodes: readonly CssNode[]): CssDeclaration[] {
  return nodes.filter(({ type }) => type === "Declaration").map(({ property, value, important }) => ({
    name: property.startsWith("--") ? property : property.toLowerCase(),
    text: textOf(value).replace(/\/\*.*?(\*\/|$)/gs, " ").trim(),
    important: Boolean(important),
  }));
}
