/** A parsed document, and what can be asked of it without placing anything: styles, links and what is drawn. */

import { show } from "../../support/errors.ts";
import { Cascade } from "./cascade.ts";
import { checkDepth } from "./limits.ts";
import type { Omissions } from "./omissions.ts";
import { MEDIUM_FONT, splitUrl } from "./properties.ts";
import { computeStyle, INITIAL_STYLE, type Style } from "./style.ts";
import type { Element, XmlTree } from "./xml.ts";

const SHAPES = new Set(["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"]);
const CONTAINERS = new Set(["svg", "g", "a", "switch"]);
/** Besides shapes, these have no children that are drawn on their own. */
const LEAVES = new Set(["use", "text", "image", "foreignObject"]);

/** Elements that would show in a browser, and what the warning calls them. */
const NOT_DRAWN = new Map([
  ["flowRoot", "flowed text"],
  ["script", "scripts"],
  ...["animate", "animateColor", "animateMotion", "animateTransform", "set"].map((name) =>
    [name, "animation"] as const
  ),
]);

/** The language that `systemLanguage` is tested against. It is fixed, so that a file looks the same everywhere. */
const LANGUAGE = /(^|[\s,])en($|[\s,-])/i;

export function isShape({ name }: Element): boolean {
  return SHAPES.has(name);
}

function isDrawable(element: Element): boolean {
  return isShape(element) || CONTAINERS.has(element.name) || LEAVES.has(element.name);
}

export function meetsConditions({ attributes: { requiredExtensions, systemLanguage } }: Element): boolean {
  return requiredExtensions === undefined && (systemLanguage === undefined || LANGUAGE.test(systemLanguage));
}

/** Whether an element is drawn where it is written, and not only through `use`. */
export function isDrawnInPlace({ name, parent }: Element): boolean {
  return name !== "symbol" && (parent === undefined || (CONTAINERS.has(parent.name) && isDrawnInPlace(parent)));
}

export class SvgSource {
  readonly root: Element;
  readonly cascade: Cascade;
  readonly resources: XmlTree["resources"];
  readonly rootFontSize: number = MEDIUM_FONT;
  readonly #byId: XmlTree["byId"];
  readonly #styles = new Map<Element, Style>();
  readonly #children = new Map<Element, readonly Element[]>();

  constructor({ root, byId, sheets, resources }: XmlTree, readonly omissions: Omissions) {
    this.root = root;
    this.resources = resources;
    this.cascade = new Cascade(sheets, omissions);
    this.#byId = byId;
    this.rootFontSize = this.styleInPlace(root)["font-size"].value;
  }

  styleOf(element: Element, parent: Style): Style {
    return computeStyle(this.cascade.declaredOn(element), parent, this.rootFontSize);
  }

  /** The style of an element where it is written. Gradients and clip paths inherit from there. */
  styleInPlace(element: Element): Style {
    let style = this.#styles.get(element);
    if (style === undefined) {
      style = this.styleOf(element, element.parent ? this.styleInPlace(element.parent) : INITIAL_STYLE);
      this.#styles.set(element, style);
    }
    return style;
  }

