/** Draws a few samples of a list again as many, so that a layer is antialiased whatever the frame's sample count. */

import { type Matrix, matrixAt, multiply } from "../../geometry/matrix.ts";
import * as L from "./display_list.ts";

/** A list whose sample k draws what sample `sources[k]` of `list` does, after `outer`, at the offset (dx[k], dy[k]). */
export function resample(
  list: L.DisplayList,
  sources: readonly number[],
  outer: Matrix,
  { dx, dy }: Pick<L.DisplayList, "dx" | "dy">,
): L.DisplayList {
  const remapped = (records: Int32Array, size: number, field: number): Int32Array => {
    const copy = records.slice();
    for (let at = field; at < copy.length; at += size) {
      copy[at] = sources.reduce((mask, source, k) => mask | (records[at] >> source & 1) << k, 0);
    }
    return copy;
  };
  const entries = remapped(list.entries, L.ENTRY_SIZE, L.SAMPLES);
  const matrices: number[] = [];
  const moved = new Map<number, number>();
  for (let at = 0; at < entries.length; at += L.ENTRY_SIZE) {
    if (entries[at + L.KIND] === L.GROUP) continue;
    const offset = entries[at + L.MATRIX];
    const step = entries[at + L.MATRIX_STEP];
    if (!moved.has(offset)) {
      moved.set(offset, matrices.length);
      for (const source of step === 0 ? [0] : sources) {
        matrices.push(...multiply(outer, matrixAt(list.matrices, offset + source * step)));
      }
    }
    entries[at + L.MATRIX] = moved.get(offset)!;
  }
  const parts = remapped(list.parts, L.PART_SIZE, L.PART_SAMPLES);
  const brushes = remapped(list.brushes, L.BRUSH_SIZE, L.BRUSH_SAMPLES);
  return { ...list, dx, dy, entries, parts, brushes, matrices: Float64Array.from(matrices) };
}
