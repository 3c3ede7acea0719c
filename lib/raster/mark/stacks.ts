/**
 * What each pixel of a band shows: a stack of the shapes that cover it wholly, from the front to the first that hides
 * the rest. A row is kept as runs of one stack, and stacks with the same front share it, as in a trie.
 */

import { highestBit, lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { GrowableInts } from "../../support/growable.ts";
import { BAND_ROWS } from "../channels/tiles.ts";
import { wordsAcross } from "../scan/layout.ts";

/** The stack of a pixel that shows only the background. */
export const EMPTY = 0;

// Fields of a stack: the one that is its front, its hindmost item, the latest stack that was made from it, and the
// one that was made from its front before it.
const FRONT = 0;
const ITEM = 1;
const LATEST = 2;
const EARLIER = 3;
const SIZE = 4;

/** Making a stack twice does no harm, so a search for it may give up. */
const LONGEST_SEARCH = 16;

export class Stacks {
  /** A bit for each pixel that starts a run. */
  readonly starts: Int32Array;
  /** The stack of the run that starts at each such pixel, 32 places to a word of `starts`. */
  readonly atStart: Int32Array;
  readonly #words: number;
  readonly #stacks = new GrowableInts();

  constructor(width: number) {
    this.#words = wordsAcross(width);
    this.starts = new Int32Array(this.#words * BAND_ROWS);
    this.atStart = new Int32Array(32 * this.starts.length);
  }

  get count(): number {
    return this.#stacks.length / SIZE;
  }

  reset(): void {
    this.#stacks.length = 0;
    this.#make(EMPTY, -1);
    this.starts.fill(0);
    for (let word = 0; word < this.starts.length; word += this.#words) {
      this.starts[word] = 1;
      this.atStart[word << 5] = EMPTY;
    }
  }

  /** The stack without its hindmost item. It always has a lower number. */
  frontOf(stack: number): number {
    return this.#stacks.data[stack * SIZE + FRONT];
  }

  hindmostOf(stack: number): number {
    return this.#stacks.data[stack * SIZE + ITEM];
  }

  /** Puts `item` behind the pixels whose bits are set in the words [first, end) of `bits`, in the row at word `row`. */
  add(item: number, row: number, bits: Int32Array, first: number, end: number): void {
    const { starts, atStart } = this;
    let stack = this.#stackBefore(row, first);
    for (let word = first, carry = 0; word < end || carry !== 0; word++) {
      const own = word < end ? bits[word] : 0;
      const old = starts[row + word];
      if ((own | carry) === 0) {
        if (old !== 0) stack = atStart[row + word << 5 | highestBit(old)];
        continue;
      }
      const all = starts[row + word] = old | (own ^ (own << 1 | carry));
      carry = own >>> 31;
      for (let rest = all; rest !== 0; rest = withoutLowestBit(rest)) {
        const bit = lowestBit(rest);
        const at = row + word << 5 | bit;
        if ((old >>> bit & 1) !== 0) stack = atStart[at];
        atStart[at] = (own >>> bit & 1) === 0 ? stack : this.#behindLatest(stack, item);
      }
    }
  }

  #stackBefore(row: number, word: number): number {
    for (let at = row + word - 1; at >= row; at--) {
      if (this.starts[at] !== 0) return this.atStart[at << 5 | highestBit(this.starts[at])];
    }
    return EMPTY;
  }

  behind(front: number, item: number): number {
    const { data } = this.#stacks;
    for (let stack = data[front * SIZE + LATEST], i = 0; stack !== EMPTY && i < LONGEST_SEARCH; i++) {
      if (data[stack * SIZE + ITEM] === item) return stack;
      stack = data[stack * SIZE + EARLIER];
    }
    return this.#make(front, item);
  }

  /** While marking, items come one after another, so only the latest stack that was made from this front can match. */
  #behindLatest(front: number, item: number): number {
    const { data } = this.#stacks;
    const latest = data[front * SIZE + LATEST];
    return data[latest * SIZE + ITEM] === item ? latest : this.#make(front, item);
  }

  #make(front: number, item: number): number {
    const at = this.#stacks.claim(SIZE);
    const { data } = this.#stacks;
    data[at + FRONT] = front;
    data[at + ITEM] = item;
    data[at + LATEST] = EMPTY;
    data[at + EARLIER] = data[front * SIZE + LATEST];
    return data[front * SIZE + LATEST] = at / SIZE | 0;
  }
}
