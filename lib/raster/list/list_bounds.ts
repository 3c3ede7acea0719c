import { boxAround, cornersOf, intersection, NO_BOX, union } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { matrixAt } from "../../geometry/matrix.ts";
import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import * as L from "./display_list.ts";

/** A box round all that a list draws in any sample. A `tight` one looks at every vertex, not only at parts' boxes. */
export function boundsOfList(list: L.DisplayList, tight: boolean, firstEntry = 0): Box {
  const { entries } = list;
  const ofEntries = (first: number, end: number): Box => {
    let box = NO_BOX;
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) {
      box = union(
        box,
        entries[entry * L.ENTRY_SIZE + L.KIND] === L.GROUP ? ofGroup(entry) : ofShape(list, entry, tight),
      );
    }
    return box;
  };
  const ofGroup = (entry: number): Box => {
    const at = entry * L.ENTRY_SIZE;
    const firstClip = entries[at + L.FIRST_CLIP];
    const content = ofEntries(entries[at + L.FIRST_CHILD], firstClip);
    return firstClip === entry ? content : intersection(content, ofEntries(firstClip, entry));
  };
  return ofEntries(firstEntry, entries.length / L.ENTRY_SIZE);
}

function ofShape(
  { entries, parts, partBounds, polygons, vertices, matrices }: L.DisplayList,
  entry: number,
  tight: boolean,
): Box {
  const at = entry * L.ENTRY_SIZE;
  const step = entries[at + L.MATRIX_STEP];
  let box = NO_BOX;
  for (let part = entries[at + L.FIRST_PART]; part < entries[at + L.END_PART]; part++) {
    const fields = part * L.PART_SIZE;
    const [left, top, right, bottom] = partBounds.subarray(4 * part, 4 * part + 4);
    const coords = tight
      ? vertices.subarray(polygons[parts[fields + L.FIRST_POLYGON]], polygons[parts[fields + L.END_POLYGON]])
      : cornersOf({ left, top, right, bottom });
    for (let rest = parts[fields + L.PART_SAMPLES]; rest !== 0; rest = step === 0 ? 0 : withoutLowestBit(rest)) {
      box = union(box, boxAround(coords, matrixAt(matrices, entries[at + L.MATRIX] + lowestBit(rest) * step)));
    }
  }
  return box;
}
