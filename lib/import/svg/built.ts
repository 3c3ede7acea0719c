/** What the parts of the builder hand one another. */

import type { Matrix } from "../../geometry/matrix.ts";
import type { SceneNode } from "../../scene/node.ts";
import type { NodeProps } from "../../scene/nodes/common.ts";
import { group } from "../../scene/nodes/group.ts";
import { type Rectangle, union } from "./boxes.ts";
import type { Metrics, Size } from "./lengths.ts";
import type { SvgSource } from "./source.ts";
import type { Style } from "./style.ts";
import type { Element } from "./xml.ts";

/** What an element's parent hands down. */
export interface Context {
  readonly style: Style;
  readonly viewport: Size;
  /** From the element's own space to the page. */
  readonly toPage: Matrix;
  /** The style of the nearest `use` above, or of the shape that a marker is on. */
  readonly use?: Style;
  readonly inClip?: boolean;
  /** Whether it is part of a mask, a pattern or a marker. */
  readonly isReferenced?: boolean;
}

/** What is known of some nodes, for the sake of those that hold them. */
export interface Reach {
  /** The bounds of the geometry, as `objectBoundingBox` means them. */
  readonly box: Rectangle | undefined;
  /** The bounds of the paint. */
  readonly ink: Rectangle | undefined;
  /** Whether any of it blends with what lies behind. */
  readonly blends: boolean;
  /** About how many nodes drawing it visits, with all that they refer to. */
  readonly weight: number;
}

/** A node, and its reach in its parent's space. */
export interface Built extends Reach {
  readonly node: SceneNode;
}

/** An element's content and its reach, before its transform, effects and opacity. */
export interface Content extends Reach {
  readonly make: (props: NodeProps) => SceneNode;
  /** From the content's space to the space of the element's `transform`. */
  readonly inner?: Matrix;
  /** What a viewport lets show. */
  readonly window?: Rectangle;
  readonly hidden?: boolean;
}

/** What masks, patterns and markers need of the builder. */
export interface Host {
  readonly source: SvgSource;
  metricsOf(context: Pick<Context, "style" | "viewport">): Metrics;
  /** The children of an element that `from` refers to, or nothing if that closes a cycle. */
  referenced(element: Element, from: Element, viewport: Size, use?: Style): Content | undefined;
}

export const NOTHING: Reach = { box: undefined, ink: undefined, blends: false, weight: 1 };

export function grouped(parts: readonly Built[]): Content {
  let { box, ink, weight } = NOTHING;
  for (const part of parts) {
    box = union(box, part.box);
    ink = union(ink, part.ink);
    weight += part.weight;
  }
  const children = parts.map(({ node }) => node);
  const blends = parts.some((part) => part.blends);
  return { make: (props) => group({ ...props, children }), box, ink, blends, weight };
}

export function made({ make, ...reach }: Content, props: NodeProps = {}): Built {
  return { ...reach, node: make(props) };
}
