import type { Color } from "../color/color.ts";
import type { Point } from "../geometry/matrix.ts";
import { type Checks, fields, oneOf, reject, wholeNumber } from "../support/check.ts";
import { ShutterlineError } from "../support/errors.ts";
import { checkColor, checkImage, checkPoint, type PixelColor, type PixelImage } from "./inputs.ts";
import { fold, type PixelHandler } from "./octants.ts";
import { composite, mix, nearestPixel } from "./paint.ts";
import { byArea, bySamples, traceSmoothLine } from "./smooth_line.ts";
import { traceThinLine } from "./thin_line.ts";

/** The options of `drawLine`. */
export interface DrawLineOptions {
  /**
   * `bresenham` (the default), `midpoint` and `naive` round the ends to pixels, and all pick the same pixels between
   * them. `coverage` and `supersample` antialias: by the exact share of each pixel that the line covers, or by a grid.
   */
  method?: "bresenham" | "midpoint" | "naive" | "coverage" | "supersample";
  /** The colour at `to`, to which the line fades. Default: the same as at `from`. */
  endColor?: PixelColor;
  /** For `supersample`: the points tested in each pixel, a square number up to 1,024. Default 16. */
  samples?: number;
}

const OPTIONS: Checks<Omit<DrawLineOptions, "endColor"> & { endColor: Color }> = {
  method: oneOf("bresenham", "midpoint", "naive", "coverage", "supersample"),
  endColor: checkColor,
  samples(value, name) {
    const count = wholeNumber(1, 1024)(value, name);
    return Number.isInteger(Math.sqrt(count)) ? count : reject(name, value, "a square number, such as 4, 16 or 64");
  },
};

/**
 * Paints a line one pixel wide, both ends included. It is the same in either direction.
 *
 * ```ts
 * import { raster } from "shutterline";
 *
 * const image = raster.createImage(64, 64, "black");
 * raster.drawLine(image, [2, 2], [60, 20], "white");
 * raster.drawLine(image, [2, 30], [60, 48.5], "red", { method: "coverage", endColor: "blue" });
 * ```
 */
export function drawLine(
  image: PixelImage,
  from: Point,
  to: Point,
  color: PixelColor,
  options: DrawLineOptions = {},
): void {
  const { data } = checkImage(image);
  const start = checkPoint(from, "from");
  const end = checkPoint(to, "to");
  const startColor = checkColor(color, "color");
  const { method = "bresenham", endColor = startColor, samples } = fields(OPTIONS, options, "options", "");
  if (samples !== undefined && method !== "supersample") {
    throw new ShutterlineError(`samples has no effect on the method "${method}"; add method: "supersample"`);
  }

  const smooth = method === "coverage" || method === "supersample";
  const line = smooth ? fold(image, start, end) : fold(image, nearestPixel(start), nearestPixel(end));
  const [first, last] = line.reversed ? [endColor, startColor] : [startColor, endColor];
  const paint: PixelHandler = (at, share, coverage) => composite(data, at, mix(first, last, share), coverage);
  if (smooth) traceSmoothLine(line, method === "coverage" ? byArea : bySamples(Math.sqrt(samples ?? 16)), paint);
  else traceThinLine(line, method, paint);
}
