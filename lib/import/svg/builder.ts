/** Builds one node for each element that is drawn. The links have been surveyed, so this always ends. */

import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import type { SceneNode } from "../../scene/node.ts";
import type { NodeProps } from "../../scene/nodes/common.ts";
import { group } from "../../scene/nodes/group.ts";
import { contains, fromUnitSquare, grown, intersection, type Rectangle, transformed, union } from "./boxes.ts";
import { type Metrics, percent, resolve, type Size } from "./lengths.ts";
import type { Links } from "./links.ts";
import { CLIP_FILL, Painter } from "./painter.ts";
import { rectanglePath, shapeNode, Shapes } from "./shapes.ts";
import { isDrawnInPlace, isShape, type SvgSource } from "./source.ts";
import type { Style } from "./style.ts";
import { compose, CORNER, isInvertible, matrixOf, type Offset, translation } from "./transforms.ts";
import { fitViewport } from "./viewport.ts";
import type { Element } from "./xml.ts";

/** What an element's parent hands down. */
interface Context {
  readonly style: Style;
  readonly viewport: Size;
  /** The style of the nearest `use` above. */
  readonly use?: Style;
  readonly inClip?: boolean;
}

/** What is known of some nodes, for the sake of those that hold them. */
interface Reach {
  /** The bounds of the geometry, as `objectBoundingBox` means them. */
  readonly box: Rectangle | undefined;
  /** The bounds of the paint. */
  readonly ink: Rectangle | undefined;
  /** Whether any of it blends with what lies behind. */
  readonly blends: boolean;
}

/** A node, and its reach in its parent's space. */
interface Built extends Reach {
  readonly node: SceneNode;
}

/** An element's content and its reach, before its transform, clip and opacity. */
interface Content extends Reach {
  readonly make: (props: NodeProps) => SceneNode;
  /** From the content's space to the space of the element's `transform`. */
  readonly inner?: Matrix;
  /** What a viewport lets show. */
  readonly window?: Rectangle;
  readonly hidden?: boolean;
}

const NOTHING: Reach = { box: undefined, ink: undefined, blends: false };
const CENTRE: Offset = { x: percent(50), y: percent(50) };
const WHOLE = percent(100);

const BLENDS = new Map<string, "normal" | "multiply" | "screen" | "add">([
  ["normal", "normal"],
  ["multiply", "multiply"],
  ["screen", "screen"],
  ["plus-lighter", "add"],
]);

/** Editors round coordinates, so artwork that fills the page overshoots it by up to this share. */
const OVERSHOOT = 1e-4;

export class Builder {
  readonly #shapes: Shapes;
  readonly #painter: Painter;
  /** The latest content of each clip path, which is the same for all that it clips in one viewport. */
  readonly #clipContents = new Map<Element, { viewport: Size; content: Content }>();

  /** `page` is the size of the document. */
  constructor(readonly source: SvgSource, readonly links: Links, readonly page: Size) {
    this.#shapes = new Shapes(source.omissions);
    this.#painter = new Painter(source);
  }

  /** The bounds of all that is painted, on the page or off it. */
  measure(): Rectangle | undefined {
    const { root } = this.source;
    return this.#children(root, { style: this.source.styleInPlace(root), viewport: this.page }).ink;
  }

  buildRoot(): SceneNode {
    const { root } = this.source;
    const style = this.source.styleInPlace(root);
    const context = { style, viewport: this.page };
    const { window, ...content } = this.#viewport(root, context, { x: 0, y: 0, ...this.page });
    // Without a clip, the parts of a drawing that keeps to its page can be animated beyond it.
    const spills = window && content.ink && !contains(grown(window, OVERSHOOT * window.width), content.ink);
    const centred = { ...style, "transform-origin": style["transform-origin"] ?? CENTRE };
    return this.#finish(root, { ...context, style: centred }, spills ? { ...content, window } : content).node;
  }

