/** Breaks text into lines. */

import { graphemesOf } from "./runs.ts";

const NEWLINE = /\r\n|[\n\v\f\r\u0085\u2028\u2029]/;

/** Every space but the no-break ones. */
const SPACE = String.raw`[ \t\u1680\u2000-\u2006\u2008-\u200b\u205f\u3000]`;
const IDEOGRAPH = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3001\u3002\u30fc\uff01\uff09\uff0c\uff1f]`;
const NEVER_STARTS_LINE = String.raw`[\p{M}\p{Pe}\p{Pf}\p{Po}\p{Lm}\u2060\u200d\u00a0\u202f]`;

/** Matches, with no width, where a line may end. */
const BREAK = new RegExp(
  [
    `(?<=${SPACE})(?!${SPACE}|\\p{M})`,
    // After a hyphen or a dash inside a word, but not after a minus sign.
    String.raw`(?<=[\p{L}\p{M}\p{N}][-\u00ad\u2010\u2013\u2014])(?=\p{L})`,
    `(?<=${IDEOGRAPH})(?!${SPACE}|${NEVER_STARTS_LINE})`,
    String.raw`(?<=[\p{L}\p{N}])(?=${IDEOGRAPH})(?!${NEVER_STARTS_LINE})`,
  ].join("|"),
  "u",
);
const IS_SPACE = new RegExp(SPACE, "u");

/** Lets text fit in a width that was measured from it. */
const WIDTH_DUST = 1e-6;

type Measure = (line: string) => number;

/** The lines of `text`. None is wider than `maxWidth`, unless it is a single character. */
export function linesOf(text: string, maxWidth: number | null, widthOf: Measure): string[] {
  const paragraphs = text.split(NEWLINE);
  return maxWidth === null ? paragraphs : paragraphs.flatMap((each) => wrap(each, maxWidth + WIDTH_DUST, widthOf));
}

function wrap(paragraph: string, room: number, widthOf: Measure): string[] {
  const words = paragraph.split(BREAK);
  const lines: string[] = [];
  for (let start = 0; start < words.length;) {
    const end = endOfLine(words, start, room, widthOf);
    if (end > start) {
      const line = words.slice(start, end).join("");
      lines.push(end === words.length && widthOf(line) <= room ? line : asBroken(line));
      start = end;
      continue;
    }
    const pieces = breakWord(words[start], room, widthOf);
    const rest = pieces.pop()!;
    for (const piece of pieces) lines.push(piece);
    // What is left of the word starts the next line, unless even that is too wide.
    if (pieces.length > 0) words[start] = rest;
    else lines.push(asBroken(words[start++]));
  }
  return lines.length > 0 ? lines : [""];
}

/** Cuts an over-long word between characters. The spaces after it stay with the last piece. */
function breakWord(word: string, room: number, widthOf: Measure): string[] {
  const letters = withoutEndSpaces(word);
  const graphemes = graphemesOf(letters);
  const pieces: string[] = [];
  for (let start = 0, end; start < graphemes.length; start = end) {
    end = Math.max(start + 1, endOfLine(graphemes, start, room, widthOf));
    pieces.push(graphemes.slice(start, end).join(""));
  }
  pieces.push((pieces.pop() ?? "") + word.slice(letters.length));
  return pieces;
}

/**
 * The index after the last of `parts` that fits on a line from `start`. Adding up widths is cheap but misses the
 * kerning between parts, so that guess is then corrected by measuring whole lines.
 */
function endOfLine(parts: readonly string[], start: number, room: number, widthOf: Measure): number {
  const fits = (end: number): boolean => widthOf(asBroken(parts.slice(start, end).join(""))) <= room;
  let end = start;
  for (let used = 0; end < parts.length && (used += widthOf(parts[end])) <= room;) end++;
  while (end < parts.length && fits(end + 1)) end++;
  while (end > start && !fits(end)) end--;
  return end;
}

/** A line as it looks when the text goes on below: spaces at its end vanish, and a soft hyphen shows. */
function asBroken(line: string): string {
  return line.endsWith("\u00ad") ? `${line.slice(0, -1)}-` : withoutEndSpaces(line);
}

function withoutEndSpaces(text: string): string {
  let end = text.length;
  while (end > 0 && IS_SPACE.test(text[end - 1])) end--;
  return text.slice(0, end);
}
