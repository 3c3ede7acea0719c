/** From the bytes of a text file to its text, however an editor saved it. */

import { show, ShutterlineError } from "../support/errors.ts";
import { withoutFence } from "./code_fence.ts";

/** Finds the name of an encoding in the start of a file, which it is given as ASCII. */
export type EncodingDeclaration = (start: string) => string | undefined;

/** The marks of UTF-32 come first, since one of them starts with a mark of UTF-16. */
const BYTE_ORDER_MARKS: readonly [string, readonly number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const START_LENGTH = 1024;

/**
 * The text of a file, without a byte-order mark or a code fence round it, and with every line ending as `\n`. The
 * encoding is that of the mark, else UTF-16 if the zero bytes show it, else the declared one, else UTF-8. A code page
 * is never guessed: bytes that do not fit are an error that gives their line and column.
 */
export function decodeText(bytes: Uint8Array, declaration?: EncodingDeclaration): string {
  const encoding = markedEncoding(bytes) ?? unmarkedUtf16(bytes) ?? declaredEncoding(bytes, declaration) ?? "utf-8";
  const text = encoding.startsWith("utf-32") ? decodeUtf32(bytes, encoding === "utf-32le") : decode(bytes, encoding);
  return withoutFence(withUnixLines(text.replace(/^\ufeff+/, "")));
}

/** Where an offset into a text lies, as `line 3, column 14`. */
export function positionIn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

function withUnixLines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  return BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
}

/** The formats that are read start with ASCII, in which every other byte of UTF-16 is zero. */
function unmarkedUtf16([a, b, c, d]: Uint8Array): string | undefined {
  if (a > 0 && b === 0 && c > 0 && d === 0) return "utf-16le";
  if (a === 0 && b > 0 && c === 0 && d > 0) return "utf-16be";
}

function declaredEncoding(bytes: Uint8Array, declaration: EncodingDeclaration | undefined): string | undefined {
  const label = declaration?.(String.fromCharCode(...bytes.subarray(0, START_LENGTH)));
  // A declaration that reads as ASCII is not in UTF-16, whatever it says: the file was saved again.
  if (label === undefined || /^(utf-?(16|32)|ucs-|unicode$)/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new ShutterlineError(`it declares the unknown encoding ${show(label)}; save it as UTF-8`);
  }
}

function decode(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = withUnixLines(new TextDecoder(encoding).decode(bytes));
    throw invalidText(text, text.indexOf("\ufffd"), encoding);
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 4; at < bytes.length; at += 4) {
    const code = at + 4 <= bytes.length ? view.getUint32(at, littleEndian) : Infinity;
    if (code > 0x10ffff) throw invalidText(text, text.length, "utf-32");
    text += String.fromCodePoint(code);
  }
  return text;
}

function invalidText(text: string, offset: number, encoding: string): ShutterlineError {
  return new ShutterlineError(
    `${positionIn(text, offset)}: the text is not valid ${encoding.toUpperCase()}; save the file as UTF-8`,
  );
}
