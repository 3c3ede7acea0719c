/** Polygon outlines and fills. */

import { clipPolygon } from "../geometry/clip_polygon.ts";
import type { Point } from "../geometry/matrix.ts";
import { GUARD } from "../raster/list/edge_rule.ts";
import { scanPolygons } from "../raster/scan/edge_table.ts";
import { type Checks, fields, oneOf } from "../support/check.ts";
import { checkColor, checkImage, checkPoints, type PixelColor, type PixelImage } from "./inputs.ts";
import { fold } from "./octants.ts";
import { composite, nearestPixel } from "./paint.ts";
import { traceThinLine } from "./thin_line.ts";

/** The options of `fillPolygon`. */
export interface FillPolygonOptions {
  /** What is inside a polygon that crosses itself. Default `evenodd`, as for the `polygon` node. */
  fillRule?: "evenodd" | "nonzero";
}

const OPTIONS: Checks<FillPolygonOptions> = { fillRule: oneOf("evenodd", "nonzero") };

/** Paints the closed outline through `points` in one-pixel lines. A pixel that edges share is painted once. */
export function outlinePolygon(image: PixelImage, points: readonly Point[], color: PixelColor): void {
  const { data } = checkImage(image);
  const corners = checkPoints(points, "points").map(nearestPixel);
  const paint = checkColor(color, "color");
  const painted = new PixelSet();
  corners.forEach((corner, i) => {
    traceThinLine(fold(image, corners.at(i - 1)!, corner), "bresenham", (at) => {
      if (paint.a === 1 || painted.add(at / 4)) composite(data, at, paint);
    });
  });
}

/** Bits in sparse words: a plain `Set` holds too few items for a large image, and a bitmap costs its whole area. */
class PixelSet {
  readonly #words = new Map<number, number>();

  /** Whether the pixel is new. */
  add(pixel: number): boolean {
    const word = this.#words.get(pixel >> 5) ?? 0;
    const bit = 1 << (pixel & 31);
    this.#words.set(pixel >> 5, word | bit);
    return (word & bit) === 0;
  }
}

/**
 * Paints the pixels whose centres are inside a polygon. A centre on a top or left edge is inside, and one on a bottom
 * or right edge is not, so polygons that share an edge neither overlap nor leave a gap.
 */
export function fillPolygon(
  image: PixelImage,
  points: readonly Point[],
  color: PixelColor,
  options: FillPolygonOptions = {},
): void {
  const { width, height, data } = checkImage(image);
  const coords = checkPoints(points, "points").flat();
  const paint = checkColor(color, "color");
  const { fillRule } = fields(OPTIONS, options, "options", "");
  const guarded = clipPolygon(coords, { left: -GUARD, top: -GUARD, right: GUARD, bottom: GUARD });
  const scissor = { left: 0, top: 0, right: width, bottom: height };
  scanPolygons([guarded], fillRule === "nonzero", scissor, (row, left, right) => {
    for (let x = left; x < right; x++) composite(data, 4 * (row * width + x), paint);
  });
}
