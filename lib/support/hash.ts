const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

/**
 * A 64-bit hash of plain data: numbers, strings, lists, objects and typed arrays. It is quick, not cryptographic.
 * An object with a `digest` is taken at its word, so that large assets are read only once.
 */
export function hashOf(value: unknown): string {
  const state = Int32Array.from(HASH_START);
  absorbInto(state, value);
  return [...state].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

/** The hash of each typed array that has been met, since every sample of a pass may point to the same mesh. */
type Known = Map<ArrayBufferView, Int32Array>;

export const HASH_START: readonly number[] = [0x243f6a88, 0x13198a2e];

function absorb(state: Int32Array, value: unknown, known: Known): void {
  if (ArrayBuffer.isView(value)) {
    if (!known.has(value)) known.set(value, hashOfArray(value));
    mix(state, known.get(value)!);
  } else if (typeof value === "number") {
    scratch[0] = value;
    mix(state, scratchWords);
  } else if (typeof value !== "object" || value === null) {
    mix(state, Int32Array.from(String(value), (letter) => letter.codePointAt(0)!));
  } else if ("digest" in value) absorb(state, value.digest, known);
  else {
    const members = Object.values(value);
    for (const member of members) absorb(state, member, known);
    absorb(state, members.length, known);
  }
}

function hashOfArray(array: ArrayBufferView): Int32Array {
  const { buffer, byteOffset, byteLength } = array;
  const whole = byteLength % 4 === 0 && byteOffset % 4 === 0;
  const state = Int32Array.from(HASH_START);
  mix(state, whole ? new Int32Array(buffer, byteOffset, byteLength / 4) : Int32Array.from(array as Uint8Array));
  return state;
}

/** Adds plain data to a hash of two words. */
export function absorbInto(state: Int32Array, value: unknown): void {
  absorb(state, value, new Map());
}

function mix(state: Int32Array, words: Int32Array): void {
  mixRange(state, 0, words, 0, words.length);
}

/** Adds `words[first .. end)` to the hash whose two words start at `states[at]`. */
export function mixRange(states: Int32Array, at: number, words: Int32Array, first: number, end: number): void {
  let low = states[at] ^ end - first;
  let high = states[at + 1] + 1 | 0;
  for (let i = first; i < end; i++) {
    low = Math.imul(low ^ words[i], 0x9e3779b1);
    low = (low << 15 | low >>> 17) + high | 0;
    high = Math.imul(high ^ low ^ high >>> 13, 0x85ebca6b) + words[i] | 0;
  }
  states[at] = low;
  states[at + 1] = high;
}
