import type { Box } from "../../geometry/clip_polygon.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import type { ViewShader } from "../list/view_shader.ts";
import { scanConvex } from "./convex_scan.ts";
import { ViewPainter } from "./view_painter.ts";

const SAMPLES = 16;
/** Sample k lies in column k and row 7k of a 16 × 16 grid, which spreads them evenly. */
const ROW_STEP = 7;

let painter: ViewPainter | undefined;

/** Fills `rgba` with the premultiplied pixels of `box`, row by row, each the mean of 16 samples of a view. */
export function averageView(view: ViewShader, matrix: Matrix, box: Box, rgba: Float32Array): void {
  rgba.fill(0, 0, 4 * (box.right - box.left) * (box.bottom - box.top));
  painter ??= new ViewPainter(scanConvex);
  for (let k = 0; k < SAMPLES; k++) {
    const surface = painter.draw(view, matrix, (k + 0.5) / SAMPLES, (k * ROW_STEP % SAMPLES + 0.5) / SAMPLES, box);
    for (let row = box.top; row < box.bottom; row++) {
      const start = surface.rowStart(row);
      const end = 4 * (start + surface.rights[row - box.top]);
      for (let at = 4 * (start + surface.lefts[row - box.top]); at < end; at++) rgba[at] += surface.rgba[at] / SAMPLES;
    }
  }
}
