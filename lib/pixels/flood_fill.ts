import type { Point } from "../geometry/matrix.ts";
import { type Checks, fields, reject } from "../support/check.ts";
import { GrowableInts } from "../support/growable.ts";
import { checkColor, checkImage, checkPoint, type PixelColor, type PixelImage } from "./inputs.ts";
import { composite, offsetOf, viewOf } from "./paint.ts";

/** The options of `floodFill`. */
export interface FloodFillOptions {
  /** 4 (the default) spreads across the sides of pixels. 8 also spreads across corners, and so across thin diagonals. */
  connectivity?: 4 | 8;
}

const OPTIONS: Checks<FloodFillOptions> = {
  connectivity: (value, name) => value === 4 || value === 8 ? value : reject(name, value, "4 or 8"),
};

/**
 * Paints over the connected pixels that have exactly the colour of the one at `seed`, and returns how many changed.
 * Fully transparent pixels are all one colour.
 */
export function floodFill(image: PixelImage, seed: Point, color: PixelColor, options: FloodFillOptions = {}): number {
  const at = offsetOf(checkImage(image), checkPoint(seed, "seed"));
  const paint = checkColor(color, "color");
  const { connectivity } = fields(OPTIONS, options, "options", "");
  if (at === undefined) return 0;
  // The region is one colour, so compositing once serves for all of it.
  const pixel = { width: 1, height: 1, data: Uint8Array.from(image.data.subarray(at, at + 4)) };
  const before = viewOf(pixel).getInt32(0, true);
  composite(pixel.data, 0, paint);
  const after = viewOf(pixel).getInt32(0, true);
  return after === before ? 0 : replaceRegion(image, at / 4, before, after, connectivity === 8 ? 1 : 0);
}

/**
 * Fills a whole run of a row at a time, and stacks one seed for each run that touches it from above or below, up to
 * `overhang` pixels past its ends. The new colour is what marks a pixel as visited.
 */
function replaceRegion(image: PixelImage, seed: number, before: number, after: number, overhang: number): number {
  const { width, height } = image;
  const view = viewOf(image);
  const seeds = new GrowableInts();
  const visibleBits = before >>> 24 === 0 ? 0xff << 24 : -1;
  const matches = (pixel: number): boolean => ((view.getInt32(4 * pixel, true) ^ before) & visibleBits) === 0;
  const push = (pixel: number): void => {
    const top = seeds.claim(1);
    seeds.data[top] = pixel;
  };
  const pushRuns = (first: number, last: number): void => {
    for (let pixel = first; pixel <= last; pixel++) {
      if (matches(pixel) && (pixel === first || !matches(pixel - 1))) push(pixel);
    }
  };

  let changed = 0;
  for (push(seed); seeds.length > 0;) {
    let left = seeds.data[--seeds.length];
    let right = left;
    if (!matches(left)) continue;
    const rowStart = left - left % width;
    const rowEnd = rowStart + width - 1;
    while (left > rowStart && matches(left - 1)) left--;
    while (right < rowEnd && matches(right + 1)) right++;
    for (let pixel = left; pixel <= right; pixel++) view.setInt32(4 * pixel, after, true);
    changed += right - left + 1;

    const first = Math.max(left - overhang, rowStart);
    const last = Math.min(right + overhang, rowEnd);
    if (rowStart > 0) pushRuns(first - width, last - width);
    if (rowEnd < width * height - 1) pushRuns(first + width, last + width);
  }
  return changed;
}
