/** Builds one node for each element that is drawn. `use` and clips have been surveyed; other cycles are cut here. */

import { IDENTITY, type Matrix, multiply } from "../../geometry/matrix.ts";
import { type Path, transformedPath } from "../../geometry/path.ts";
import { parsePathData } from "../../geometry/path_data.ts";
import { BLEND_NAMES } from "../../raster/channels/blend.ts";
import type { BlendMode } from "../../scene/nodes/common.ts";
import { group } from "../../scene/nodes/group.ts";
import { show } from "../../support/errors.ts";
import { contains, fromUnitSquare, grown, intersection, type Rectangle, transformed } from "./boxes.ts";
import { type Built, type Content, type Context, grouped, NOTHING } from "./built.ts";
import { filteringOf } from "./filters.ts";
import { imageContent, type Pictures } from "./images.ts";
import { type Metrics, percent, resolve, type Size } from "./lengths.ts";
import { type Allowance, checkCount, checkDepth } from "./limits.ts";
import type { Links } from "./links.ts";
import { maskingOf } from "./masks.ts";
import { Painter } from "./painter.ts";
import { clipTo, Shapes } from "./shapes.ts";
import { isDrawnInPlace, isShape, type SvgSource } from "./source.ts";
import type { Style } from "./style.ts";
import type { Fonts } from "./text/fonts.ts";
import { foreignContent } from "./text/foreign.ts";
import { textContent, type TextHost } from "./text/text.ts";
import { compose, CORNER, isInvertible, matrixOf, type Offset, translation } from "./transforms.ts";
import { fitViewport } from "./viewport.ts";
import type { Element } from "./xml.ts";

/** All that is known of a document before it is built. */
export interface Materials {
  readonly source: SvgSource;
  readonly links: Links;
  readonly pictures: Pictures;
  readonly fonts: Fonts;
  readonly allowance: Allowance;
}

const CENTRE: Offset = { x: percent(50), y: percent(50) };
const WHOLE = percent(100);

const BLENDS = new Map<string, BlendMode>([
  ...BLEND_NAMES.filter((name) => name !== "add").map((name) => [name, name] as const),
  ["plus-lighter", "add"],
]);

/** Editors round coordinates, so artwork that fills the page overshoots it by up to this share. */
const OVERSHOOT = 1e-4;

export class Builder implements TextHost {
  readonly source: SvgSource;
  readonly fonts: Fonts;
  readonly allowance: Allowance;
  readonly painter: Painter;
  readonly #links: Links;
  readonly #pictures: Pictures;
  readonly #shapes: Shapes;
  /** The latest content of each clip path, which is the same for all that it clips in one viewport. */
  readonly #clipContents = new Map<Element, { viewport: Size; content: Content }>();
  /** The content of masks, patterns and markers, by all that it depends on. */
  readonly #referenced = new Map<string, Content>();
  /** Those whose content is being built. */
  readonly #open = new Set<Element>();
  #depth = 0;

  /** `page` is the size of the document. */
  constructor({ source, links, pictures, fonts, allowance }: Materials, readonly page: Size) {
    this.source = source;
    this.fonts = fonts;
    this.allowance = allowance;
    this.#links = links;
    this.#pictures = pictures;
    this.#shapes = new Shapes(source.omissions);
    this.painter = new Painter(this);
  }

  /** The bounds of all that is painted, on the page or off it. */
  measure(): Rectangle | undefined {
    const { root } = this.source;
    return this.#children(root, { style: this.source.styleInPlace(root), viewport: this.page, toPage: IDENTITY }).ink;
  }

  buildRoot(): Built {
    const { root } = this.source;
    const style = this.source.styleInPlace(root);
    const context = { style, viewport: this.page, toPage: IDENTITY };
    const { window, ...content } = this.#viewport(root, context, { x: 0, y: 0, ...this.page });
    // Without a clip, the parts of a drawing that keeps to its page can be animated beyond it.
    const spills = window && content.ink && !contains(grown(window, OVERSHOOT * window.width), content.ink);
    const centred = { ...style, "transform-origin": style["transform-origin"] ?? CENTRE };
    return this.#finish(root, { ...context, style: centred }, spills ? { ...content, window } : content);
  }

