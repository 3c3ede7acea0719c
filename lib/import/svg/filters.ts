/** The `filter` property, and `filter` elements as graphs. */

import { tryParseColor } from "../../color/css.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import {
  type FilterGraph,
  type Operation,
  type Primitive,
  SOURCE_ALPHA,
  SOURCE_GRAPHIC,
} from "../../raster/list/filter_graph.ts";
import { type FilterFunction, ParsedFilter, parseFunction, splitFunctions } from "../../scene/nodes/filter.ts";
import { show, ShutterlineError } from "../../support/errors.ts";
import { between, grown, intersection, type Rectangle, union } from "./boxes.ts";
import type { Context, Host } from "./built.ts";
import { lengthOf, type Metrics, resolve } from "./lengths.ts";
import { checkPrimitives, LAYER_WEIGHT } from "./limits.ts";
import { OperationReader } from "./primitives.ts";
import { isRelative, regionOf, sidesOf, USUAL_REGION } from "./regions.ts";
import type { SvgSource } from "./source.ts";
import type { Element } from "./xml.ts";

export interface Filtering {
  /** The public type of `filter` leaves out the parsed form, which is for this reader only. */
  readonly filter: string;
  readonly ink: Rectangle | undefined;
  /** How many times the element is drawn, and what the filter adds. */
  readonly copies: number;
  readonly weight: number;
}

const EMPTY: FilterGraph = { region: { left: 0, top: 0, right: 0, bottom: 0 }, primitives: [] };

/** For an element with the bounds `box`, which paints `ink`. A list with any fault counts for nothing. */
export function filteringOf(
  host: Host,
  element: Element,
  context: Context,
  box: Rectangle | undefined,
  ink: Rectangle | undefined,
): Filtering | undefined {
  const { source } = host;
  const { filter: text, color } = context.style;
  if (text === "none") return undefined;
  const metrics = host.metricsOf(context);
  const length = (value: number, unit: string): number | undefined => {
    const length = unit === "%" ? undefined : lengthOf({ value, unit });
    return length && resolve(length, "diagonal", metrics);
  };
  let parts: (FilterFunction | string)[];
  try {
    parts = splitFunctions(text).map(([name, argument]) =>
      name === "url" ? `url(${argument})` : parseFunction(name, argument, { length, color: tryParseColor(color)! })
    );
  } catch (error) {
    if (!(error instanceof ShutterlineError)) throw error;
    return void source.omissions.ignored(`invalid filter ${show(text)}`, element.offset);
  }
  const list: FilterFunction[] = [];
  let [copies, weight] = [1, 0];
  for (const part of parts) {
    if (typeof part === "string") {
      const filter = source.named("filter", part, element);
      if (!filter) return undefined;
      const graph = graphOf(source, filter, box, metrics);
      const { left, top, right, bottom } = graph.region;
      list.push({ name: "url", values: [], graph });
      ink = between(left, top, right, bottom);
      weight += LAYER_WEIGHT * graph.primitives.length;
      continue;
    }
    list.push(part);
    if (part.name === "drop-shadow") copies *= 2;
    if (part.name === "blur" || part.name === "drop-shadow") ink = ink && grown(ink, 3 * Math.hypot(...part.values));
  }
  return { filter: new ParsedFilter(list) as unknown as string, ink, copies, weight };
}

const boxOf = ({ x, y, width, height }: Rectangle): Box => ({ left: x, top: y, right: x + width, bottom: y + height });

function graphOf(source: SvgSource, filter: Element, bounds: Rectangle | undefined, metrics: Metrics): FilterGraph {
  const lineage = source.lineageOf(filter);
  const region = regionOf(source, lineage, "filterUnits", USUAL_REGION, metrics, bounds);
  const relative = isRelative(source, lineage, "primitiveUnits", false);
  if (!region || relative && !bounds) return EMPTY;
  const elements =
    lineage.map(({ children }) => children.filter(({ name }) => name.startsWith("fe"))).find(({ length }) =>
      length > 0
    ) ?? [];
  checkPrimitives(elements.length);

  const primitives: Primitive[] = [];
  const subregions: Rectangle[] = [];
  const results = new Map([["SourceGraphic", SOURCE_GRAPHIC], ["SourceAlpha", SOURCE_ALPHA]]);
  let previous = SOURCE_GRAPHIC;
  for (const element of elements) {
    const style = source.styleInPlace(element);
    const isLinear = style["color-interpolation-filters"] === "linearrgb";
    const add = (operation: Operation, inputs: readonly number[], area: Rectangle = region): number =>
      primitives.push({ ...operation, inputs, isLinear, box: boxOf(area) }) - 1;
    const read: number[] = [];
    const input = (name: string | undefined): number => {
      if (/^(Background(Image|Alpha)|(Fill|Stroke)Paint)$/.test(name ?? "") && !results.has(name!)) {
        source.omissions.notDrawn(`the filter input ${name}`);
        results.set(name!, add({ kind: "flood", color: { r: 0, g: 0, b: 0, a: 0 } }, []));
      }
      return read[read.push(results.get(name?.trim() ?? "") ?? previous) - 1];
    };
    const reader = new OperationReader(source, element, style, relative ? [bounds!.width, bounds!.height] : [1, 1]);
    const [operation, inputs] = reader.read(input, add);
    const inherited = read.length > 0 && read.every((index) => subregions[index])
      ? read.map((index) => subregions[index]).reduce((a, b) => union(a, b)!)
      : region;
    const subregion = { ...inherited, ...sidesOf(source, [element], {}, metrics, relative ? bounds : undefined) };
    const visible = subregion.width > 0 && subregion.height > 0 ? intersection(subregion, region) : undefined;
    previous = add(operation, inputs, visible ?? { x: 0, y: 0, width: 0, height: 0 });
    subregions[previous] = subregion;
    if (element.attributes.result) results.set(element.attributes.result.trim(), previous);
  }
  return { region: boxOf(region), primitives };
}
