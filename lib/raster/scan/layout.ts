import { lowestBit, popcount, withoutLowestBit } from "../../support/bits.ts";
import { BAND_ROWS } from "../channels/tiles.ts";

/** A whole band's rows are a multiple of this long. */
export const STRIDE_UNIT = 16;

/**
 * Where the pixels of a band lie in the mask engine's buffers: all of them, or only chosen ones, packed together so that
 * a sweep along a row passes no others. Each row ends in padding, for the flips of edges at or beyond its right end.
 */
export class Layout {
  /** The length of a row of a whole band. */
  readonly stride: number;
  readonly capacity: number;
  top = 0;
  bottom = 0;
  packed = false;
  /** How many places are in use, padding included. */
  size = 0;
  /** The column of each pixel. */
  columns: Int32Array;
  readonly #allColumns: Int32Array;
  readonly #chosenColumns: Int32Array;
  readonly #words: number;
  #chosen: Int32Array = new Int32Array(0);
  /** For each word of `#chosen`, the index of its first pixel. */
  readonly #firsts: Int32Array;
  /** How much longer a row is here than in the sums. */
  #surplus = 0;

  constructor(readonly width: number) {
    this.stride = (Math.floor(width / STRIDE_UNIT) + 1) * STRIDE_UNIT;
    this.capacity = this.stride * BAND_ROWS;
    this.columns = this.#allColumns = new Int32Array(this.capacity);
    for (let column = 0; column < this.stride; column++) this.columns[column] = column;
    for (let row = 1; row < BAND_ROWS; row++) this.columns.copyWithin(row * this.stride, 0, this.stride);
    this.#chosenColumns = new Int32Array(this.capacity);
    this.#words = wordsAcross(width);
    this.#firsts = new Int32Array(this.#words * BAND_ROWS);
  }

  /** Takes all the pixels of the rows [top, bottom). Their sums are laid out as the frame is. */
  takeAll(top: number, bottom: number): void {
    this.top = top;
    this.bottom = bottom;
    this.packed = false;
    this.size = (bottom - top) * this.stride;
    this.columns = this.#allColumns;
    this.#surplus = this.stride - this.width;
  }

  /** Keeps only the pixels whose bits are set, `wordsAcross(width)` words a row. Their sums are packed too. */
  pack(chosen: Int32Array): void {
    const words = this.#words;
    const columns = this.#chosenColumns;
    const firsts = this.#firsts;
    let size = 0;
    for (let row = 0, at = 0; row < this.bottom - this.top; row++, size++) {
      for (let word = 0; word < words; word++, at++) {
        firsts[at] = size;
        for (let rest = chosen[at]; rest !== 0; rest = withoutLowestBit(rest)) {
          columns[size++] = word << 5 | lowestBit(rest);
        }
      }
    }
    this.#chosen = chosen;
    this.packed = true;
    this.size = size;
    this.columns = columns;
    this.#surplus = 0;
  }

  /** The first pixel of a row that is at or right of `column`; failing that, the row's padding. */
  indexOf(row: number, column: number): number {
    if (!this.packed) return (row - this.top) * this.stride + column;
    const word = (row - this.top) * this.#words + (column >> 5);
    return this.#firsts[word] + popcount(this.#chosen[word] & ~(-1 << (column & 31))) | 0;
  }

  /** Where a pixel's four sums start. */
  sumsOf(row: number, pixel: number): number {
    return pixel - (row - this.top) * this.#surplus << 2;
  }
}

/** The words in a row of one bit a pixel. There is always room for a bit beyond the last pixel. */
export function wordsAcross(width: number): number {
  return (width >> 5) + 1;
}
