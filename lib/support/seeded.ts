/** Mixes the bits of a 32-bit integer so that neighbouring inputs give unrelated outputs. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ value >>> 16, 0x85ebca6b);
  bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
  return (bits ^ bits >>> 16) >>> 0;
}

/** A repeatable stream of numbers in [0, 1): a scrambled counter that steps by the golden ratio. */
export function seededGenerator(seed: number): () => number {
  let counter = scramble(seed);
  return () => scramble(counter = counter + 0x9e3779b9 | 0) / 2 ** 32;
}

/** Runs `action` with `random` in place of `Math.random`. */
export function withRandom<T>(random: () => number, action: () => T): T {
  const previous = Math.random;
  Math.random = random;
  try {
    return action();
  } finally {
    Math.random = previous;
  }
}