  /** The children that become nodes. Those that should and cannot are noted. */
  drawnChildren(element: Element): readonly Element[] {
    if (element.children.length === 0) return element.children;
    let drawn = this.#children.get(element);
    if (drawn === undefined) {
      const isLeaf = isShape(element) || LEAVES.has(element.name);
      if (isLeaf) this.noteAnimation(element);
      let candidates = isLeaf ? [] : element.children.filter((child) => this.#wouldShow(child));
      if (element.name === "switch") candidates = choiceAmong(element, candidates);
      drawn = candidates.filter((child) => this.#canDraw(child));
      if (element.name === "clipPath") drawn = drawn.filter((child) => this.#canClip(child));
      this.#children.set(element, drawn);
    }
    return drawn;
  }

  /** What a `use` element draws. */
  targetOfUse(use: Element): Element | undefined {
    const target = use.href === undefined ? undefined : this.follow(use.href, use);
    return target && (target.name === "symbol" || (this.#wouldShow(target) && this.#canDraw(target)))
      ? target
      : undefined;
  }

  /** The `clipPath` element that a value of `clip-path` names. */
  clipPathNamed(value: string, from: Element): Element | undefined {
    if (value === "none") return undefined;
    const url = splitUrl(value)?.url;
    const target = url === undefined ? undefined : this.follow(url, from);
    if (url === undefined) this.omissions.notDrawn("clip-path with a CSS shape");
    if (target === undefined || target.name === "clipPath") return target;
    this.omissions.ignored(`clip-path ${show(url)}, which is not a clipPath`, from.offset);
  }

  /** The element of some kind that a value such as `url(#a)` names. */
  named(kind: string, value: string, from: Element): Element | undefined {
    const url = splitUrl(value)?.url;
    const target = url === undefined ? undefined : this.follow(url, from);
    if (url === undefined && value !== "none") this.omissions.ignored(`the ${kind} ${show(value)}`, from.offset);
    if (target === undefined || target.name === kind) return target;
    this.omissions.ignored(`${kind} ${show(url)}, which is not a ${kind}`, from.offset);
  }

  /** An element, and then those of its kind that it inherits from through `href`. */
  lineageOf(element: Element): Element[] {
    const lineage = [element];
    for (let heir = element; heir.href !== undefined;) {
      const base = this.follow(heir.href, heir);
      if (base && lineage.includes(base)) this.noteCycle(heir, base);
      if (base?.name !== element.name || lineage.includes(base)) break;
      checkDepth(lineage.push(heir = base), `${element.name}s`);
    }
    return lineage;
  }

  /** The first valid value of an attribute in a lineage. */
  attribute<T>(lineage: readonly Element[], name: string, parse: (text: string) => T | undefined): T | undefined {
    for (const { attributes, offset } of lineage) {
      const text = attributes[name]?.trim();
      const value = text ? parse(text) : undefined;
      if (value !== undefined) return value;
      if (text) this.omissions.ignored(`invalid ${name} ${show(text)}`, offset);
    }
  }

  /** The element that an address names. Only this document is ever searched. */
  follow(address: string, from: Element): Element | undefined {
    const url = address.trim();
    const isLocal = url.startsWith("#");
    const target = isLocal ? this.#byId.get(url.slice(1)) ?? this.#byId.get(unescaped(url.slice(1))) : undefined;
    if (target) return target;
    this.omissions.ignored(`a reference to ${isLocal ? "the missing" : "another file,"} ${show(url)}`, from.offset);
  }

  /** For an element whose children are never drawn, though they may animate it. */
  noteAnimation({ children }: Element): void {
    if (children.some(({ name }) => NOT_DRAWN.get(name) === "animation")) this.omissions.notDrawn("animation");
  }

  noteCycle(from: Element, target: Element): void {
    this.omissions.ignored(`a reference cycle through ${show(`#${target.attributes.id}`)}`, from.offset);
  }

  #wouldShow(element: Element): boolean {
    return (isDrawable(element) || NOT_DRAWN.has(element.name)) && meetsConditions(element);
  }

  #canDraw({ name }: Element): boolean {
    const feature = NOT_DRAWN.get(name);
    if (feature) this.omissions.notDrawn(feature);
    return feature === undefined;
  }

  /** A clip path holds shapes and text, and `use` of those. */
  #canClip(child: Element): boolean {
    const shape = child.name === "use" ? this.targetOfUse(child) : child;
    const clips = shape !== undefined && (isShape(shape) || shape.name === "text");
    if (shape && !clips) this.omissions.ignored(`<${shape.name}> in a clipPath`, child.offset);
    return clips;
  }
}

/** A `foreignObject` is drawn only roughly, so what a file offers in its place is better. */
function choiceAmong({ children }: Element, candidates: readonly Element[]): Element[] {
  const chosen = candidates.find(({ name }) => name !== "foreignObject") ??
    children.find(({ name }) => name === "foreignObject");
  return chosen ? [chosen] : [];
}

function unescaped(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}
