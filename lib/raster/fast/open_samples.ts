import type { Window } from "./window.ts";

const TILE_SHIFT = 4;
const TILE = 1 << TILE_SHIFT;

/** Band rows are a multiple of this many pixels long and bands this many rows tall, so that tiles are whole. */
export const TILE_SIZE = TILE;

/**
 * For each pixel of a band, the samples that nothing opaque has covered yet.
 *
 * Each 16 × 16 tile remembers its first pixel that may still be open. Samples only close, so that mark only moves
 * forward, and asking whether a tile is hidden costs one look at each of its pixels in the whole pass.
 */
export class OpenSamples {
  readonly masks: Int32Array;
  readonly #marks: Int32Array;
  #top = 0;

  constructor(readonly stride: number, rows: number) {
    this.masks = new Int32Array(stride * rows);
    this.#marks = new Int32Array(stride * rows >> 2 * TILE_SHIFT);
  }

  /** Opens `samples` throughout `band`, and closes the padding round it. */
  reset(band: Window, samples: number): void {
    const { masks, stride } = this, rows = band.bottom - band.top;
    this.#top = band.top;
    masks.fill(samples, 0, rows * stride).fill(0, rows * stride);
    for (let row = 0; row < rows; row++) masks.fill(0, row * stride + band.right, (row + 1) * stride);
    this.#marks.fill(0);
  }

  /** The index in a band buffer of column 0 of a row of the frame. */
  rowStart(row: number): number {
    return (row - this.#top) * this.stride;
  }

  /** Shrinks `window` to the tiles in which something can still be seen. It may end up empty. */
  trim(window: Window): void {
    const firstColumn = window.left >> TILE_SHIFT, lastColumn = window.right - 1 >> TILE_SHIFT;
    const lastRow = window.bottom - 1 - this.#top >> TILE_SHIFT;
    let left = lastColumn + 1, right = -1, top = lastRow + 1, bottom = -1;
    for (let row = window.top - this.#top >> TILE_SHIFT; row <= lastRow; row++) {
      let from = firstColumn, to = lastColumn;
      while (from <= to && this.#isHidden(from, row)) from++;
      if (from > to) continue;
      while (to > from && this.#isHidden(to, row)) to--;
      left = Math.min(left, from), right = Math.max(right, to), top = Math.min(top, row), bottom = row;
    }
    window.left = Math.max(window.left, left << TILE_SHIFT);
    window.right = Math.min(window.right, right + 1 << TILE_SHIFT);
    window.top = Math.max(window.top, this.#top + (top << TILE_SHIFT));
    window.bottom = Math.min(window.bottom, this.#top + (bottom + 1 << TILE_SHIFT));
  }

  /** Must follow any opening of samples in `window`. */
  reopened(window: Window): void {
    const tilesAcross = this.stride >> TILE_SHIFT;
    for (let row = window.top - this.#top >> TILE_SHIFT; row <= window.bottom - 1 - this.#top >> TILE_SHIFT; row++) {
      const start = row * tilesAcross;
      this.#marks.fill(0, start + (window.left >> TILE_SHIFT), start + (window.right - 1 >> TILE_SHIFT) + 1);
    }
  }

  #isHidden(column: number, row: number): boolean {
    const { masks, stride } = this, tile = row * (stride >> TILE_SHIFT) + column;
    const corner = row * stride + column << TILE_SHIFT;
    let mark = this.#marks[tile];
    while (mark < TILE * TILE && masks[corner + (mark >> TILE_SHIFT) * stride + (mark & TILE - 1)] === 0) mark++;
    this.#marks[tile] = mark;
    return mark === TILE * TILE;
  }
}
