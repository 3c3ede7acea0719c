/** What OBJ and MTL files share: their encodings, numbers and names. */

import { decodeText } from "../../codecs/text_encoding.ts";

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Colours that go no higher than this are in 0..1, with some overshoot from the program that wrote them. */
const MOST_OVERSHOOT = 1.5;

/** All but comments and names is ASCII, and names only have to match, so a wrong code page does no harm. */
export function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (bytes.includes(0)) throw error;
    const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return decodeText(bytes.subarray(isMarked ? 3 : 0), () => "windows-1252");
  }
}

export function isNumber(word: string): boolean {
  return NUMBER.test(word) && Number.isFinite(Number(word));
}

/** All of a line after its keyword. A name may hold spaces and `#`, as `Material #25` does. */
export function nameIn(line: string): string {
  return line.trim().replace(/^\S+\s*/, "").replace(/\s+/g, " ").normalize("NFC");
}

export function withoutComment(name: string): string {
  return name.replace(/(^| )#.*/, "");
}

/** The value that means full. One scale serves a whole file, so that `1 1 1` is nearly black among bytes. */
export function fullLevelOf(colors: readonly (readonly number[] | undefined)[]): number {
  return colors.some((color) => color?.some((value) => value > MOST_OVERSHOOT)) ? 255 : 1;
}
