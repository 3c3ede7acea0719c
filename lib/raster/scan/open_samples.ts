import { type Layout, STRIDE_UNIT } from "./layout.ts";
import type { Window } from "./window.ts";

const BLOCK = STRIDE_UNIT;
const BLOCK_SHIFT = 31 - Math.clz32(BLOCK);

/**
 * For each pixel of a band, the samples that nothing opaque has covered yet.
 *
 * In a whole band, each 16 × 16 block remembers its first pixel that may still be open. Samples only close, so that mark
 * only moves forward, and asking whether a block is hidden costs one look at each of its pixels in the whole pass.
 */
export class OpenSamples {
  readonly masks: Int32Array;
  readonly #marks: Int32Array;

  constructor(readonly layout: Layout) {
    this.masks = new Int32Array(layout.capacity);
    this.#marks = new Int32Array(layout.capacity >> 2 * BLOCK_SHIFT);
  }

  /** Opens `samples` in every pixel of the layout, and closes the padding round them. */
  reset(samples: number): void {
    const { masks, layout } = this;
    const { top, bottom, width } = layout;
    masks.fill(samples, 0, layout.size);
    if (layout.packed) return;
    masks.fill(0, layout.size);
    for (let row = top; row < bottom; row++) masks.fill(0, layout.indexOf(row, width), layout.indexOf(row + 1, 0));
    this.#marks.fill(0);
  }

  /** Closes the columns [left, right) in all rows. */
  close(left: number, right: number): void {
    const { masks, layout } = this;
    for (let row = layout.top; row < layout.bottom; row++) {
      masks.fill(0, layout.indexOf(row, left), layout.indexOf(row, right));
    }
  }

  /** Shrinks `window` to where something can still be seen. It may end up empty. */
  trim(window: Window): void {
    if (!this.layout.packed) return this.#trimToBlocks(window);
    while (window.top < window.bottom && this.#isRowHidden(window.top, window)) window.top++;
    while (window.top < window.bottom && this.#isRowHidden(window.bottom - 1, window)) window.bottom--;
  }

  /** Must follow any opening of samples in `window`. */
  reopened(window: Window): void {
    const { top, stride, packed } = this.layout;
    const across = stride >> BLOCK_SHIFT;
    if (packed) return;
    for (let row = window.top - top >> BLOCK_SHIFT; row <= window.bottom - 1 - top >> BLOCK_SHIFT; row++) {
      const start = row * across;
      this.#marks.fill(0, start + (window.left >> BLOCK_SHIFT), start + (window.right - 1 >> BLOCK_SHIFT) + 1);
    }
  }

  #isRowHidden(row: number, { left, right }: Window): boolean {
    const { masks, layout } = this;
    const end = layout.indexOf(row, right);
    for (let pixel = layout.indexOf(row, left); pixel < end; pixel++) if (masks[pixel] !== 0) return false;
    return true;
  }

  #trimToBlocks(window: Window): void {
    const firstColumn = window.left >> BLOCK_SHIFT;
    const lastColumn = window.right - 1 >> BLOCK_SHIFT;
    const origin = this.layout.top;
    const lastRow = window.bottom - 1 - origin >> BLOCK_SHIFT;
    let left = lastColumn + 1;
    let right = -1;
    let top = lastRow + 1;
    let bottom = -1;
    for (let row = window.top - origin >> BLOCK_SHIFT; row <= lastRow; row++) {
      let from = firstColumn;
      let to = lastColumn;
      while (from <= to && this.#isHidden(from, row)) from++;
      if (from > to) continue;
      while (to > from && this.#isHidden(to, row)) to--;
      left = Math.min(left, from);
      right = Math.max(right, to);
      top = Math.min(top, row);
      bottom = row;
    }
    window.left = Math.max(window.left, left << BLOCK_SHIFT);
    window.right = Math.min(window.right, right + 1 << BLOCK_SHIFT);
    window.top = Math.max(window.top, origin + (top << BLOCK_SHIFT));
    window.bottom = Math.min(window.bottom, origin + (bottom + 1 << BLOCK_SHIFT));
  }

  #isHidden(column: number, row: number): boolean {
    const { masks } = this;
    const { stride } = this.layout;
    const block = row * (stride >> BLOCK_SHIFT) + column;
    const corner = row * stride + column << BLOCK_SHIFT;
    let mark = this.#marks[block];
    while (mark < BLOCK * BLOCK && masks[corner + (mark >> BLOCK_SHIFT) * stride + (mark & BLOCK - 1)] === 0) mark++;
    this.#marks[block] = mark;
    return mark === BLOCK * BLOCK;
  }
}
