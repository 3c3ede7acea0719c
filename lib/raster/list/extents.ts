/** Where the entries of a display list can reach, worked out once a pass so that each band can skip the rest. */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { clamp } from "../../support/numbers.ts";
import * as L from "./display_list.ts";
import { GUARD } from "./edge_rule.ts";

export interface Extents {
  /** Left, top, right and bottom of each entry, in whole pixels, over all its samples. */
  readonly boxes: Int32Array;
  /**
   * For each part, how far any of its points moves from where the part's first sample has it: least x, least y,
   * most x, most y. The first is NaN for a part that may reach beyond the guard box.
   */
  readonly drift: Float64Array;
}

/** Covers rounding in the bounds, which are not computed as the edges are. */
const SLACK = 1e-3;

/** A list may be hashed before it is drawn, and both need its extents. */
const measured = new WeakMap<L.DisplayList, Extents>();

export function measureExtents(list: L.DisplayList): Extents {
  if (!measured.has(list)) measured.set(list, extentsOf(list));
  return measured.get(list)!;
}

function extentsOf(list: L.DisplayList): Extents {
  const offsets = Float64Array.of(
    Math.min(...list.dx),
    Math.min(...list.dy),
    Math.max(...list.dx),
    Math.max(...list.dy),
  );
  const { entries } = list;
  const count = entries.length / L.ENTRY_SIZE;
  const extents = { boxes: new Int32Array(4 * count), drift: new Float64Array(list.partBounds.length) };
  for (let entry = 0; entry < count; entry++) {
    const at = entry * L.ENTRY_SIZE;
    empty(extents.boxes, 4 * entry);
    if (entries[at + L.KIND] === L.GROUP) {
      measureGroup(entries, entry, extents.boxes);
      continue;
    }
    for (let part = entries[at + L.FIRST_PART]; part < entries[at + L.END_PART]; part++) {
      if (list.parts[part * L.PART_SIZE + L.PART_SAMPLES] !== 0) measurePart(list, entry, part, offsets, extents);
    }
  }
  return extents;
}

/** `offsets` is the box round the samples' places in the pixel. */
function measurePart(
  list: L.DisplayList,
  entry: number,
  part: number,
  offsets: Float64Array,
  { boxes, drift }: Extents,
): void {
  const { entries, matrices: m, partBounds: bounds, dx, dy } = list;
  const offset = entries[entry * L.ENTRY_SIZE + L.MATRIX];
  const step = entries[entry * L.ENTRY_SIZE + L.MATRIX_STEP];
  const samples = list.parts[part * L.PART_SIZE + L.PART_SAMPLES];
  const first = lowestBit(samples);
  const halfWidth = (bounds[4 * part + 2] - bounds[4 * part]) / 2;
  const cx = bounds[4 * part] + halfWidth;
  const halfHeight = (bounds[4 * part + 3] - bounds[4 * part + 1]) / 2;
  const cy = bounds[4 * part + 1] + halfHeight;

  let at = offset + first * step;
  const a = m[at];
  const b = m[at + 1];
  const c = m[at + 2];
  const d = m[at + 3];
  const x = a * cx + c * cy + m[at + 4] - dx[first];
  const y = b * cx + d * cy + m[at + 5] - dy[first];
  let leastX = 0;
  let leastY = 0;
  let mostX = 0;
  let mostY = 0;
  if (step === 0) {
    leastX = dx[first] - offsets[2];
    leastY = dy[first] - offsets[3];
    mostX = dx[first] - offsets[0];
    mostY = dy[first] - offsets[1];
  }
  for (let rest = step === 0 ? 0 : withoutLowestBit(samples); rest !== 0; rest = withoutLowestBit(rest)) {
    const sample = lowestBit(rest);
    at = offset + sample * step;
    const shiftX = m[at] * cx + m[at + 2] * cy + m[at + 4] - dx[sample] - x;
    const shiftY = m[at + 1] * cx + m[at + 3] * cy + m[at + 5] - dy[sample] - y;
    const swingX = Math.abs(m[at] - a) * halfWidth + Math.abs(m[at + 2] - c) * halfHeight;
    const swingY = Math.abs(m[at + 1] - b) * halfWidth + Math.abs(m[at + 3] - d) * halfHeight;
    if (shiftX - swingX < leastX) leastX = shiftX - swingX;
    if (shiftX + swingX > mostX) mostX = shiftX + swingX;
    if (shiftY - swingY < leastY) leastY = shiftY - swingY;
    if (shiftY + swingY > mostY) mostY = shiftY + swingY;
  }

  const reachX = Math.abs(a) * halfWidth + Math.abs(c) * halfHeight;
  const reachY = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight;
  // The rounding grows with the numbers that went into the sums.
  const slack = SLACK + 1e-14 * (Math.abs(x) + Math.abs(y) + reachX + reachY);
  const left = x - reachX + leastX - slack;
  const right = x + reachX + mostX + slack;
  const top = y - reachY + leastY - slack;
  const bottom = y + reachY + mostY + slack;
  const guarded = left > -GUARD && top > -GUARD && right < GUARD && bottom < GUARD;
  drift[4 * part] = guarded ? leastX - SLACK : NaN;
  drift[4 * part + 1] = leastY - SLACK;
  drift[4 * part + 2] = mostX + SLACK;
  drift[4 * part + 3] = mostY + SLACK;
  grow(boxes, 4 * entry, toPixel(left), toPixel(top), toPixel(right), toPixel(bottom));
}

function toPixel(position: number): number {
  return Math.ceil(clamp(position, -GUARD, GUARD)) | 0;
}

function measureGroup(entries: Int32Array, entry: number, boxes: Int32Array): void {
  const firstClip = entries[entry * L.ENTRY_SIZE + L.FIRST_CLIP];
  const at = 4 * entry;
  const enclose = (first: number, end: number): void => {
    for (let child = end - 1; child >= first; child = L.previousSibling(entries, child)) {
      grow(boxes, at, boxes[4 * child], boxes[4 * child + 1], boxes[4 * child + 2], boxes[4 * child + 3]);
    }
  };
  enclose(entries[entry * L.ENTRY_SIZE + L.FIRST_CHILD], firstClip);
  if (firstClip === entry) return;

  const [left, top, right, bottom] = boxes.subarray(at, at + 4);
  empty(boxes, at);
  enclose(firstClip, entry);
  boxes[at] = Math.max(boxes[at], left);
  boxes[at + 1] = Math.max(boxes[at + 1], top);
  boxes[at + 2] = Math.min(boxes[at + 2], right);
  boxes[at + 3] = Math.min(boxes[at + 3], bottom);
}

function empty(boxes: Int32Array, at: number): void {
  boxes[at] = boxes[at + 1] = GUARD;
  boxes[at + 2] = boxes[at + 3] = -GUARD;
}

function grow(boxes: Int32Array, at: number, left: number, top: number, right: number, bottom: number): void {
  if (left >= right || top >= bottom) return;
  boxes[at] = Math.min(boxes[at], left);
  boxes[at + 1] = Math.min(boxes[at + 1], top);
  boxes[at + 2] = Math.max(boxes[at + 2], right);
  boxes[at + 3] = Math.max(boxes[at + 3], bottom);
}
