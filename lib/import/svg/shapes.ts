/** The outlines of the shape elements, where the document puts them and starting where SVG starts its dashes. */

import { pathBounds } from "../../geometry/bounds.ts";
import type { Point } from "../../geometry/matrix.ts";
import { type Path, PathBuilder, polylinePath } from "../../geometry/path.ts";
import { parsePathData } from "../../geometry/path_data.ts";
import type { SceneNode } from "../../scene/node.ts";
import { ParsedPath, path as pathNode } from "../../scene/nodes/paths.ts";
import type { ShapeProps } from "../../scene/nodes/style.ts";
import { between, type Rectangle } from "./boxes.ts";
import { type Metrics, parseNumbers, resolve } from "./lengths.ts";
import type { Omissions } from "./omissions.ts";
import type { Style } from "./style.ts";
import type { Element } from "./xml.ts";

export interface Geometry {
  readonly path: Path;
  readonly box: Rectangle | undefined;
}

const QUARTER = Math.PI / 2;

export class Shapes {
  /** Path data and points do not depend on where they are used, and may be long. */
  readonly #parsed = new Map<Element, Geometry>();

  constructor(readonly omissions: Omissions) {}

  geometryOf(element: Element, style: Style, metrics: Metrics): Geometry {
    if (!takesMarkers(element) || element.name === "line") return geometry(basicPath(element.name, style, metrics));
    let known = this.#parsed.get(element);
    if (known === undefined) {
      known = geometry(element.name === "path" ? this.#pathData(element) : this.#points(element));
      this.#parsed.set(element, known);
    }
    return known;
  }

  #pathData({ attributes: { d = "" }, offset }: Element): Path {
    const { path, error } = parsePathData(d.trim() === "none" ? "" : d);
    if (error !== undefined) this.omissions.ignored(`the rest of some path data: ${error}`, offset);
    return path;
  }

  #points({ name, attributes, offset }: Element): Path {
    const { numbers, complete } = parseNumbers(attributes.points ?? "");
    if (!complete || numbers.length % 2 === 1) this.omissions.ignored(`the rest of a ${name}'s points`, offset);
    const points = Array.from({ length: numbers.length >> 1 }, (_, i): Point => [numbers[2 * i], numbers[2 * i + 1]]);
    return points.length < 2 ? [] : polylinePath(points, name === "polygon");
  }
}

export function shapeNode(path: Path, props: ShapeProps): SceneNode {
  // The public type of `d` leaves out the parsed form, which is for loaders only.
  return pathNode({ ...props, d: new ParsedPath(path) as unknown as string });
}

/** Any opaque colour will do for a shape in a clip. */
export const CLIP_FILL = "black";

export function clipTo(window: Rectangle, clip?: SceneNode): SceneNode {
  return shapeNode(rectanglePath(window), { fill: CLIP_FILL, clip });
}

export function takesMarkers({ name }: Element): boolean {
  return name === "path" || name === "line" || name === "polyline" || name === "polygon";
}

function geometry(path: Path): Geometry {
  const bounds = pathBounds(path);
  return { path, box: bounds && between(bounds.left, bounds.top, bounds.right, bounds.bottom) };
}

function basicPath(name: string, style: Style, metrics: Metrics): Path {
  const across = (key: "x" | "cx" | "x1" | "x2"): number => resolve(style[key], "width", metrics);
  const down = (key: "y" | "cy" | "y1" | "y2"): number => resolve(style[key], "height", metrics);
  if (name === "line") return polylinePath([[across("x1"), down("y1")], [across("x2"), down("y2")]], false);
  if (name === "circle") {
    const radius = resolve(style.r, "diagonal", metrics);
    return ellipsePath(across("cx"), down("cy"), radius, radius);
  }
  // A radius that is left out takes the value of the other.
  const givenX = style.rx && resolve(style.rx, "width", metrics);
  const givenY = style.ry && resolve(style.ry, "height", metrics);
  const rx = givenX ?? givenY ?? 0;
  const ry = givenY ?? givenX ?? 0;
  if (name === "ellipse") return ellipsePath(across("cx"), down("cy"), rx, ry);
  const width = style.width ? resolve(style.width, "width", metrics) : 0;
  const height = style.height ? resolve(style.height, "height", metrics) : 0;
  return rectanglePath(
    { x: across("x"), y: down("y"), width, height },
    Math.min(rx, width / 2),
    Math.min(ry, height / 2),
  );
}

function ellipsePath(cx: number, cy: number, rx: number, ry: number): Path {
  return rx > 0 && ry > 0 ? new PathBuilder().moveTo(cx + rx, cy).arc(cx, cy, rx, ry, 0, 4 * QUARTER).close().path : [];
}

export function rectanglePath({ x, y, width, height }: Rectangle, rx = 0, ry = 0): Path {
  if (!(width > 0 && height > 0)) return [];
  const right = x + width;
  const bottom = y + height;
  if (!(rx > 0 && ry > 0)) return polylinePath([[x, y], [right, y], [right, bottom], [x, bottom]], true);
  return new PathBuilder().moveTo(x + rx, y)
    .lineTo(right - rx, y).arc(right - rx, y + ry, rx, ry, -QUARTER, QUARTER)
    .lineTo(right, bottom - ry).arc(right - rx, bottom - ry, rx, ry, 0, QUARTER)
    .lineTo(x + rx, bottom).arc(x + rx, bottom - ry, rx, ry, QUARTER, QUARTER)
    .lineTo(x, y + ry).arc(x + rx, y + ry, rx, ry, 2 * QUARTER, QUARTER)
    .close().path;
}
