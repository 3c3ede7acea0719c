/** Where the entries of a list of one sample lie. */

import { boxAround, cornersOf, padded } from "../../geometry/box.ts";
import type { Point } from "../../geometry/matrix.ts";
import { transformedCoords } from "../../geometry/path.ts";
import * as L from "./display_list.ts";

/** The polygons of a shape, in pixels. */
export function polygonsOf(list: L.DisplayList, entry: number): number[][] {
  const { entries, parts, polygons, vertices } = list;
  const matrix = L.matrixOf(list, entry, 0);
  const found: number[][] = [];
  const at = entry * L.ENTRY_SIZE;
  if (entries[at + L.KIND] === L.GROUP) return found;
  for (let part = entries[at + L.FIRST_PART]; part < entries[at + L.END_PART]; part++) {
    const fields = part * L.PART_SIZE;
    for (let i = parts[fields + L.FIRST_POLYGON]; i < parts[fields + L.END_POLYGON]; i++) {
      found.push(transformedCoords(vertices.subarray(polygons[i], polygons[i + 1]), matrix));
    }
  }
  return found;
}

/** Whether a shape comes within `reach` of a point. With `asBox`, the box round it counts. */
export function isNear(list: L.DisplayList, entry: number, [x, y]: Point, reach: number, asBox: boolean): boolean {
  const { entries, partBounds } = list;
  const at = entry * L.ENTRY_SIZE;
  const part = entries[at + L.FIRST_PART];
  if (entries[at + L.KIND] === L.GROUP || part === entries[at + L.END_PART]) return false;
  const [left, top, right, bottom] = partBounds.subarray(4 * part, 4 * part + 4);
  const box = padded(boxAround(cornersOf({ left, top, right, bottom }), L.matrixOf(list, entry, 0)), reach);
  if (x < box.left || x > box.right || y < box.top || y > box.bottom) return false;
  if (asBox) return true;
  let winding = 0;
  for (const coords of polygonsOf(list, entry)) {
    for (let i = 2; i < coords.length; i += 2) {
      const [px, py, dx, dy] = [
        x - coords[i - 2],
        y - coords[i - 1],
        coords[i] - coords[i - 2],
        coords[i + 1] - coords[i - 1],
      ];
      const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
      if (Math.hypot(px - along * dx, py - along * dy) < reach) return true;
      if (py >= 0 !== y >= coords[i + 1] && px < dx * py / dy) winding += Math.sign(dy);
    }
  }
  return entries[at + L.KIND] === L.NONZERO_SHAPE ? winding !== 0 : winding % 2 !== 0;
}

/** For each entry, whether a point is on it and within all the clips round it. Clips themselves are never hit. */
export function hitsAt(list: L.DisplayList, isOn: (entry: number, isClip: boolean) => boolean): Uint8Array {
  const { entries } = list;
  const hits = new Uint8Array(entries.length / L.ENTRY_SIZE);
  const mark = (first: number, end: number, isClip: boolean): boolean => {
    let any = false;
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) {
      const at = entry * L.ENTRY_SIZE;
      const firstClip = entries[at + L.FIRST_CLIP];
      const isHit = entries[at + L.KIND] !== L.GROUP
        ? isOn(entry, isClip)
        : (firstClip === entry || mark(firstClip, entry, true)) && mark(entries[at + L.FIRST_CHILD], firstClip, isClip);
      hits[entry] = Number(isHit && !isClip);
      any ||= isHit;
    }
    return any;
  };
  mark(0, hits.length, false);
  return hits;
}
