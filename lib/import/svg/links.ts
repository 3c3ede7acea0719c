/**
 * Follows every `use` and `clip-path` before anything is built. It drops the links that close a cycle, and refuses a
 * document that would expand past the limits. Each element is measured once, however often it is used.
 */

import { Pending } from "./cascade.ts";
import { checkCount, checkDepth } from "./limits.ts";
import type { SvgSource } from "./source.ts";
import type { Element } from "./xml.ts";

/** The links that are safe to follow. */
export interface Links {
  /** What each `use` draws. */
  readonly used: ReadonlyMap<Element, Element>;
  /** The `clipPath` of each element that has one. */
  readonly clips: ReadonlyMap<Element, Element>;
  /** How many the document has, once those are followed. */
  readonly nodes: number;
}

interface Extent {
  readonly nodes: number;
  readonly levels: number;
}

const LEAF: Extent = { nodes: 1, levels: 1 };

export function resolveLinks(source: SvgSource): Links {
  const survey = new Survey(source);
  survey.nodes = survey.measure(source.root, 1).nodes;
  for (const resource of source.resources) survey.measure(resource, 1);
  return survey;
}

class Survey implements Links {
  readonly used = new Map<Element, Element>();
  readonly clips = new Map<Element, Element>();
  nodes = 0;
  readonly #extents = new Map<Element, Extent>();
  /** The elements whose links are being followed. A link to one of them, or to what holds one, is a cycle. */
  readonly #linking: Element[] = [];

  constructor(readonly source: SvgSource) {}

  measure(element: Element, level: number): Extent {
    const known = this.#extents.get(element);
    checkDepth(level - 1 + (known ?? LEAF).levels, "elements and their references");
    if (known) return known;

    const parts = this.source.drawnChildren(element).map((child) => this.measure(child, level + 1));
    const follow = (target: Element | undefined, links: Map<Element, Element>): void => {
      if (target === undefined) return;
      this.#linking.push(element);
      if (!this.#extents.has(target) && this.#linking.some((inner) => holds(target, inner))) {
        this.source.noteCycle(element, target);
      } else {
        links.set(element, target);
        parts.push(this.measure(target, level + 1));
      }
      this.#linking.pop();
    };
    if (element.name === "use") follow(this.source.targetOfUse(element), this.used);
    follow(this.#clipPathOf(element), this.clips);

    const nodes = parts.reduce((sum, part) => sum + part.nodes, 1);
    const levels = 1 + parts.reduce((most, part) => Math.max(most, part.levels), 0);
    checkCount(nodes, " once use and clip-path are expanded");
    const extent = nodes === 1 ? LEAF : { nodes, levels };
    this.#extents.set(element, extent);
    return extent;
  }

  #clipPathOf(element: Element): Element | undefined {
    const declared = this.source.cascade.declaredOn(element).get("clip-path") ?? "none";
    const value = declared instanceof Pending ? this.source.styleInPlace(element)["clip-path"] : declared as string;
    return this.source.clipPathNamed(value, element);
  }
}

/** Whether `inner` is `outer` or lies inside it. */
function holds(outer: Element, inner: Element | undefined): boolean {
  // An element starts after all that hold it, which cuts most climbs short.
  while (inner && inner.offset > outer.offset) inner = inner.parent;
  return inner === outer;
}
