/** Draws a run of a shaded stack as 8-bit pixels. */

import { MAX_ROW, RowPoints } from "../shading/sampler.ts";
import { TILE, TILE_SHIFT } from "../tiles.ts";
import { PixelRun, storeBetween, storeOpaque, storeOpaqueBetween } from "./quantise.ts";
import type { StackRecipes, TileRecipe } from "./recipe.ts";

/** The most pixels, or gaps between knots, that are read at once. */
const LONGEST_READ = MAX_ROW - 1;

const points = new RowPoints(), knots = new Float64Array(4 * MAX_ROW), run = new PixelRun();

/** Column x of [first, end) goes to `pixels[origin + x]`. */
export function drawShaded(
  recipes: StackRecipes,
  row: number,
  first: number,
  end: number,
  pixels: Int32Array,
  origin: number,
): void {
  const band = row >> TILE_SHIFT;
  run.pixels = pixels;
  run.origin = origin;
  run.row = row;
  for (let x = first; x < end; x = run.end) {
    const own = recipes.inTile(x >> TILE_SHIFT, band), start = x & -TILE;
    const limit = Math.min(end, start + (LONGEST_READ << own.shift));
    let stop = start + TILE;
    while (stop < limit && recipes.inTile(stop >> TILE_SHIFT, band) === own) stop += TILE;
    run.first = x;
    run.end = Math.min(end, stop);
    drawRun(own);
  }
}

/** Knots lie on multiples of their gap, so a pixel does not depend on where its run starts. */
function drawRun({ recipe, shift, dithered }: TileRecipe): void {
  const firstKnot = run.first >> shift,
    count = (run.end - 1 >> shift) - firstKnot + (shift === 0 ? 1 : 2),
    { image } = recipe;
  points.set(run.row, firstKnot << shift, count, 1 << shift);
  if (image && shift === 0) return image.sampler.readPixels!(image.placing, points, run.pixels, run.origin + run.first);
  recipe.read(points, knots);
  run.dithered = dithered;
  if (!recipe.opaque) storeBetween(knots, shift, run);
  else if (shift === 0) storeOpaque(knots, run);
  else storeOpaqueBetween(knots, shift, run);
}
