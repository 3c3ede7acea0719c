/** From a shape's style to its node, with its fill, stroke and markers. */

import { invert } from "../../geometry/matrix.ts";
import { measurePath } from "../../geometry/measure.ts";
import { transformedPath } from "../../geometry/path.ts";
import type { ShapeProps } from "../../scene/nodes/style.ts";
import { show } from "../../support/errors.ts";
import { grown, type Rectangle, transformed } from "./boxes.ts";
import { type Built, type Content, type Context, grouped, type Host, made, NOTHING } from "./built.ts";
import { isGradient } from "./cascade.ts";
import { Gradients, type NodePaint } from "./gradients.ts";
import { type Metrics, resolve } from "./lengths.ts";
import { markersOn } from "./markers.ts";
import { patternPaint } from "./patterns.ts";
import type { Paint } from "./properties.ts";
import { CLIP_FILL, type Geometry, shapeNode, takesMarkers } from "./shapes.ts";
import type { Style } from "./style.ts";
import { isInvertible } from "./transforms.ts";
import type { Element } from "./xml.ts";

interface Painting {
  readonly paint: NodePaint;
  readonly weight: number;
}

export class Painter {
  readonly #gradients: Gradients;

  constructor(readonly host: Host) {
    this.#gradients = new Gradients(host.source);
  }

  /** A shape with its markers. `ink` is the bounds of its outline, where those are not its `box`. */
  shape(element: Element, geometry: Geometry, context: Context, ink = geometry.box): Content {
    const { style, inClip } = context;
    const { path, box } = geometry;
    const hidden = style.visibility !== "visible";
    if (inClip) {
      const props = { fill: CLIP_FILL, fillRule: style["clip-rule"] };
      return { ...NOTHING, make: (common) => shapeNode(path, { ...common, ...props }), box, ink, hidden };
    }
    const markers = takesMarkers(element) ? markersOn(this.host, element, path, context) : [];
    const order = style["paint-order"];
    const keepsWidth = style["vector-effect"] === "non-scaling-stroke" && isInvertible(context.toPage);
    if (markers.length === 0 && !keepsWidth) return { ...this.#painted(element, geometry, context, ink), hidden };

    const only = (paint: "fill" | "stroke"): Context => (
      { ...context, style: { ...style, [paint === "fill" ? "stroke" : "fill"]: { color: "none" } } }
    );
    const parts = order.flatMap((part) => {
      if (part === "markers") return markers;
      if (part === "stroke" && keepsWidth) return [this.#strokeOnPage(element, geometry, only(part))];
      return [made(this.#painted(element, geometry, only(part as "fill" | "stroke"), ink))];
    });
    return { ...grouped(parts), box, hidden };
  }

  /** The outline is stroked as it lies on the page, and then taken back. */
  #strokeOnPage(element: Element, { path, box }: Geometry, context: Context): Built {
    const { toPage } = context;
    const onPage = { path: transformedPath(path, toPage), box: transformed(box, toPage) };
    const content = this.#painted(element, onPage, context, onPage.box);
    const transform = invert(toPage);
    return { ...made(content, { transform }), box, ink: transformed(content.ink, transform) };
  }

  #painted(element: Element, geometry: Geometry, context: Context, outline: Rectangle | undefined): Content {
    const { style } = context;
    const { path, box } = geometry;
    const metrics = this.host.metricsOf(context);
    const [fill, stroke] = [style.fill, style.stroke].map((paint) =>
      this.#paintOf(paint, element, box, style, metrics)
    );
    const strokeWidth = resolve(style["stroke-width"], "diagonal", metrics);
    const join = style["stroke-linejoin"];
    const order = style["paint-order"];
    const isStroked = stroke.paint !== "none";
    const { omissions } = this.host.source;
    if (isStroked && !/^no(ne|n-scaling-stroke)$/.test(style["vector-effect"])) {
      omissions.notDrawn(`vector-effect ${style["vector-effect"]}`);
    }
    if (isStroked && (join === "miter-clip" || join === "arcs")) omissions.notDrawn(`stroke-linejoin ${join}`);
    const props: ShapeProps = {
      fill: fill.paint,
      fillRule: style["fill-rule"],
      fillOpacity: style["fill-opacity"],
      ...isStroked && {
        ...this.#dashesOf(geometry, style, metrics),
        stroke: stroke.paint,
        strokeWidth,
        strokeOpacity: style["stroke-opacity"],
        lineCap: style["stroke-linecap"],
        lineJoin: join === "round" || join === "bevel" ? join : "miter",
        miterLimit: style["stroke-miterlimit"],
        paintOrder: order.indexOf("fill") < order.indexOf("stroke") ? "fill" : "stroke",
      },
    };
    // The tips of miters are left out.
    const ink = isStroked ? outline && grown(outline, strokeWidth / 2) : fill.paint === "none" ? undefined : outline;
    return {
      ...NOTHING,
      make: (common) => shapeNode(path, { ...common, ...props }),
      box,
      ink,
      weight: 1 + fill.weight + stroke.weight,
    };
  }

  #paintOf(
    { url, color }: Paint,
    element: Element,
    box: Rectangle | undefined,
    style: Style,
    metrics: Metrics,
  ): Painting {
    const { source } = this.host;
    const server = url === undefined ? undefined : source.follow(url, element);
    if (server && isGradient(server)) {
      const paint = this.#gradients.paintOf(server, box, metrics);
      if (paint !== undefined) return { paint, weight: 0 };
    } else if (server?.name === "pattern") {
      const painting = patternPaint(this.host, server, element, box, metrics);
      if (painting) return painting;
    } else if (server) {
      source.omissions.ignored(`the paint ${show(url)}, which is not a gradient or a pattern`, element.offset);
    }
    return { paint: color === "currentcolor" ? style.color : color.startsWith("context-") ? "none" : color, weight: 0 };
  }

  #dashesOf(geometry: Geometry, style: Style, metrics: Metrics): ShapeProps {
    const pattern = style["stroke-dasharray"];
    if (!pattern.some(({ value }) => value > 0)) return {};
    const scale = style.pathLength > 0 ? measurePath(geometry.path).length / style.pathLength : 1;
    const dash = pattern.map((length) => scale * resolve(length, "diagonal", metrics));
    return {
      dash: dash.length % 2 === 0 ? dash : [...dash, ...dash],
      dashOffset: scale * resolve(style["stroke-dashoffset"], "diagonal", metrics),
    };
  }
}
