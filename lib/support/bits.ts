/** Helpers for sample masks: 32-bit words in which bit k stands for sample k of a pass. */

export const SAMPLES_PER_PASS = 32;

/** The mask of the first `count` samples. */
export function firstBits(count: number): number {
  return count >= 32 ? -1 : (1 << count) - 1 | 0;
}

export function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & ~(mask - 1 | 0));
}

export function highestBit(mask: number): number {
  return 31 - Math.clz32(mask);
}

/** The set bit that has as many set bits below it as above, or one more. */
export function middleBit(mask: number): number {
  let rest = mask;
  for (let skip = popcount(mask) >> 1; skip > 0; skip--) rest = withoutLowestBit(rest);
  return lowestBit(rest);
}

/** Walk a mask with `for (let rest = mask; rest !== 0; rest = withoutLowestBit(rest))`. */
export function withoutLowestBit(mask: number): number {
  return mask & (mask - 1 | 0);
}

export function popcount(mask: number): number {
  const pairs = mask - (mask >>> 1 & 0x55555555) | 0;
  const nibbles = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333) | 0;
  return Math.imul(nibbles + (nibbles >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The numbers of the set bits, in ascending order. */
export function bitsOf(mask: number): number[] {
  const bits: number[] = [];
  for (let rest = mask; rest !== 0; rest = withoutLowestBit(rest)) bits.push(lowestBit(rest));
  return bits;
}
