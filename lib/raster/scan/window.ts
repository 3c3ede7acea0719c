/** A rectangle of whole pixels: columns [left, right) and rows [top, bottom) of the frame. */
export class Window {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;

  get empty(): boolean {
    return this.left >= this.right || this.top >= this.bottom;
  }

  set(left: number, top: number, right: number, bottom: number): this {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
    return this;
  }

  /** Becomes the overlap of `other` and the box at `boxes[at]`. */
  intersect(other: Window, boxes: Int32Array, at: number): this {
    return this.set(
      Math.max(other.left, boxes[at]),
      Math.max(other.top, boxes[at + 1]),
      Math.min(other.right, boxes[at + 2]),
      Math.min(other.bottom, boxes[at + 3]),
    );
  }
}
