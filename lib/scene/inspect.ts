/** What the studio shows of one node at one time. */

import { isEmpty } from "../geometry/box.ts";
import type { Box } from "../geometry/clip_polygon.ts";
import type { Point } from "../geometry/matrix.ts";
import { type DisplayList, ENTRY_SIZE } from "../raster/list/display_list.ts";
import { hitsAt, isNear, polygonsOf } from "../raster/list/hit_test.ts";
import { boundsOfList } from "../raster/list/list_bounds.ts";
import type { Visit } from "./evaluate/visits.ts";
import { EmbedContent } from "./film/embed.ts";
import { nameOf } from "./film/structure.ts";
import { Node } from "./node.ts";
import { type Site, siteOf } from "./sites.ts";
import { withinScene } from "./timeline/overrides.ts";
import { read, varies } from "./track.ts";

/** With a `point`, the front node there, or the one behind that with the `key`. Without, the node with the `key`. */
export interface NodeQuery {
  readonly point?: Point;
  /** How far from a shape the point may be. */
  readonly reach?: number;
  readonly key?: string;
}

export interface NodeReport {
  readonly key: string;
  readonly name: string;
  readonly type: string;
  readonly site: Site | undefined;
  readonly box: Box | undefined;
  readonly polygons: readonly (readonly number[])[];
  readonly values: readonly { readonly name: string; readonly text: string; readonly varies: boolean }[];
  /** What holds it, from the inside out. */
  readonly holders: readonly { readonly key: string; readonly name: string }[];
}

const MAX_COORDS = 4000;
const MAX_TEXT = 80;

export function inspect(list: DisplayList, visits: readonly Visit[], query: NodeQuery): NodeReport | null {
  const found = query.point ? visitsAt(list, visits, query.point, query.reach ?? 0) : visits;
  const known = found.findIndex(({ key }) => key === query.key);
  const visit = found[query.point ? (known + 1) % found.length : known];
  if (!visit) return null;
  const { node, key, first, end } = visit;
  const box = boundsOfList({ ...list, entries: list.entries.subarray(0, end * ENTRY_SIZE) }, true, first);
  const isTraced = visit.isLeaf && !node.reach.text;
  const polygons = isTraced ? Array.from({ length: end - first }, (_, i) => polygonsOf(list, first + i)).flat() : [];
  const line: Visit[] = [];
  for (let outer: Visit | undefined = visit; outer; outer = outer.parent) line.push(outer);
  return {
    key,
    name: labelOf(node),
    type: node.type,
    // A glyph was made with its word.
    site: line.values().map((each) => siteOf(each.node.given)).find(Boolean),
    box: isEmpty(box) ? undefined : box,
    polygons: polygons.flat().length <= MAX_COORDS ? polygons : [],
    values: withinScene(visit.scene, () => valuesOf(visit)),
    holders: line.slice(1).map((each) => ({ key: each.key, name: labelOf(each.node) })),
  };
}

function labelOf(node: Node): string {
  const { content } = node;
  if (node.id !== undefined || !(content instanceof EmbedContent)) return nameOf(node);
  return content.scene.name ?? (content.part === undefined ? node.type : `part ${content.part}`);
}

/** Front to back. */
function visitsAt(list: DisplayList, visits: readonly Visit[], point: Point, reach: number): Visit[] {
  const owners: Visit[] = [];
  for (const visit of visits) for (let entry = visit.first; entry < visit.end; entry++) owners[entry] = visit;
  // Text is mostly gaps, so it counts as its box.
  const isText = (visit?: Visit): boolean => visit !== undefined && visit.isLeaf && visit.node.reach.text > 0;
  const hits = hitsAt(
    list,
    (entry, isClip) => isNear(list, entry, point, isClip ? 0 : reach, !isClip && isText(owners[entry])),
  );
  const isShape = (entry: number): boolean => polygonsOf(list, entry).length > 0;
  return [...new Set(owners.filter((_, entry) => hits[entry] && isShape(entry)).reverse())];
}

function valuesOf({ node: { tracks, given, definition }, time }: Visit): NodeReport["values"] {
  return Object.entries(definition.properties).flatMap(([name, { present }]) => {
    const track = tracks[name];
    if (name === "children" || !varies(track) && given[name] === undefined && name !== "x" && name !== "y") return [];
    try {
      const checked = read(track, time);
      const isAsGiven = !varies(track) && given[name] !== undefined && typeof given[name] !== "function";
      const text = textOf(isAsGiven ? given[name] : present ? present(checked) : checked);
      if (text === "…") return [];
      return { name, text: text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text, varies: varies(track) };
    } catch {
      // A property that drawing had no need of need not make sense.
      return [];
    }
  });
}

function textOf(value: unknown, depth = 0): string {
  if (typeof value === "number") return `${+value.toFixed(3)}`;
  if (typeof value !== "object" || value === null) return typeof value === "function" ? "a function" : String(value);
  if (value instanceof Node) return value.label;
  if (depth > 1) return "…";
  if (Array.isArray(value)) return `[${value.slice(0, 20).map((part) => textOf(part, depth + 1)).join(", ")}]`;
  const { type, width, height, data } = value as Record<string, unknown>;
  if (data) return `${width} × ${height} pixels`;
  if (typeof type === "string") return type;
  if (Object.getPrototypeOf(value) !== Object.prototype) return "…";
  return `{ ${Object.entries(value).map(([key, part]) => `${key}: ${textOf(part, depth + 1)}`).join(", ")} }`;
}
