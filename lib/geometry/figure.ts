/** Figures: the geometry of the shape nodes, flattened on demand. */

import { flatten, flattenEllipse, type Outline } from "./flatten.ts";
import { cosDegrees, type Point, sinDegrees } from "./matrix.ts";
import { hasCurves, type Path, PathBuilder, polylinePath } from "./path.ts";

export abstract class Figure {
  #outline: Outline | undefined;
  #tolerance = 0;

  /** Whether the outline depends on the tolerance. */
  abstract readonly curved: boolean;
  /** Whether the outline is known never to overlap itself, so that both fill rules agree. */
  abstract readonly simple: boolean;
  abstract readonly path: Path;

  /** The figure as polygons. The latest answer is kept: a rigid shape is flattened once. */
  outline(tolerance: number): Outline {
    if (this.#outline === undefined || (this.curved && tolerance !== this.#tolerance)) {
      this.#outline = this.flatten(tolerance);
      this.#tolerance = tolerance;
    }
    return this.#outline;
  }

  protected flatten(tolerance: number): Outline {
    return flatten(this.path, tolerance);
  }
}

export class PathFigure extends Figure {
  readonly curved: boolean;

  constructor(readonly path: Path, readonly simple: boolean = false) {
    super();
    this.curved = hasCurves(path);
  }
}

class EllipseFigure extends Figure {
  readonly curved = true;
  readonly simple = true;

  constructor(readonly rx: number, readonly ry: number) {
    super();
  }

  /** Clockwise from the rightmost point, as in SVG. */
  get path(): Path {
    return new PathBuilder().moveTo(this.rx, 0).arc(0, 0, this.rx, this.ry, 0, 2 * Math.PI).close().path;
  }

  protected override flatten(tolerance: number): Outline {
    return flattenEllipse(this.rx, this.ry, tolerance);
  }
}

const NOTHING = new PathFigure([], true);

export function ellipseFigure(rx: number, ry: number): Figure {
  return rx > 0 && ry > 0 ? new EllipseFigure(rx, ry) : NOTHING;
}

/** Centred on the origin, clockwise from the top left. */
export function rectFigure(width: number, height: number, cornerRadius: number): Figure {
  if (!(width > 0 && height > 0)) return NOTHING;
  const x = width / 2;
  const y = height / 2;
  const r = Math.min(cornerRadius, x, y);
  const quarter = Math.PI / 2;
  if (r <= 0) return new PathFigure(polylinePath([[-x, -y], [x, -y], [x, y], [-x, y]], true), true);
  const pen = new PathBuilder().moveTo(r - x, -y)
    .lineTo(x - r, -y).arc(x - r, r - y, r, r, -quarter, quarter)
    .lineTo(x, y - r).arc(x - r, y - r, r, r, 0, quarter)
    .lineTo(r - x, y).arc(r - x, y - r, r, r, quarter, quarter)
    .lineTo(-x, r - y).arc(r - x, r - y, r, r, 2 * quarter, quarter);
  return new PathFigure(pen.close().path, true);
}

/** Clockwise from a tip that points up. */
export function starFigure(tips: number, radius: number, innerRadius: number): Figure {
  const points = Array.from({ length: 2 * tips }, (_, i): Point => {
    const reach = i % 2 === 0 ? radius : innerRadius;
    const angle = 180 * i / tips;
    return [reach * sinDegrees(angle), -reach * cosDegrees(angle)];
  });
  return new PathFigure(polylinePath(points, true), true);
}
