/** The characters of a `text` element, each with what its elements say of it. */

import type { Context, Host } from "../built.ts";
import { type Axis, lengthOf, parseDimensions, parseNumbers, resolve } from "../lengths.ts";
import { meetsConditions } from "../source.ts";
import type { Style } from "../style.ts";
import type { Element } from "../xml.ts";

/** A `text` element, or one within it. */
export interface Owner {
  readonly element: Element;
  readonly style: Style;
  readonly parent: Owner | undefined;
  readonly children: Owner[];
  /** The `textPath` that it is, or is in. */
  readonly path: Element | undefined;
}

export interface Character {
  readonly text: string;
  readonly owner: Owner;
  x?: number;
  y?: number;
  dx?: number;
  dy?: number;
  rotate?: number;
}

const INLINE = ["tspan", "a", "textPath"];
const LISTS = { x: "width", y: "height", dx: "width", dy: "height" } as const;

export function charactersOf(host: Host, element: Element, context: Context): { root: Owner; characters: Character[] } {
  const characters: Character[] = [];
  const stretches: [Owner, number, number][] = [];
  let mayDropLast = false;
  const visit = (owner: Owner): void => {
    const { style, element } = owner;
    const keepsSpaces = style["xml:space"] === "preserve" || /^(pre|pre-wrap|break-spaces)$/.test(style["white-space"]);
    const stretch: [Owner, number, number] = [owner, characters.length, 0];
    stretches.push(stretch);
    for (const part of element.content) {
      if (typeof part === "string") {
        for (const text of part.replace(/[\t\n\r\u0085\u2028\u2029]/g, " ")) {
          if (text === " " && !keepsSpaces && (characters.at(-1)?.text ?? " ") === " ") continue;
          characters.push({ text, owner });
          mayDropLast = text === " " && !keepsSpaces;
        }
        continue;
      }
      if (!INLINE.includes(part.name) || !meetsConditions(part) || part.name === "textPath" && owner.path) continue;
      const own = host.source.styleOf(part, style);
      if (own.display === "none") continue;
      owner.children.push({
        element: part,
        style: own,
        parent: owner,
        children: [],
        path: part.name === "textPath" ? part : owner.path,
      });
      visit(owner.children.at(-1)!);
    }
    stretch[2] = characters.length;
  };
  const root: Owner = { element, style: context.style, parent: undefined, children: [], path: undefined };
  visit(root);
  if (mayDropLast) characters.pop();
  // Outer elements come first, so that inner ones have the last word.
  for (const [owner, first, end] of stretches) {
    if (owner.element.name !== "textPath") assignLists(host, owner, context, characters.slice(first, end));
  }
  return { root, characters };
}

function assignLists(
  host: Host,
  { element: { attributes }, style }: Owner,
  { viewport }: Context,
  characters: readonly Character[],
): void {
  const metrics = host.metricsOf({ style, viewport });
  for (const [name, axis] of Object.entries(LISTS) as [keyof typeof LISTS, Axis][]) {
    parseDimensions(attributes[name] ?? "").items.slice(0, characters.length).forEach((item, i) => {
      const length = lengthOf(item);
      if (length) characters[i][name] = resolve(length, axis, metrics);
    });
  }
  const angles = parseNumbers(attributes.rotate ?? "").numbers;
  if (angles.length > 0) characters.forEach((character, i) => character.rotate = angles[i] ?? angles.at(-1));
}

/** It and the owners round it, innermost first. */
export function* lineOf(owner: Owner | undefined): Generator<Owner> {
  for (; owner; owner = owner.parent) yield owner;
}
