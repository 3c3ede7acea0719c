const scratch = new Float64Array(1), scratchWords = new Int32Array(scratch.buffer);

/**
 * A 64-bit hash of plain data: numbers, strings, lists, objects and typed arrays. It is quick, not cryptographic.
 * An object with a `digest` is taken at its word, so that large assets are read only once.
 */
export function hashOf(value: unknown): string {
  const state = Int32Array.of(0x243f6a88, 0x13198a2e);
  absorb(state, value);
  return [...state].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

function absorb(state: Int32Array, value: unknown): void {
  if (ArrayBuffer.isView(value)) {
    const whole = value.byteLength % 4 === 0 && value.byteOffset % 4 === 0, { buffer, byteOffset, byteLength } = value;
    mix(state, whole ? new Int32Array(buffer, byteOffset, byteLength / 4) : Int32Array.from(value as Uint8Array));
  } else if (typeof value === "number") {
    scratch[0] = value;
    mix(state, scratchWords);
  } else if (typeof value !== "object" || value === null) {
    mix(state, Int32Array.from(String(value), (letter) => letter.codePointAt(0)!));
  } else if ("digest" in value) absorb(state, value.digest);
  else for (const member of Object.values(value)) absorb(state, member);
}

function mix(state: Int32Array, words: Int32Array): void {
  let low = state[0] ^ words.length, high = state[1] + 1 | 0;
  for (let i = 0; i < words.length; i++) {
    low = Math.imul(low ^ words[i], 0x9e3779b1);
    low = (low << 15 | low >>> 17) + high | 0;
    high = Math.imul(high ^ low ^ high >>> 13, 0x85ebca6b) + words[i] | 0;
  }
  state[0] = low, state[1] = high;
}
