/** `linearGradient` and `radialGradient` elements as paints. */

import { formatColor, tryParseColor } from "../../color/css.ts";
import { IDENTITY } from "../../geometry/matrix.ts";
import { linearGradient, radialGradient } from "../../scene/nodes/gradients.ts";
import type { Paint } from "../../scene/nodes/paint.ts";
import { show } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { fromUnitSquare, type Rectangle } from "./boxes.ts";
import { isGradient } from "./cascade.ts";
import { type Axis, type Length, type Metrics, parseFraction, parseLength, percent, resolve } from "./lengths.ts";
import { checkDepth } from "./limits.ts";
import type { SvgSource } from "./source.ts";
import { compose, CORNER, isInvertible, matrixOf, type Offset, type Transform } from "./transforms.ts";
import type { Element } from "./xml.ts";

/** What a node takes as a fill or a stroke. */
export type NodePaint = Paint;

const COORDINATES = {
  linearGradient: ["x1", "y1", "x2", "y2"],
  radialGradient: ["cx", "cy", "r", "fx", "fy", "fr"],
} as const;

type Coordinate = (typeof COORDINATES)[keyof typeof COORDINATES][number];

/** What a gradient sets, itself or through `href`. */
interface Template extends Partial<Record<Coordinate, Length>> {
  stops?: [number, string][];
  gradientUnits?: "userSpaceOnUse" | "objectBoundingBox";
  spreadMethod?: "pad" | "repeat" | "reflect";
  transform?: Transform;
  origin?: Offset;
}

const UNIT_SQUARE = { width: 1, height: 1 };

export class Gradients {
  readonly #templates = new Map<Element, Template>();

  constructor(readonly source: SvgSource) {}

  /** The paint for a shape with the bounds `box`, or undefined if the gradient cannot apply to it. */
  paintOf(element: Element, box: Rectangle | undefined, outer: Metrics): NodePaint | undefined {
    const template = this.#templateOf(element, []);
    const { stops, spreadMethod: spread } = template;
    if (stops === undefined) return "none";
    const inUserSpace = template.gradientUnits === "userSpaceOnUse";
    const units = inUserSpace ? IDENTITY : fromUnitSquare(box);
    if (units === undefined) return undefined;
    if (stops.length === 1) return stops[0][1];

    const fontSize = this.source.styleInPlace(element)["font-size"].value;
    const metrics = { ...outer, fontSize, viewport: inUserSpace ? outer.viewport : UNIT_SQUARE };
    const transform = compose(units, matrixOf(template.transform ?? [], template.origin ?? CORNER, metrics));
    if (!isInvertible(transform)) return "none";
    const at = (length: Length | undefined, axis: Axis, percentage: number): number =>
      resolve(length ?? percent(percentage), axis, metrics);
    const common = { stops, spread, transform, premultiplied: false };

    if (element.name === "linearGradient") {
      const { x1, y1, x2, y2 } = template;
      return linearGradient({
        ...common,
        from: [at(x1, "width", 0), at(y1, "height", 0)],
        to: [at(x2, "width", 100), at(y2, "height", 0)],
      });
    }
    const { cx, cy, r, fx = cx, fy = cy, fr } = template;
    if (r?.value === 0) return stops.at(-1)![1];
    return radialGradient({
      ...common,
      center: [at(cx, "width", 50), at(cy, "height", 50)],
      radius: at(r, "diagonal", 50),
      focus: [at(fx, "width", 50), at(fy, "height", 50)],
      focusRadius: at(fr, "diagonal", 0),
    });
  }

  /** `heirs` are the gradients whose `href` led here. */
  #templateOf(element: Element, heirs: Element[]): Template {
    let template = this.#templates.get(element);
    if (template) return template;
    checkDepth(heirs.push(element), "gradients");
    const base = element.href === undefined ? undefined : this.source.follow(element.href, element);
    if (base && heirs.includes(base)) this.source.noteCycle(element, base);
    else if (base && isGradient(base)) template = this.#templateOf(base, heirs);
    else if (base) this.source.omissions.ignored(`href ${show(element.href)}, which is not a gradient`, element.offset);
    this.#templates.set(element, template = { ...template, ...this.#ownSettings(element) });
    return template;
  }

  #ownSettings(element: Element): Template {
    const own: Template = {};
    const style = this.source.styleInPlace(element);
    const read = <Name extends keyof Template>(name: Name, parse: (text: string) => Template[Name]): void => {
      const value = this.source.attribute([element], name, parse);
      if (value !== undefined) own[name] = value;
    };
    for (const name of COORDINATES[element.name as keyof typeof COORDINATES]) {
      read(name, name === "r" || name === "fr" ? parseRadius : parseLength);
    }
    read("gradientUnits", (text) => text === "userSpaceOnUse" || text === "objectBoundingBox" ? text : undefined);
    read("spreadMethod", (text) => text === "pad" || text === "repeat" || text === "reflect" ? text : undefined);
    if (this.source.cascade.declaredOn(element).has("transform")) own.transform = style.transform;
    if (style["transform-origin"]) own.origin = style["transform-origin"];
    const stops = this.#stopsOf(element);
    if (stops.length > 0) own.stops = stops;
    return own;
  }

  #stopsOf(gradient: Element): [number, string][] {
    let offset = 0;
    this.source.noteAnimation(gradient);
    return gradient.children.filter(({ name }) => name === "stop").map((stop) => {
      this.source.noteAnimation(stop);
      const style = this.source.styleOf(stop, this.source.styleInPlace(gradient));
      const color = tryParseColor(style["stop-color"] === "currentcolor" ? style.color : style["stop-color"])!;
      offset = clamp(this.source.attribute([stop], "offset", parseFraction) ?? 0, offset, 1);
      return [offset, formatColor({ ...color, a: color.a * style["stop-opacity"] })];
    });
  }
}

function parseRadius(text: string): Length | undefined {
  const length = parseLength(text);
  return length && length.value >= 0 ? length : undefined;
}
