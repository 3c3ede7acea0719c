/** Reads PPM files, binary (P6) and plain (P3), of any maxval. Of several pictures in one file, the first is read. */

import { show, ShutterlineError } from "../../support/errors.ts";
import { requireImageSize, type RgbaImage } from "../../support/image.ts";
import { decodeText } from "../text_encoding.ts";

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const ZERO = 48;
const LETTER_P = 80;
const END_OF_DOS_TEXT = 26;

/** The signature of any Netpbm format, perhaps after a byte-order mark or blank lines. */
const SIGNATURE = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)*\s*P([1-7])(?:[\s#]|$)/;
const RELATIVES: Record<string, string> = { 1: "PBM", 2: "PGM", 4: "PBM", 5: "PGM", 7: "PAM" };

/** The digit of the file's signature, if it has one. Zero bytes are those of UTF-16 or UTF-32. */
export function netpbmKind(bytes: Uint8Array): string | undefined {
  return SIGNATURE.exec(String.fromCharCode(...bytes.subarray(0, 64).filter((byte) => byte !== 0)))?.[1];
}

export function decodePpm(file: Uint8Array): RgbaImage {
  const kind = netpbmKind(file)!;
  const plain = kind === "3";
  if (kind in RELATIVES) {
    throw new ShutterlineError(`it is a ${RELATIVES[kind]} file (P${kind}); save it as PPM or PNG`);
  }
  // Other text is read as bytes, so that comments may be in any code page.
  const bytes = plain && file.subarray(0, 4).includes(0) ? new TextEncoder().encode(decodeText(file)) : file;
  const scanner = new Scanner(bytes, bytes.indexOf(LETTER_P) + 2, plain);
  const width = scanner.number("the width", 1);
  const height = scanner.number("the height", 1);
  requireImageSize(width, height);
  const maxval = scanner.number("the maxval", 1, 65_535);
  const next = plain ? () => scanner.number("a colour value", 0, maxval) : scanner.binary(3 * width * height, maxval);

  const data = new Uint8Array(4 * width * height);
  for (let at = 0; at < data.length; at += 4) {
    for (let i = 0; i < 3; i++) data[at + i] = Math.round(255 * next() / maxval);
    data[at + 3] = 255;
  }
  scanner.requireEnd(`${width}×${height}`);
  return { width, height, data };
}

function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= 9 && byte <= RETURN);
}

class Scanner {
  constructor(readonly bytes: Uint8Array, private at: number, readonly plain: boolean) {}

  /** The next decimal number, after any blanks and comments. */
  number(what: string, least: number, most = Infinity): number {
    this.#skipBlanks();
    const { bytes, at: start } = this;
    if (start >= bytes.length) throw new ShutterlineError(`the PPM is cut short at ${this.#place()}; expected ${what}`);
    let value = 0;
    let end = start;
    for (; end < bytes.length && !isBlank(bytes[end]) && bytes[end] !== HASH; end++) {
      const digit = bytes[end] - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
    }
    if (!(value >= least && value <= most)) {
      const text = show(new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 20))));
      const range = most === Infinity ? "up" : `to ${most}`;
      throw new ShutterlineError(
        `${this.#place()}: ${what} is ${text}; expected a whole number from ${least} ${range}`,
      );
    }
    this.at = end;
    return value;
  }

  /** Steps from the header to `count` binary values, and returns the function that reads them one by one. */
  binary(count: number, maxval: number): () => number {
    const { bytes } = this;
    const size = maxval > 255 ? 2 : 1;
    const length = count * size;
    this.#skipComment();
    // One blank ends the header, as a value may look like another. CRLF is two, when the length says so.
    const crlf = bytes[this.at] === RETURN && bytes[this.at + 1] === LINE_FEED && bytes.length >= this.at + 2 + length;
    this.at += crlf ? 2 : 1;
    if (bytes.length < this.at + length) {
      throw new ShutterlineError(`the PPM is cut short at byte ${bytes.length}; expected ${this.at + length} bytes`);
    }
    return () => {
      const value = size === 1 ? bytes[this.at] : bytes[this.at] << 8 | bytes[this.at + 1];
      if (value > maxval) {
        throw new ShutterlineError(`${this.#place()}: the value ${value} is above the maxval, ${maxval}`);
      }
      this.at += size;
      return value;
    };
  }

  /** Values left over mean a wrong size, or a binary file whose line ends were converted: either shears the picture. */
  requireEnd(size: string): void {
    this.#skipBlanks();
    const rest = this.bytes.subarray(this.at);
    if (rest.length === 0 || (rest.length === 1 && rest[0] === END_OF_DOS_TEXT) || netpbmKind(rest)) return;
    throw new ShutterlineError(`${this.#place()}: the PPM goes on after the ${size} pixels that its header gives`);
  }

  #skipBlanks(): void {
    for (this.#skipComment(); isBlank(this.bytes[this.at]); this.#skipComment()) this.at++;
  }

  #skipComment(): void {
    const { bytes } = this;
    if (bytes[this.at] !== HASH) return;
    while (this.at < bytes.length && bytes[this.at] !== LINE_FEED && bytes[this.at] !== RETURN) this.at++;
  }

  #place(): string {
    const { bytes, at } = this;
    if (!this.plain) return `byte ${at}`;
    let line = 1;
    let lineStart = 0;
    for (let i = 0; i < at; i++) {
      if (bytes[i] === LINE_FEED || (bytes[i] === RETURN && bytes[i + 1] !== LINE_FEED)) {
        line++;
        lineStart = i + 1;
      }
    }
    return `line ${line}, column ${at - lineStart + 1}`;
  }
}
