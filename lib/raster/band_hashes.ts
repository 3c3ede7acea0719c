/**
 * A hash of what a display list draws in each band of rows. Where two frames agree on it in every pass, they have the
 * same pixels, so what stands still need not be drawn again.
 */

import { highestBit } from "../support/bits.ts";
import { absorbInto, HASH_START, mixRange } from "../support/hash.ts";
import * as L from "./display_list.ts";
import { BAND_ROWS } from "./engine.ts";
import { measureExtents } from "./fast/extents.ts";

/** The area engine's widest filter reaches this far. */
const BLEED = 3;

/** Two words a band. Both are 0 where nothing is drawn. */
export function hashBands(list: L.DisplayList, height: number): Int32Array {
  const hashes = new Int32Array(2 * Math.ceil(height / BAND_ROWS)), { boxes } = measureExtents(list);
  const hasher = new EntryHasher(list, boxes), { entries } = list;
  const visit = (first: number, end: number, place: number, top: number, bottom: number): void => {
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) {
      const from = Math.max(top, boxes[4 * entry + 1] - BLEED), to = Math.min(bottom, boxes[4 * entry + 3] + BLEED);
      if (from >= to) continue;
      const own = hasher.hash(entry, place), at = entry * L.ENTRY_SIZE;
      for (let band = from / BAND_ROWS | 0; band * BAND_ROWS < to; band++) mixRange(hashes, 2 * band, own, 0, 2);
      if (entries[at + L.KIND] !== L.GROUP) continue;
      // Each entry's depth, and whether it is a clip, pin down the tree.
      visit(entries[at + L.FIRST_CLIP], entry, (place | 1) + 2, from, to);
      visit(entries[at + L.FIRST_CHILD], entries[at + L.FIRST_CLIP], (place | 1) + 1, from, to);
    }
  };
  visit(0, entries.length / L.ENTRY_SIZE, 0, 0, height);
  return hashes;
}

const wordsOf = ({ buffer, byteOffset, length }: Float64Array): Int32Array =>
  new Int32Array(buffer, byteOffset, 2 * length);

/** Hashes an entry's values and none of its indices, which shift when another entry changes. */
class EntryHasher {
  readonly #state = new Int32Array(2);
  readonly #vertices: Int32Array;
  readonly #matrices: Int32Array;
  readonly #colors: Int32Array;

  constructor(readonly list: L.DisplayList, readonly boxes: Int32Array) {
    this.#vertices = wordsOf(list.vertices),
      this.#matrices = wordsOf(list.matrices),
      this.#colors = wordsOf(list.inkColors);
  }

  /** The result is valid until the next call. */
  hash(entry: number, place: number): Int32Array {
    const { entries } = this.list, state = this.#state, at = entry * L.ENTRY_SIZE;
    state[0] = HASH_START[0] ^ place, state[1] = HASH_START[1];
    mixRange(state, 0, entries, at + L.KIND, at + L.BLEND + 1);
    this.#addInks(entries[at + L.FIRST_INK], entries[at + L.END_INK]);
    if (entries[at + L.KIND] !== L.GROUP) this.#addGeometry(at);
    // A clip narrows the window in which paint is shaded.
    else if (entries[at + L.FIRST_CLIP] < entry) mixRange(state, 0, this.boxes, 4 * entry, 4 * entry + 4);
    return state;
  }

  #addInks(first: number, end: number): void {
    const { inks, shaders } = this.list, state = this.#state;
    let used: (L.Shader | undefined)[] | undefined;
    mixRange(state, 0, this.#colors, 8 * first, 8 * end);
    for (let ink = first, at = first * L.INK_SIZE; ink < end; ink++, at += L.INK_SIZE) {
      mixRange(state, 0, inks, at + L.INK_SAMPLES, at + L.INK_SAMPLES + 1);
      if (inks[at + L.INK_SHADER] !== L.NO_SHADER) {
        (used ??= new Array(end - first).fill(undefined))[ink - first] = shaders[inks[at + L.INK_SHADER]];
      }
    }
    if (used) absorbInto(state, used);
  }

  #addGeometry(at: number): void {
    const { entries, parts, polygons } = this.list, state = this.#state;
    const matrix = entries[at + L.MATRIX], last = highestBit(entries[at + L.SAMPLES]);
    mixRange(state, 0, this.#matrices, 2 * matrix, 2 * (matrix + last * entries[at + L.MATRIX_STEP] + 6));
    for (
      let part = entries[at + L.FIRST_PART] * L.PART_SIZE;
      part < entries[at + L.END_PART] * L.PART_SIZE;
      part += L.PART_SIZE
    ) {
      mixRange(state, 0, parts, part + L.PART_SAMPLES, part + L.PART_SAMPLES + 1);
      for (let polygon = parts[part + L.FIRST_POLYGON]; polygon < parts[part + L.END_POLYGON]; polygon++) {
        mixRange(state, 0, this.#vertices, 2 * polygons[polygon], 2 * polygons[polygon + 1]);
      }
    }
  }
}
