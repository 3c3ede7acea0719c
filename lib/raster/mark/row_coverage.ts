/** Reads a shape's crossings in both passes, and tells the pixels of a row that it covers wholly from those it touches. */

import { popcount } from "../../support/bits.ts";
import { type Crossings, NO_CROSSINGS } from "../scan/scanned_shapes.ts";
import type { Window } from "../scan/window.ts";

const BEYOND = 1 << 30;

export class RowCoverage {
  /** A bit a pixel. Only the words [first, end) are valid. */
  readonly inside: Int32Array;
  /** The pixels in which the shape has some samples, but not all. */
  readonly edge: Int32Array;
  /** For each of those, how many. */
  readonly counts: Uint8Array;
  first = 0;
  end = 0;
  #one: Crossings = NO_CROSSINGS;
  #other: Crossings = NO_CROSSINGS;
  #neededInOne = 0;
  #neededInOther = 0;

  constructor(words: number) {
    this.inside = new Int32Array(words);
    this.edge = new Int32Array(words);
    this.counts = new Uint8Array(32 * words);
  }

  /** A pixel will be inside if it has all the needed samples of each pass. */
  load(one: Crossings, other: Crossings, neededInOne: number, neededInOther: number): void {
    this.#one = one;
    this.#other = other;
    this.#neededInOne = neededInOne;
    this.#neededInOther = neededInOther;
  }

  /** Takes a row of the band, in the words that `window` reaches. Returns false if the shape has nothing there. */
  read(row: number, window: Window): boolean {
    const one = this.#one;
    const other = this.#other;
    const neededInOne = this.#neededInOne;
    const neededInOther = this.#neededInOther;
    const { inside, edge, counts } = this;
    const endOne = one[row + 1];
    const endOther = other[row + 1];
    const left = window.left & ~31;
    const right = Math.min(counts.length - 1, window.right + 31 & ~31);
    let i = one[row];
    let j = other[row];
    let inOne = 0;
    let inOther = 0;
    if (i === endOne && j === endOther) return false;
    let column = Math.max(left, Math.min(i < endOne ? one[i] : BEYOND, j < endOther ? other[j] : BEYOND));
    const stop = Math.min(right, Math.max(i < endOne ? one[endOne - 2] : 0, j < endOther ? other[endOther - 2] : 0));
    if (column >= stop) return false;
    for (; i < endOne && one[i] < column; i += 2) inOne ^= one[i + 1];
    for (; j < endOther && other[j] < column; j += 2) inOther ^= other[j + 1];
    const first = this.first = column >> 5;
    const end = this.end = stop + 31 >> 5;
    for (let word = first; word < end; word++) inside[word] = edge[word] = 0;

    let nextOne = i < endOne ? one[i] : BEYOND;
    let nextOther = j < endOther ? other[j] : BEYOND;
    while (column < stop) {
      if (nextOne === column) {
        inOne ^= one[i + 1];
        i += 2;
        nextOne = i < endOne ? one[i] : BEYOND;
      }
      if (nextOther === column) {
        inOther ^= other[j + 1];
        j += 2;
        nextOther = j < endOther ? other[j] : BEYOND;
      }
      const next = Math.min(stop, nextOne < nextOther ? nextOne : nextOther);
      if ((inOne | inOther) === 0) column = next;
      else if ((neededInOne & ~inOne | neededInOther & ~inOther) === 0) setBits(inside, column, column = next);
      else {
        for (const count = popcount(inOne) + popcount(inOther); column < next; column++) {
          counts[column] = count;
          edge[column >> 5] |= 1 << column;
        }
      }
    }
    return true;
  }
}

/** Sets the bits [from, to). */
export function setBits(words: Int32Array, from: number, to: number): void {
  const first = from >> 5;
  const last = to >> 5;
  const head = -1 << (from & 31);
  const tail = ~(-1 << (to & 31));
  if (first === last) {
    words[first] |= head & tail;
    return;
  }
  words[first] |= head;
  for (let word = first + 1; word < last; word++) words[word] = -1;
  words[last] |= tail;
}
