import type { Box } from "../../geometry/clip_polygon.ts";

/** One sample's picture of a band: premultiplied RGBA, and a box round what has been drawn. */
export class Picture {
  readonly rgba: Float64Array;
  #drawn: Box = nothing();

  constructor(readonly width: number, rows: number) {
    this.rgba = new Float64Array(4 * width * rows);
  }

  /** Notes that the columns [left, right) of `row` are being drawn on. */
  touch(row: number, left: number, right: number): void {
    const box = this.#drawn;
    box.left = Math.min(box.left, left);
    box.right = Math.max(box.right, right);
    box.top = Math.min(box.top, row);
    box.bottom = Math.max(box.bottom, row + 1);
  }

  forEachDrawnRow(visit: (row: number, left: number, right: number) => void): void {
    const { left, top, right, bottom } = this.#drawn;
    for (let row = top; row < bottom; row++) visit(row, left, right);
  }

  copyRow(from: Picture, row: number, left: number, right: number): void {
    this.touch(row, left, right);
    this.rgba.set(from.rgba.subarray(this.indexOf(row, left), this.indexOf(row, right)), this.indexOf(row, left));
  }

  indexOf(row: number, column: number): number {
    return 4 * (row * this.width + column);
  }

  clear(): void {
    this.forEachDrawnRow((row, left, right) => this.rgba.fill(0, this.indexOf(row, left), this.indexOf(row, right)));
    this.#drawn = nothing();
  }
}

function nothing(): Box {
  return { left: 1 << 30, top: 1 << 30, right: 0, bottom: 0 };
}
