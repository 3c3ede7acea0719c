/** The arithmetic decoder of VP8 (RFC 6386, section 7). */

import { damaged } from "./errors.ts";

const EVEN = 128;
/** Encoders may leave out last bytes that decide nothing. */
const MOST_MISSING = 2;

export class BoolReader {
  #at = 0;
  #range = 255;
  /** Where the data lies in the range, with `#spare` more bits below those that the range has. */
  #value = 0;
  #spare = -8;

  constructor(readonly bytes: Uint8Array) {}

  /** `probability` is that of a 0, in 256ths. */
  bit(probability: number): number {
    if (this.#spare < 0) {
      this.#value = this.#value << 8 | this.bytes[this.#at++];
      this.#spare += 8;
    }
    const split = 1 + ((this.#range - 1) * probability >> 8);
    const bit = this.#value >> this.#spare >= split ? 1 : 0;
    const range = bit === 1 ? this.#range - split : split;
    if (bit === 1) this.#value -= split << this.#spare;
    const shift = Math.clz32(range) - 24;
    this.#range = range << shift;
    this.#spare -= shift;
    return bit;
  }

  flag(): boolean {
    return this.bit(EVEN) === 1;
  }

  unsigned(length: number): number {
    let value = 0;
    for (let i = 0; i < length; i++) value = 2 * value + this.bit(EVEN);
    return value;
  }

  /** `count` signed numbers. Each follows a flag, without which it is 0. */
  optionals(count: number, length: number): number[] {
    return Array.from({ length: count }, () => this.flag() ? this.unsigned(length) * (this.flag() ? -1 : 1) | 0 : 0);
  }

  /** A tree is pairs of branches, each pair with a probability. A branch is a later pair, or a leaf negated. */
  leaf(tree: readonly number[], probabilities: ArrayLike<number>, at = 0): number {
    let branch = 0;
    do branch = tree[2 * branch + this.bit(probabilities[at + branch])]; while (branch > 0);
    return 0 - branch;
  }

  requireRealBits(): void {
    if (this.#at > this.bytes.length + MOST_MISSING) throw damaged("its pixels end too soon");
  }
}
