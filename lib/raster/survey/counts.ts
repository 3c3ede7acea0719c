import { isEmpty, padded } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { type Size, TILE, TILE_SHIFT, tileCount, tilesAlong } from "../channels/tiles.ts";

/** For each pixel that an edge travels. */
export const SAMPLES_PER_PIXEL = 2;
export const MOST_FOR_MOTION = 2048;

/** In pixels. Wide filters sample this far away. */
const BLEED = 3;

/** Gathers how many samples the tiles of a frame need. */
export class Counts {
  /** A power of two for each tile that needs more than `least`, and 0 for the rest; or nothing. */
  counts: Uint16Array | undefined;

  constructor(readonly size: Size, readonly least: number, readonly limit: number) {}

  shows({ left, top, right, bottom }: Box): boolean {
    return right >= -BLEED && bottom >= -BLEED && left <= this.size.width + BLEED && top <= this.size.height + BLEED;
  }

  need(box: Box, samples: number, most: number): void {
    if (!(samples > this.least)) return;
    const { width, height } = this.size;
    const { left, top, right, bottom } = padded(box, BLEED);
    const across = tilesAlong(width);
    const shown = {
      left: Math.max(0, left),
      top: Math.max(0, top),
      right: Math.min(width, right),
      bottom: Math.min(height, bottom),
    };
    if (isEmpty(shown)) return;
    const count = Math.min(most, this.limit, 2 ** Math.ceil(Math.log2(samples)));
    const counts = this.counts ??= new Uint16Array(tileCount(this.size));
    for (let band = shown.top >> TILE_SHIFT; band * TILE < shown.bottom; band++) {
      for (let tile = shown.left >> TILE_SHIFT; tile * TILE < shown.right; tile++) {
        counts[band * across + tile] = Math.max(counts[band * across + tile], count);
      }
    }
  }
}
