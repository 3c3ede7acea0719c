import type { Box } from "../../geometry/clip_polygon.ts";

/** One sample's picture of a view, with its z-buffer. It remembers what was drawn on, so that clearing is cheap. */
export class Surface {
  box: Box = { left: 0, top: 0, right: 0, bottom: 0 };
  /** Premultiplied sRGB and alpha. */
  rgba: Float32Array = new Float32Array(0);
  /** Larger is nearer. Unlike depth, it is linear on screen. */
  nearness: Float64Array = new Float64Array(0);
  /** For each row, the columns [left, right) that hold anything. */
  lefts: Int32Array = new Int32Array(0);
  rights: Int32Array = new Int32Array(0);

  /** Clears it, and makes it stand for the pixels of `box`. */
  reset(box: Box): void {
    for (let row = 0; row < this.box.bottom - this.box.top; row++) {
      if (this.lefts[row] >= this.rights[row]) continue;
      const start = this.rowStart(this.box.top + row);
      const from = start + this.lefts[row];
      const to = start + this.rights[row];
      this.rgba.fill(0, 4 * from, 4 * to);
      this.nearness.fill(-Infinity, from, to);
    }
    const rows = box.bottom - box.top;
    const pixels = rows * (box.right - box.left);
    if (pixels > this.nearness.length) {
      this.rgba = new Float32Array(4 * pixels);
      this.nearness = new Float64Array(pixels).fill(-Infinity);
    }
    if (rows > this.lefts.length) {
      this.lefts = new Int32Array(rows);
      this.rights = new Int32Array(rows);
    }
    this.lefts.fill(box.right);
    this.rights.fill(box.left);
    this.box = { left: box.left, top: box.top, right: box.right, bottom: box.bottom };
  }

  /** The index that column 0 of a row of the frame would have. */
  rowStart(row: number): number {
    const { left, top, right } = this.box;
    return (row - top) * (right - left) - left;
  }

  touch(row: number, left: number, right: number): void {
    const index = row - this.box.top;
    if (left < this.lefts[index]) this.lefts[index] = left;
    if (right > this.rights[index]) this.rights[index] = right;
  }
}
