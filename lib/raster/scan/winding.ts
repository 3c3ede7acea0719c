import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { GrowableInts } from "../../support/growable.ts";

/**
 * The nonzero rule for 32 samples at once, without sorting edges.
 *
 * Each pixel has a word of the samples whose winding number rises there, and one of those whose number falls. A
 * second crossing of the same kind in the same pixel and sample is rare, and spills into a list.
 */
export class Winding {
  /** Two words a pixel: rises, then falls. */
  readonly steps: Int32Array;
  /** For each pixel, where its latest spill is in `#spills`: rises, falls, and the spill before. */
  readonly #spillHeads: Int32Array;
  readonly #spills = new GrowableInts();
  /** For each sample, the part of its winding number that does not fit the three-bit counter. */
  readonly #excess = new Int32Array(32);

  constructor(pixels: number) {
    this.steps = new Int32Array(2 * pixels);
    this.#spillHeads = new Int32Array(pixels);
    this.forgetSpills();
  }

  /** Records a crossing whose bit is already set in `steps[index]`. */
  spill(index: number, bit: number): void {
    const pixel = index >> 1;
    const direction = index & 1;
    let spill = this.#spillHeads[pixel];
    if (spill === 0 || (this.#spills.data[spill + direction] & bit) !== 0) {
      const previous = spill;
      this.#spillHeads[pixel] = spill = this.#spills.claim(3);
      const spills = this.#spills.data;
      spills[spill] = spills[spill + 1] = 0;
      spills[spill + 2] = previous;
    }
    this.#spills.data[spill + direction] |= bit;
  }

  /** Call when every row of a shape has been resolved. */
  forgetSpills(): void {
    this.#spills.length = 1;
  }

  /**
   * Turns the crossings of the pixels [start, last] into flips of coverage, and clears them.
   *
   * Bit k of `ones`, `twos` and `fours` together count sample k's winding, offset by four so that small numbers of
   * either sign fit. Every row ends at winding zero, so nothing carries over to the next. If the row is
   * `sparse`, eight pixels are passed over at once where `crossed` has 0.
   */
  resolveRow(flips: Int32Array, start: number, last: number, sparse: boolean, crossed: Uint8Array): void {
    const steps = this.steps;
    const heads = this.#spillHeads;
    const spills = this.#spills.data;
    const anySpills = this.#spills.length > 1;
    let ones = 0;
    let twos = 0;
    let fours = -1;
    let beyond = 0;
    let covered = 0;
    for (let pixel = start; pixel <= last; pixel++) {
      let rises = steps[2 * pixel];
      let falls = steps[2 * pixel + 1];
      if ((rises | falls) === 0) {
        if (sparse && crossed[pixel >> 3] === 0) pixel |= 7;
        continue;
      }
      steps[2 * pixel] = steps[2 * pixel + 1] = 0;
      let spill = anySpills ? heads[pixel] : 0;
      if (spill !== 0) heads[pixel] = 0;
      for (;;) {
        const change = rises ^ falls;
        const carry1 = change & (ones ^ falls);
        const carry2 = carry1 & (twos ^ falls);
        const overflow = carry2 & (fours ^ falls);
        ones ^= change;
        twos ^= carry1;
        fours ^= carry2;
        if (overflow !== 0) beyond = this.#carry(overflow, falls, beyond);
        if (spill === 0) break;
        rises = spills[spill];
        falls = spills[spill + 1];
        spill = spills[spill + 2];
      }
      const now = ones | twos | ~fours | beyond;
      flips[pixel] = now ^ covered;
      covered = now;
    }
  }

  /** Moves counter overflows into `#excess`, and returns the samples that have any. */
  #carry(overflow: number, falls: number, beyond: number): number {
    for (let rest = overflow; rest !== 0; rest = withoutLowestBit(rest)) {
      const sample = lowestBit(rest);
      const bit = 1 << sample;
      this.#excess[sample] += (falls & bit) !== 0 ? -1 : 1;
      beyond = this.#excess[sample] !== 0 ? beyond | bit : beyond & ~bit;
    }
    return beyond;
  }
}