  /** `sizer` is the `use` that refers to the element, whose width and height override a viewport's own. */
  #build(element: Element, parent: Context, sizer?: Style): Built {
    const context = { ...parent, style: withContextPaints(this.source.styleOf(element, parent.style), parent.use) };
    return this.#finish(element, context, this.#contentOf(element, context, sizer));
  }

  #contentOf(element: Element, context: Context, sizer: Style | undefined): Content {
    if (isShape(element)) return this.#shape(element, context);
    if (!["use", "svg", "symbol"].includes(element.name)) return this.#children(element, context);
    const { style } = context;
    const metrics = this.#metricsOf(context);
    const x = resolve(style.x, "width", metrics);
    const y = resolve(style.y, "height", metrics);
    if (element.name === "use") {
      const target = this.links.used.get(element);
      const parts = target ? [this.#build(target, { ...context, use: style }, style)] : [];
      return { ...grouped(parts), inner: translation(x, y) };
    }
    const width = resolve(sizer?.width ?? style.width ?? WHOLE, "width", metrics);
    const height = resolve(sizer?.height ?? style.height ?? WHOLE, "height", metrics);
    return this.#viewport(element, context, { x, y, width, height });
  }

  #children(element: Element, context: Context): Content {
    return grouped(this.source.drawnChildren(element).map((child) => this.#build(child, context)));
  }

  #viewport(element: Element, context: Context, frame: Rectangle): Content {
    const { viewBox, preserveAspectRatio, overflow } = context.style;
    const { matrix, size, window } = fitViewport(frame, viewBox, preserveAspectRatio);
    if (window === undefined) {
      this.source.omissions.ignored(`the content of <${element.name}>, which has no area`, element.offset);
      return grouped([]);
    }
    const content = { ...this.#children(element, { ...context, viewport: size }), inner: matrix };
    return overflow === "visible" || overflow === "auto" ? content : { ...content, window };
  }

  #shape(element: Element, context: Context): Content {
    const { style } = context;
    const metrics = this.#metricsOf(context);
    const geometry = this.#shapes.geometryOf(element, style, metrics);
    const { path, box } = geometry;
    const { props, ink } = context.inClip
      ? { props: { fill: CLIP_FILL, fillRule: style["clip-rule"] }, ink: box }
      : this.#painter.paint(element, geometry, style, metrics);
    const hidden = style.visibility !== "visible";
    return { make: (common) => shapeNode(path, { ...common, ...props }), box, ink, blends: false, hidden };
  }

  #finish(element: Element, context: Context, content: Content): Built {
    const { style, inClip } = context;
    const { inner = IDENTITY } = content;
    const matrix = compose(this.#matrixOf(context, transformed(content.box, inner)), inner);
    const placed = isInvertible(matrix);
    const displayed = placed && (style.display !== "none" || element.name === "symbol");
    const box = placed ? transformed(content.box, matrix) : undefined;
    const visible = displayed && !content.hidden;

    const isolates = style.isolation === "isolate" && content.blends && !isShape(element);
    // A clip isolates a group, so one that is too wide to cut anything stands in for `isolation`.
    const window = content.window ?? (isolates ? roomAround(content.ink) : undefined);
    const clipPath = this.#clipOf(element, context, content.box);
    const clip = window ? shapeNode(rectanglePath(window), { fill: CLIP_FILL, clip: clipPath?.node }) : clipPath?.node;
    let ink = content.window ? intersection(content.ink, content.window) : content.ink;
    if (clipPath) ink = intersection(ink, clipPath.ink);

    const effects = inClip ? {} : this.#effectsOf(style);
    // A copy of what is also drawn in place leaves the id to the original, which is what `find` should give.
    const { id } = element.attributes;
    const isCopy = inClip || (id && context.use && isDrawnInPlace(element));
    const node = content.make({
      id: isCopy ? undefined : id,
      transform: placed && matrix !== IDENTITY ? matrix : undefined,
      // `transform` comes first, so the anchor is in the parent's space.
      anchor: box && [box.x + box.width / 2, box.y + box.height / 2],
      visible,
      clip,
      ...effects,
    });
    if (!displayed) return { node, ...NOTHING };
    const blends = (effects.blend ?? "normal") !== "normal" || (content.blends && clip === undefined);
    return { node, box, ink: visible ? transformed(ink, matrix) : undefined, blends };
  }

  #effectsOf(style: Style): Pick<NodeProps, "opacity" | "blend"> {
    const { omissions } = this.source;
    const mode = style["mix-blend-mode"];
    const blend = BLENDS.get(mode);
    if (style.filter !== "none") omissions.notDrawn("filters");
    if (style.mask !== "none") omissions.notDrawn("masks");
    if (blend === undefined) omissions.notDrawn(`mix-blend-mode ${mode}`);
    return { opacity: style.opacity, blend };
  }

  /** The clip of an element, in the space of its content, whose bounds are `box`. */
  #clipOf(
    element: Element,
    { viewport }: Context,
    box: Rectangle | undefined,
  ): Pick<Built, "node" | "ink"> | undefined {
    const clipPath = this.links.clips.get(element);
    if (clipPath === undefined) return undefined;
    const context = { style: this.source.styleInPlace(clipPath), viewport, inClip: true };
    const units = clipPath.attributes.clipPathUnits?.trim() === "objectBoundingBox" ? fromUnitSquare(box) : IDENTITY;
    const matrix = units && compose(this.#matrixOf(context, undefined), units);
    if (matrix === undefined || !isInvertible(matrix)) return { node: group(), ink: undefined };

    let known = this.#clipContents.get(clipPath);
    if (known?.viewport !== viewport) {
      this.#clipContents.set(clipPath, known = { viewport, content: this.#children(clipPath, context) });
    }
    const node = known.content.make({ transform: matrix === IDENTITY ? undefined : matrix });
    const ink = transformed(known.content.ink, matrix);
    const outer = this.#clipOf(clipPath, context, box);
    return outer
      ? { node: group({ children: [node], clip: outer.node }), ink: intersection(ink, outer.ink) }
      : { node, ink };
  }

  /** The element's own `transform`. `box` is its bounds before that. */
  #matrixOf(context: Context, box: Rectangle | undefined): Matrix {
    const { transform, "transform-origin": origin, "transform-box": reference } = context.style;
    const frame = reference === "view-box" ? undefined : box;
    const metrics = this.#metricsOf({ ...context, viewport: frame ?? context.viewport });
    return matrixOf(transform, origin ?? CORNER, metrics, frame?.x, frame?.y);
  }

  #metricsOf({ style, viewport }: Context): Metrics {
    return { viewport, page: this.page, fontSize: style["font-size"].value, rootFontSize: this.source.rootFontSize };
  }
}

function grouped(parts: readonly Built[]): Content {
  let { box, ink } = NOTHING;
  for (const part of parts) {
    box = union(box, part.box);
    ink = union(ink, part.ink);
  }
  const children = parts.map(({ node }) => node);
  const blends = parts.some((part) => part.blends);
  return { make: (props) => group({ ...props, children }), box, ink, blends };
}

function roomAround(box: Rectangle | undefined): Rectangle | undefined {
  return box && grown(box, 10 * (box.width + box.height));
}

/** `context-fill` and `context-stroke` stand for the paints of the `use` above. */
function withContextPaints(style: Style, use: Style | undefined): Style {
  if (use === undefined) return style;
  const [fill, stroke] = [style.fill, style.stroke]
    .map((paint) => paint.color === "context-fill" ? use.fill : paint.color === "context-stroke" ? use.stroke : paint);
  return fill === style.fill && stroke === style.stroke ? style : { ...style, fill, stroke };
}