  referenced(element: Element, from: Element, viewport: Size, use?: Style): Content | undefined {
    if (this.#open.has(element)) return void this.source.noteCycle(from, element);
    const key = JSON.stringify([element.offset, viewport.width, viewport.height, use?.fill, use?.stroke, use?.color]);
    if (!this.#referenced.has(key)) {
      const context = { style: this.source.styleInPlace(element), viewport, toPage: IDENTITY, use, isReferenced: true };
      this.#open.add(element);
      this.#referenced.set(key, this.#children(element, context));
      this.#open.delete(element);
    }
    return this.#referenced.get(key);
  }

  metricsOf({ style, viewport }: Pick<Context, "style" | "viewport">): Metrics {
    return { viewport, page: this.page, fontSize: style["font-size"].value, rootFontSize: this.source.rootFontSize };
  }

  pathOf(textPath: Element, context: Context): Path | undefined {
    const { attributes: { path }, href } = textPath;
    if (path) return parsePathData(path).path;
    const target = href === undefined ? undefined : this.source.follow(href, textPath);
    if (!target || !isShape(target)) return undefined;
    const own = { ...context, style: this.source.styleInPlace(target) };
    const { path: outline, box } = this.#shapes.geometryOf(target, own.style, this.metricsOf(own));
    return transformedPath(outline, this.#matrixOf(own, box));
  }

  /** `sizer` is the `use` that refers to the element, whose width and height override a viewport's own. */
  #build(element: Element, parent: Context, sizer?: Style): Built {
    checkDepth(++this.#depth, "elements and their references");
    if (parent.isReferenced) this.allowance.spendNodes(1);
    const style = withContextPaints(this.source.styleOf(element, parent.style), parent.use);
    const toPage = style.transform.length === 0
      ? parent.toPage
      : multiply(parent.toPage, this.#matrixOf({ ...parent, style }, undefined));
    const context = { ...parent, style, toPage };
    const built = this.#finish(element, context, this.#contentOf(element, context, sizer));
    this.#depth--;
    return built;
  }

  #contentOf(element: Element, context: Context, sizer: Style | undefined): Content {
    const { style } = context;
    const metrics = this.metricsOf(context);
    if (isShape(element)) return this.painter.shape(element, this.#shapes.geometryOf(element, style, metrics), context);
    if (element.name === "text") return textContent(this, element, context);
    if (element.name === "foreignObject") return foreignContent(this, element, context);
    if (element.name === "image") return imageContent(this.#pictures.get(element), style, metrics);
    if (!["use", "svg", "symbol"].includes(element.name)) return this.#children(element, context);
    const x = resolve(style.x, "width", metrics);
    const y = resolve(style.y, "height", metrics);
    if (element.name === "use") {
      const target = this.#links.used.get(element);
      const inner = translation(x, y);
      const parts = target
        ? [this.#build(target, { ...context, use: style, toPage: multiply(context.toPage, inner) }, style)]
        : [];
      return { ...grouped(parts), inner };
    }
    const width = resolve(sizer?.width ?? style.width ?? WHOLE, "width", metrics);
    const height = resolve(sizer?.height ?? style.height ?? WHOLE, "height", metrics);
    return this.#viewport(element, context, { x, y, width, height });
  }

  #children(element: Element, context: Context): Content {
    let weight = 0;
    return grouped(
      this.source.drawnChildren(element).map((child) => {
        const built = this.#build(child, context);
        checkCount(weight += built.weight, " once its references are expanded");
        return built;
      }),
    );
  }

  #viewport(element: Element, context: Context, frame: Rectangle): Content {
    const { viewBox, preserveAspectRatio, overflow } = context.style;
    const { matrix, size, window } = fitViewport(frame, viewBox, preserveAspectRatio);
    if (window === undefined) {
      this.source.omissions.ignored(`the content of <${element.name}>, which has no area`, element.offset);
      return grouped([]);
    }
    const inside = { ...context, viewport: size, toPage: multiply(context.toPage, matrix) };
    const content = { ...this.#children(element, inside), inner: matrix };
    return overflow === "visible" || overflow === "auto" ? content : { ...content, window };
  }

  #finish(element: Element, context: Context, content: Content): Built {
    const { style, inClip } = context;
    const { inner = IDENTITY } = content;
    const matrix = compose(this.#matrixOf(context, transformed(content.box, inner)), inner);
    const placed = isInvertible(matrix);
    const displayed = placed && (style.display !== "none" || element.name === "symbol");
    const box = placed ? transformed(content.box, matrix) : undefined;
    const visible = displayed && !content.hidden;

    const filtering = inClip ? undefined : filteringOf(this, element, context, content.box, content.ink);
    const masking = inClip ? undefined : maskingOf(this, element, context, content.box);
    let ink = filtering ? filtering.ink : content.ink;
    const isolates = style.isolation === "isolate" && content.blends && !isShape(element);
    // A clip isolates a group, so one that is too wide to cut anything stands in for `isolation`.
    const window = content.window ?? (isolates ? roomAround(ink) : undefined);
    const clipPath = this.#clipOf(element, context, content.box);
    const clip = window ? clipTo(window, clipPath?.node) : clipPath?.node;
    if (content.window) ink = intersection(ink, content.window);
    if (clipPath) ink = intersection(ink, clipPath.ink);

    const blend = inClip ? undefined : this.#blendOf(element, style);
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
      ...!inClip && { opacity: style.opacity, blend },
      ...filtering && { filter: filtering.filter },
      ...masking?.props,
    });
    if (!displayed) return { node, ...NOTHING };
    const blends = (blend ?? "normal") !== "normal" || (content.blends && clip === undefined);
    const weight = content.weight * (filtering?.copies ?? 1) + (filtering?.weight ?? 0) + (masking?.weight ?? 0) +
      (clipPath?.weight ?? 0);
    return { node, box, ink: visible ? transformed(ink, matrix) : undefined, blends, weight };
  }

  #blendOf({ offset }: Element, { "mix-blend-mode": mode }: Style): BlendMode | undefined {
    if (!BLENDS.has(mode)) this.source.omissions.ignored(`invalid mix-blend-mode ${show(mode)}`, offset);
    return BLENDS.get(mode);
  }

  /** The clip of an element, in the space of its content, whose bounds are `box`. */
  #clipOf(
    element: Element,
    { viewport }: Context,
    box: Rectangle | undefined,
  ): Pick<Built, "node" | "ink" | "weight"> | undefined {
    const clipPath = this.#links.clips.get(element);
    if (clipPath === undefined) return undefined;
    const context = { style: this.source.styleInPlace(clipPath), viewport, toPage: IDENTITY, inClip: true };
    const units = clipPath.attributes.clipPathUnits?.trim() === "objectBoundingBox" ? fromUnitSquare(box) : IDENTITY;
    const matrix = units && compose(this.#matrixOf(context, undefined), units);
    if (matrix === undefined || !isInvertible(matrix)) return { ...NOTHING, node: group() };

    let known = this.#clipContents.get(clipPath);
    if (known?.viewport !== viewport) {
      this.#clipContents.set(clipPath, known = { viewport, content: this.#children(clipPath, context) });
    }
    const node = known.content.make({ transform: matrix === IDENTITY ? undefined : matrix });
    const ink = transformed(known.content.ink, matrix);
    const { weight } = known.content;
    const outer = this.#clipOf(clipPath, context, box);
    return outer
      ? {
        node: group({ children: [node], clip: outer.node }),
        ink: intersection(ink, outer.ink),
        weight: weight + outer.weight,
      }
      : { node, ink, weight };
  }

  /** The element's own `transform`. `box` is its bounds before that. */
  #matrixOf(context: Context, box: Rectangle | undefined): Matrix {
    const { transform, "transform-origin": origin, "transform-box": reference } = context.style;
    const frame = reference === "view-box" ? undefined : box;
    const metrics = this.metricsOf({ ...context, viewport: frame ?? context.viewport });
    return matrixOf(transform, origin ?? CORNER, metrics, frame?.x, frame?.y);
  }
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
