/** The samples that the moving edges of a shape need. */

import { boxAround, cornersOf, union } from "../../geometry/box.ts";
import { IDENTITY } from "../../geometry/matrix.ts";
import { highestBit, lowestBit, middleBit } from "../../support/bits.ts";
import { TILE } from "../channels/tiles.ts";
import * as L from "../list/display_list.ts";
import { measureExtents } from "../list/extents.ts";
import { boundsOf, isJump, shapeInSample, type ShapeSample, verticesOf } from "../motion/steps.ts";
import { type Counts, MOST_FOR_MOTION, SAMPLES_PER_PIXEL } from "./counts.ts";
import { farthest, placed } from "./points.ts";

/** A shape that is narrower than this many pixels leaves a faint, level streak, in which noise shows. It gets twice as many. */
const THIN = 12;
/** Motion is followed in legs of at least and at most so many samples, and within that of about a tile. */
const SHORTEST_LEG = 4;
const LONGEST_LEG = 16;
/** A polygon that is no larger than this, such as a letter, is taken whole. */
const SMALL = 2 * TILE;

/** About how far a shape's points go in one pass. */
export function travelOf(list: L.DisplayList, entry: number): number {
  const { entries } = list;
  const at = entry * L.ENTRY_SIZE;
  const part = entries[at + L.FIRST_PART];
  if (entries[at + L.END_PART] <= part + 1) {
    const { drift } = measureExtents(list);
    return drift[4 * part + 2] - drift[4 * part] + drift[4 * part + 3] - drift[4 * part + 1];
  }
  const shapes = [lowestBit, middleBit, highestBit].map((pick) =>
    shapeInSample(list, entry, pick(entries[at + L.SAMPLES]))
  );
  if (!shapes.every((shape) => shape !== undefined)) return Infinity;
  const outlines = shapes.map(({ part }) => verticesOf(list, part));
  const matched = outlines.every(({ length }) => length === outlines[0].length);
  const [first, middle, last] = shapes.map((one, i) =>
    placed(matched ? outlines[i] : cornersOf(boundsOf(one)), one.matrix)
  );
  return farthest(first, middle) + farthest(middle, last);
}

/** There is one of `shapes` for each sample of the exposure. */
export function countForEdges(counts: Counts, shapes: readonly (ShapeSample | undefined)[]): void {
  const corners = shapes.map((shape) => shape && placed(cornersOf(boundsOf(shape)), shape.matrix));
  const steps = corners.map((now, k) => now && corners[k + 1] ? farthest(now, corners[k + 1]!) : 0);
  const sides = corners.flatMap((own) =>
    own ? [2, 6].map((at) => Math.hypot(own[at] - own[0], own[at + 1] - own[1])) : []
  );
  const scale = (Math.min(...sides) < THIN ? 2 : 1) * SAMPLES_PER_PIXEL * shapes.length;
  for (let first = 0, end = 1; first + 1 < shapes.length; first = end++) {
    if (SAMPLES_PER_PIXEL * steps[first] <= 1 || isJump(steps, first)) continue;
    const leg = Math.min(LONGEST_LEG, Math.max(SHORTEST_LEG, TILE / steps[first]));
    while (end < first + leg && steps[end] > 0 && !isJump(steps, end)) end++;
    const [from, to] = [shapes[first]!, shapes[end]!].map(({ list, part, matrix }) =>
      placed(verticesOf(list, part), matrix)
    );
    if (from.length === to.length) {
      countForPolygons(counts, shapes[first]!, from, to, scale / (end - first));
      continue;
    }
    const box = union(boxAround(from, IDENTITY), boxAround(to, IDENTITY));
    counts.need(box, scale * farthest(corners[first]!, corners[end]!) / (end - first), MOST_FOR_MOTION);
  }
}

/** `scale` is the samples that are needed for each pixel from a point of `from` to its place in `to`. */
function countForPolygons(
  counts: Counts,
  { list, part }: ShapeSample,
  from: Float64Array,
  to: Float64Array,
  scale: number,
): void {
  const { parts, polygons } = list;
  const first = parts[part * L.PART_SIZE + L.FIRST_POLYGON];
  for (let polygon = first; polygon < parts[part * L.PART_SIZE + L.END_POLYGON]; polygon++) {
    const start = polygons[polygon] - polygons[first];
    const end = polygons[polygon + 1] - polygons[first];
    const before = from.subarray(start, end);
    const after = to.subarray(start, end);
    const box = boxAround(before, IDENTITY);
    const swept = union(box, boxAround(after, IDENTITY));
    if (!counts.shows(swept)) continue;
    if (Math.max(box.right - box.left, box.bottom - box.top) <= SMALL) {
      counts.need(swept, scale * farthest(before, after), MOST_FOR_MOTION);
    } else for (let at = 0; at + 2 < before.length; at += 2) countForEdge(counts, before, after, at, scale);
  }
}

/** A piece of an edge: both its ends before, and both after. */
const ends = new Float64Array(8);

/** Only motion across an edge blurs it. A long edge is taken in pieces of about a tile. */
function countForEdge(counts: Counts, from: Float64Array, to: Float64Array, at: number, scale: number): void {
  const dx = from[at + 2] - from[at];
  const dy = from[at + 3] - from[at + 1];
  const length = Math.sqrt(dx * dx + dy * dy);
  const pieces = Math.min(Math.ceil(length / TILE), 512);
  for (let piece = 0; piece < pieces; piece++) {
    for (let i = 0; i < 8; i++) {
      const points = i < 4 ? from : to;
      const axis = at + (i & 1);
      const share = (piece + (i >> 1 & 1)) / pieces;
      ends[i] = points[axis] + share * (points[axis + 2] - points[axis]);
    }
    const one = (ends[4] - ends[0]) * dy - (ends[5] - ends[1]) * dx;
    const other = (ends[6] - ends[2]) * dy - (ends[7] - ends[3]) * dx;
    const samples = scale * Math.max(Math.abs(one), Math.abs(other)) / length;
    if (samples > counts.least) counts.need(boxAround(ends, IDENTITY), samples, MOST_FOR_MOTION);
  }
}
