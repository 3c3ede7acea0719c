/** The `x`, `y`, `width` and `height` of masks, patterns and filters, in either kind of units. */

import type { Rectangle } from "./boxes.ts";
import { type Axis, type Length, type Metrics, parseLength, percent, resolve } from "./lengths.ts";
import type { SvgSource } from "./source.ts";
import type { Element } from "./xml.ts";

export type Sides<T> = Record<keyof Rectangle, T>;

/** That of a mask or a filter. */
export const USUAL_REGION: Sides<Length> = {
  x: percent(-10),
  y: percent(-10),
  width: percent(120),
  height: percent(120),
};

const UNIT_SQUARE = { width: 1, height: 1 };

/** Whether an attribute such as `maskUnits` says `objectBoundingBox`. */
export function isRelative(source: SvgSource, lineage: readonly Element[], name: string, usually: boolean): boolean {
  const parse = (text: string): boolean | undefined =>
    text === "objectBoundingBox" || (text === "userSpaceOnUse" ? false : undefined);
  return source.attribute(lineage, name, parse) ?? usually;
}

/** The sides that are given or have a default, in user units. They are shares of `box`, if there is one. */
export function sidesOf(
  source: SvgSource,
  lineage: readonly Element[],
  defaults: Partial<Sides<Length>>,
  metrics: Metrics,
  box: Rectangle | undefined,
): Partial<Rectangle> {
  const sides: Partial<Sides<number>> = {};
  for (const name of ["x", "y", "width", "height"] as const) {
    const length = source.attribute(lineage, name, parseLength) ?? defaults[name];
    if (length === undefined) continue;
    const axis: Axis = name === "x" || name === "width" ? "width" : "height";
    const value = resolve(length, axis, box ? { ...metrics, viewport: UNIT_SQUARE } : metrics);
    sides[name] = box ? value * box[axis] + (name === axis ? 0 : box[name]) : value;
  }
  return sides;
}

/** Nothing if it has no area. `units` names the attribute that says how it is measured. */
export function regionOf(
  source: SvgSource,
  lineage: readonly Element[],
  units: string,
  defaults: Partial<Sides<Length>>,
  metrics: Metrics,
  box: Rectangle | undefined,
): Rectangle | undefined {
  const relative = isRelative(source, lineage, units, true);
  if (relative && !box) return undefined;
  const { x = 0, y = 0, width = 0, height = 0 } = sidesOf(
    source,
    lineage,
    defaults,
    metrics,
    relative ? box : undefined,
  );
  return width > 0 && height > 0 && Number.isFinite(x + y + width + height) ? { x, y, width, height } : undefined;
}
