/**
 * A hash of what an exposure draws in each tile. Where two frames agree on it in every exposure, they have the same
 * pixels, so what stands still need not be drawn again.
 */

import { HASH_START, mixRange } from "../../support/hash.ts";
import { type Size, TILE_SHIFT, tileCount, tilesAlong } from "../channels/tiles.ts";
import { digestsOf } from "../list/digests.ts";
import { ABSENT, type Exposure } from "../list/exposure.ts";
import { Window } from "../scan/window.ts";
import { denseBands } from "./dense_bands.ts";

/** The area engine's widest filter reaches this far. */
const BLEED = 3;

/** Two words a tile. Both are 0 where nothing is drawn. */
export function hashTiles(exposure: Exposure, size: Size, dither: boolean): Int32Array {
  const hashes = new Int32Array(2 * tileCount(size));
  const across = tilesAlong(size.width);
  const { boxes, lists } = exposure;
  const digests = lists.map(digestsOf);
  const state = new Int32Array(2);
  const dense = denseBands(exposure, size, dither);

  const hashItem = (item: number, place: number): void => {
    state[0] = HASH_START[0] ^ place;
    state[1] = HASH_START[1];
    for (let pass = 0; pass < lists.length; pass++) {
      const entry = exposure.entryOf(item, pass);
      if (entry === ABSENT) state[0] ^= 1 << 30 + pass;
      else digests[pass].addEntry(entry, state);
    }
  };
  const addTo = ({ left, top, right, bottom }: Window): void => {
    for (let band = top >> TILE_SHIFT; band <= bottom - 1 >> TILE_SHIFT; band++) {
      for (let tile = left >> TILE_SHIFT; tile <= right - 1 >> TILE_SHIFT; tile++) {
        const at = 2 * (band * across + tile);
        // The plate and the mask engine may round translucent colour differently.
        hashes[at] ^= dense[band];
        mixRange(hashes, at, state, 0, 2);
      }
    }
  };
  const visit = (first: number, end: number, place: number, scissor: Window): void => {
    const window = new Window();
    for (let item = end - 1; item >= first; item = exposure.firstChild(item) - 1) {
      const at = 4 * item;
      if (boxes[at] >= boxes[at + 2]) continue;
      window.set(
        Math.max(scissor.left, boxes[at] - BLEED),
        Math.max(scissor.top, boxes[at + 1] - BLEED),
        Math.min(scissor.right, boxes[at + 2] + BLEED),
        Math.min(scissor.bottom, boxes[at + 3] + BLEED),
      );
      if (window.empty) continue;
      hashItem(item, place);
      addTo(window);
      if (!exposure.isGroup(item)) continue;
      // Each item's depth, and whether it is a clip, pin down the tree.
      visit(exposure.firstClip(item), item, (place | 1) + 2, window);
      visit(exposure.firstChild(item), exposure.firstClip(item), (place | 1) + 1, window);
    }
  };
  visit(0, exposure.itemCount, 0, new Window().set(0, 0, size.width, size.height));
  return hashes;
}
