import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import type { Paint } from "../../scene/nodes/paint.ts";
import { pattern } from "../../scene/nodes/pattern.ts";
import type { Rectangle } from "./boxes.ts";
import type { Host } from "./built.ts";
import { type Metrics, percent } from "./lengths.ts";
import { LAYER_WEIGHT } from "./limits.ts";
import { isRelative, regionOf } from "./regions.ts";
import { compose, CORNER, isInvertible, matrixOf, translation } from "./transforms.ts";
import { fitViewport, parseAspect, parseViewBox, XMID_YMID } from "./viewport.ts";
import type { Element } from "./xml.ts";

/** The paint for a shape with the bounds `box`, or nothing if the pattern cannot apply to it. */
export function patternPaint(
  host: Host,
  element: Element,
  from: Element,
  box: Rectangle | undefined,
  metrics: Metrics,
): { paint: Paint; weight: number } | undefined {
  const { source } = host;
  const lineage = source.lineageOf(element);
  const tile = regionOf(source, lineage, "patternUnits", { x: percent(0), y: percent(0) }, metrics, box);
  const holder = lineage.find(({ children }) => children.length > 0);
  const content = tile && holder && host.referenced(holder, from, metrics.viewport);
  if (!content) return undefined;

  const { width, height } = tile;
  const viewBox = source.attribute(lineage, "viewBox", parseViewBox);
  const aspect = source.attribute(lineage, "preserveAspectRatio", parseAspect) ?? XMID_YMID;
  let inner: Matrix = IDENTITY;
  if (viewBox) inner = fitViewport({ x: 0, y: 0, width, height }, viewBox, aspect).matrix;
  else if (isRelative(source, lineage, "patternContentUnits", false)) {
    inner = [box?.width ?? 0, 0, 0, box?.height ?? 0, 0, 0];
  }
  const style = source.styleInPlace(
    lineage.find((base) => source.cascade.declaredOn(base).has("transform")) ?? element,
  );
  const transform = compose(
    matrixOf(style.transform, style["transform-origin"] ?? CORNER, metrics),
    translation(tile.x, tile.y),
  );
  if (!isInvertible(transform) || !isInvertible(inner)) return undefined;
  return {
    paint: pattern({ source: content.make(inner === IDENTITY ? {} : { transform: inner }), width, height, transform }),
    weight: content.weight + LAYER_WEIGHT,
  };
}
