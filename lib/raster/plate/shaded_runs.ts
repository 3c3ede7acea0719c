/** Draws a run of a shaded stack as 8-bit pixels. */

import { TILE, TILE_SHIFT } from "../channels/tiles.ts";
import { MAX_ROW, RowPoints } from "../shading/sampler.ts";
import { PixelRun, storeBetween, storeOpaque, storeOpaqueBetween } from "./quantise.ts";
import type { StackPainters, TilePainter } from "./stack_painters.ts";

/** The most pixels, or gaps between knots, that are read at once. */
const LONGEST_READ = MAX_ROW - 1;

const points = new RowPoints();
const knots = new Float64Array(4 * MAX_ROW);
const run = new PixelRun();
const single = new Int32Array(1);

/** Text cuts a row into many short runs of a few stacks. One long run of each is quicker, where knots are far apart. */
const SHORT = 48;
const AHEAD = 256;
const FAR_APART = 3;

/** Draws the pixels of one shaded stack. */
export class ShadedRuns {
  /** The columns [#from, #to) of the row that was last asked for, and where that request ended. */
  #ahead: Int32Array | undefined;
  #row = -1;
  #from = 0;
  #to = 0;
  #asked = 0;

  constructor(readonly painters: StackPainters, readonly width: number) {}

  /** Column x of [first, end) goes to `pixels[origin + x]`. */
  draw(row: number, first: number, end: number, pixels: Int32Array, origin: number): void {
    if (end - first > SHORT || !this.#drawAhead(row, first, end)) {
      return drawShaded(this.painters, row, first, end, pixels, origin);
    }
    const ahead = this.#ahead!;
    const from = this.#from;
    for (let x = first; x < end; x++) pixels[origin + x] = ahead[x - from];
  }

  pixelAt(row: number, x: number): number {
    if (this.#drawAhead(row, x, x + 1)) return this.#ahead![x - this.#from];
    drawShaded(this.painters, row, x, x + 1, single, -x);
    return single[0];
  }

  /** Returns whether `#ahead` has the columns. It draws them only if the request before was close by. */
  #drawAhead(row: number, first: number, end: number): boolean {
    const isSameRow = row === this.#row;
    const isClose = isSameRow && first - this.#asked < SHORT;
    this.#asked = end;
    if (isSameRow && first >= this.#from && end <= this.#to) return true;
    this.#row = row;
    this.#from = this.#to = first;
    if (!isClose) return false;
    let to = first & -TILE;
    while (
      to < Math.min(this.width, first + AHEAD) &&
      this.painters.inTile(to >> TILE_SHIFT, row >> TILE_SHIFT).shift >= FAR_APART
    ) {
      to += TILE;
    }
    if (to < end) return false;
    this.#to = Math.min(this.width, to);
    drawShaded(this.painters, row, first, this.#to, this.#ahead ??= new Int32Array(AHEAD + TILE), -first);
    return true;
  }
}

function drawShaded(
  painters: StackPainters,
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
    const own = painters.inTile(x >> TILE_SHIFT, band);
    const start = x & -TILE;
    const isPlain = own.shift === 0 && own.painter.isImage && own.painter.cuts.length === 1;
    const limit = isPlain ? end : Math.min(end, start + (LONGEST_READ << own.shift));
    let stop = start + TILE;
    while (stop < limit && painters.inTile(stop >> TILE_SHIFT, band) === own) stop += TILE;
    run.first = x;
    run.end = Math.min(end, stop);
    drawRun(own);
  }
}

/** Knots lie on multiples of their gap, so a pixel does not depend on where its run starts. */
function drawRun({ painter, shift, dithered }: TilePainter): void {
  const firstKnot = run.first >> shift;
  const count = (run.end - 1 >> shift) - firstKnot + (shift === 0 ? 1 : 2);
  points.set(run.row, firstKnot << shift, count, 1 << shift);
  if (painter.isImage && shift === 0) return painter.readPixels(points, run.pixels, run.origin + run.first);
  painter.read(points, knots);
  run.dithered = dithered;
  if (!painter.opaque) storeBetween(knots, shift, run);
  else if (shift === 0) storeOpaque(knots, run);
  else storeOpaqueBetween(knots, shift, run);
}
