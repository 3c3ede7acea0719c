/**
 * The classic pixel routines. They paint in place, on what `renderFrame`, `loadImage` or `createImage` returned.
 *
 * Pixel (i, j) is the unit square centred on the point (i, j), with (0, 0) at the top left and y pointing down.
 * Whatever falls outside the image is clipped.
 *
 * ```ts
 * import { raster } from "shutterline";
 *
 * const image = raster.createImage(64, 64, "white");
 * raster.outlinePolygon(image, [[8, 56], [32, 8], [56, 56]], "black");
 * raster.floodFill(image, [32, 40], "gold");
 * await raster.saveImage(image, "out/triangle.png");
 * ```
 *
 * @module
 */

export { type ClipBox, clipPolygon } from "./clip.ts";
export { floodFill, type FloodFillOptions } from "./flood_fill.ts";
export { createImage, drawPoint, getPixel, setPixel } from "./points.ts";
export type { PixelColor, PixelImage } from "./inputs.ts";
export { drawLine, type DrawLineOptions } from "./line.ts";
export { fillPolygon, type FillPolygonOptions, outlinePolygon } from "./polygon.ts";
export { saveImage } from "./save.ts";
