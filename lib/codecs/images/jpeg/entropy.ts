/** The Huffman-coded bits of a JPEG scan. */

import { cutShortAt, damagedAt } from "./frame.ts";

/** Codes up to this long are found with one look. */
const QUICK_BITS = 9;

export class HuffmanTable {
  /** A code's length times 256 plus its symbol, for every way that it may go on; 0 for a longer code. */
  readonly quick = new Uint16Array(1 << QUICK_BITS);
  /** For each length: the first code that is too high, and what takes a code to its place in `symbols`. */
  readonly limits = new Int32Array(17);
  readonly offsets = new Int32Array(17);

  /** `counts` says how many codes have each length from 1 to 16. */
  constructor(counts: Uint8Array, readonly symbols: Uint8Array) {
    for (let length = 1, code = 0, index = 0; length <= 16; length++, code *= 2) {
      this.offsets[length] = index - code;
      for (let i = 0; i < counts[length - 1]; i++, code++, index++) {
        const spare = QUICK_BITS - length;
        if (spare >= 0) this.quick.fill(length << 8 | symbols[index], code << spare, code + 1 << spare);
      }
      this.limits[length] = code;
    }
  }
}

export class EntropyReader {
  #bits = 0;
  #count = 0;
  /** How many zero bits have been made up, since looking ahead may pass the end of the data. */
  #madeUp = 0;

  constructor(readonly bytes: Uint8Array, public at: number) {}

  symbol(table: HuffmanTable): number {
    if (this.#count < 16) this.#fill();
    const ahead = this.#bits >> this.#count - 16 & 0xffff;
    const quick = table.quick[ahead >> 16 - QUICK_BITS];
    if (quick !== 0) {
      this.#count -= quick >> 8;
      return quick & 255;
    }
    for (let length = QUICK_BITS + 1; length <= 16; length++) {
      const code = ahead >> 16 - length;
      if (code < table.limits[length]) {
        this.#count -= length;
        return table.symbols[code + table.offsets[length]];
      }
    }
    return this.fail();
  }

  /** Up to 16 bits. */
  unsigned(length: number): number {
    if (this.#count < length) this.#fill();
    this.#count -= length;
    return this.#bits >> this.#count & (1 << length) - 1;
  }

  /** A number whose magnitude has `length` bits. */
  signed(length: number): number {
    const value = this.unsigned(length);
    return 2 * value < 1 << length ? value + 1 - (1 << length) : value;
  }

  /** Throws if any bit that has been used was not in the file. */
  requireRealBits(): void {
    if (this.#madeUp > this.#count) this.fail();
  }

  fail(): never {
    throw this.at + 1 >= this.bytes.length ? cutShortAt(this.bytes.length) : damagedAt(this.at);
  }

  /** Steps over restart marker number `index`, and any padding before it. */
  restart(index: number): void {
    this.requireRealBits();
    const end = this.at;
    this.at = nextMarker(this.bytes, end);
    if (this.bytes[this.at + 1] !== 0xd0 + index % 8 || !isPadding(this.bytes.subarray(end, this.at))) this.fail();
    this.at += 2;
    this.#count = 0;
    this.#madeUp = 0;
  }

  /** A data byte of 0xff is followed by a 0. With anything else it is a marker, which ends the data. */
  #fill(): void {
    const { bytes } = this;
    while (this.#count < 16) {
      let byte = 0;
      if (this.at < bytes.length && (bytes[this.at] !== 0xff || bytes[this.at + 1] === 0)) {
        byte = bytes[this.at];
        this.at += byte === 0xff ? 2 : 1;
      } else this.#madeUp += 8;
      this.#bits = (this.#bits & 0xffff) << 8 | byte;
      this.#count += 8;
    }
  }
}

/** A run of one byte, with any fill bytes. Anything else before a marker may be what is left of a segment or a scan. */
export function isPadding(bytes: Uint8Array): boolean {
  const first = bytes.find((byte) => byte !== 0xff);
  return bytes.every((byte) => byte === first || byte === 0xff);
}

/** Where the next marker starts, after any fill bytes of 0xff; or the end of the file. */
export function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = from; at + 1 < bytes.length; at++) {
    if (bytes[at] === 0xff && bytes[at + 1] !== 0 && bytes[at + 1] !== 0xff) return at;
  }
  return bytes.length;
}
