/** The bits of a lossless WebP, and the prefix (Huffman) codes that it is written in. */

import { damaged } from "./errors.ts";

const MAX_LENGTH = 15;
/** Codes up to this long are found with one look. */
const QUICK_BITS = 8;
/** The order in which the code for code lengths gives its own. */
const LENGTH_ORDER = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/** For the symbols from 16, which repeat a length: the bits of the count, and its least value. */
const REPEATS = [[2, 3], [3, 3], [7, 11]];

/** Lowest bit first. Past the end there are zeros, until `requireRealBits` is called. */
export class BitReader {
  #at = 0;
  #bit = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** The next 25 bits at least. */
  peek(): number {
    const { bytes } = this;
    const at = this.#at;
    return (bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24) >> this.#bit;
  }

  skip(length: number): void {
    this.#at += this.#bit + length >> 3;
    this.#bit = this.#bit + length & 7;
  }

  read(length: number): number {
    const value = this.peek() & (1 << length) - 1;
    this.skip(length);
    return value;
  }

  requireRealBits(): void {
    if (this.#at + Math.sign(this.#bit) > this.bytes.length) throw damaged("its pixels end too soon");
  }
}

export class PrefixCode {
  /** A symbol times 16 plus its code's length, for every way that the code may go on; -1 for a longer code. */
  readonly #quick = new Int32Array(1 << QUICK_BITS).fill(-1);
  /** How many codes have each length, and the symbols in the order of their codes. */
  readonly #counts = new Int32Array(MAX_LENGTH + 1);
  readonly #symbols: number[];

  /** From the length of each symbol's code, 0 for none. */
  constructor(lengths: Uint8Array) {
    this.#symbols = [...lengths.keys()].filter((i) => lengths[i] > 0).sort((a, b) => lengths[a] - lengths[b]);
    if (this.#symbols.length === 1) {
      // An only symbol takes no bits.
      this.#quick.fill(this.#symbols[0] << 4);
      return;
    }
    // Codes count upwards, aligned to the left.
    let code = 0;
    for (const symbol of this.#symbols) {
      const length = lengths[symbol];
      this.#counts[length]++;
      if (length <= QUICK_BITS) {
        for (let i = reversed(code); i < 1 << QUICK_BITS; i += 1 << length) this.#quick[i] = symbol << 4 | length;
      }
      code += 1 << MAX_LENGTH - length;
    }
    if (code !== 1 << MAX_LENGTH) throw damaged("a prefix code is not whole");
  }

  read(reader: BitReader): number {
    const ahead = reader.peek();
    const quick = this.#quick[ahead & (1 << QUICK_BITS) - 1];
    if (quick >= 0) {
      reader.skip(quick & 15);
      return quick >> 4;
    }
    // `rank` is the code's place among those of its length, if it has this length.
    for (let length = 1, rank = 0, passed = 0;; length++) {
      const count = this.#counts[length];
      rank = 2 * rank + (ahead >> length - 1 & 1);
      if (rank < count) {
        reader.skip(length);
        return this.#symbols[passed + rank];
      }
      rank -= count;
      passed += count;
    }
  }
}

function reversed(code: number): number {
  let result = 0;
  for (let i = 0; i < MAX_LENGTH; i++) result = result << 1 | code >> i & 1;
  return result;
}

/** Reads the definition of a code for `size` symbols. */
export function readPrefixCode(reader: BitReader, size: number): PrefixCode {
  const lengths = new Uint8Array(size);
  if (reader.read(1) === 1) {
    const hasTwo = reader.read(1) === 1;
    lengths[reader.read(reader.read(1) === 1 ? 8 : 1)] = 1;
    if (hasTwo) lengths[reader.read(8)] = 1;
  } else readLengths(reader, lengths);
  reader.requireRealBits();
  return new PrefixCode(lengths);
}

/** The lengths are themselves written in a prefix code. */
function readLengths(reader: BitReader, lengths: Uint8Array): void {
  const ownLengths = new Uint8Array(LENGTH_ORDER.length);
  for (const symbol of LENGTH_ORDER.slice(0, 4 + reader.read(4))) ownLengths[symbol] = reader.read(3);
  const code = new PrefixCode(ownLengths);
  let symbolsLeft = reader.read(1) === 1 ? 2 + reader.read(2 + 2 * reader.read(3)) : lengths.length;
  for (let at = 0, latest = 8; at < lengths.length && symbolsLeft > 0; symbolsLeft--) {
    const symbol = code.read(reader);
    if (symbol <= MAX_LENGTH) {
      lengths[at++] = symbol;
      latest = symbol || latest;
    } else {
      const [bits, least] = REPEATS[symbol - 16];
      lengths.fill(symbol === 16 ? latest : 0, at, at += least + reader.read(bits));
    }
  }
}
