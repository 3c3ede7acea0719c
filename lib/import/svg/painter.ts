/** From a shape's style to the fill and stroke of its node. */

import { measurePath } from "../../geometry/measure.ts";
import type { ShapeProps } from "../../scene/nodes/style.ts";
import { show } from "../../support/errors.ts";
import { grown, type Rectangle } from "./boxes.ts";
import { isGradient } from "./cascade.ts";
import { Gradients, type NodePaint } from "./gradients.ts";
import { type Metrics, resolve } from "./lengths.ts";
import type { Paint } from "./properties.ts";
import { type Geometry, takesMarkers } from "./shapes.ts";
import type { SvgSource } from "./source.ts";
import type { Style } from "./style.ts";
import type { Element } from "./xml.ts";

/** Any opaque colour will do for a shape in a clip. */
export const CLIP_FILL = "black";

export interface Painting {
  readonly props: ShapeProps;
  /** The bounds of what is painted, but for the tips of miters. */
  readonly ink: Rectangle | undefined;
}

export class Painter {
  readonly #gradients: Gradients;

  constructor(readonly source: SvgSource) {
    this.#gradients = new Gradients(source);
  }

  paint(element: Element, geometry: Geometry, style: Style, metrics: Metrics): Painting {
    const { box } = geometry;
    const { omissions } = this.source;
    const paintOf = (paint: Paint): NodePaint => this.#paintOf(paint, element, box, style, metrics);
    const fill = paintOf(style.fill);
    const stroke = paintOf(style.stroke);
    const strokeWidth = resolve(style["stroke-width"], "diagonal", metrics);
    const join = style["stroke-linejoin"];
    const markers = [style["marker-start"], style["marker-mid"], style["marker-end"]];
    if (takesMarkers(element) && markers.some((marker) => marker !== "none")) omissions.notDrawn("markers");

    const filling: ShapeProps = { fill, fillRule: style["fill-rule"], fillOpacity: style["fill-opacity"] };
    if (stroke === "none") return { props: filling, ink: fill === "none" ? undefined : box };
    if (style["vector-effect"] !== "none") omissions.notDrawn("vector-effect");
    if (join === "miter-clip" || join === "arcs") omissions.notDrawn(`stroke-linejoin ${join}`);
    const props: ShapeProps = {
      ...filling,
      ...this.#dashesOf(geometry, style, metrics),
      stroke,
      strokeWidth,
      strokeOpacity: style["stroke-opacity"],
      lineCap: style["stroke-linecap"],
      lineJoin: join === "round" || join === "bevel" ? join : "miter",
      miterLimit: style["stroke-miterlimit"],
      paintOrder: style["paint-order"],
    };
    return { props, ink: box && grown(box, strokeWidth / 2) };
  }

  #paintOf(
    { url, color }: Paint,
    element: Element,
    box: Rectangle | undefined,
    style: Style,
    metrics: Metrics,
  ): NodePaint {
    const server = url === undefined ? undefined : this.source.follow(url, element);
    const { omissions } = this.source;
    if (server && isGradient(server)) {
      const gradient = this.#gradients.paintOf(server, box, metrics);
      if (gradient !== undefined) return gradient;
    } else if (server?.name === "pattern") omissions.notDrawn("patterns");
    else if (server) omissions.ignored(`the paint ${show(url)}, which is not a gradient`, element.offset);
    return color === "currentcolor" ? style.color : color.startsWith("context-") ? "none" : color;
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
