/** Breaks a paragraph into lines, where the Unicode rules (UAX #14) allow. */

import { linebreak } from "./libraries.ts";
import { graphemesOf } from "./runs.ts";

/** Some code units of a paragraph. */
export interface Line {
  readonly start: number;
  readonly end: number;
  /** Whether it ends at a soft hyphen, which then shows. */
  readonly hyphenated?: boolean;
  /** Whether it ends inside a word that was too wide. */
  readonly cut?: boolean;
}

/** Every space but the no-break ones. */
const SPACE = /[ \t\u1680\u2000-\u2006\u2008-\u200b\u205f\u3000]/;
/** These are written without spaces, and the rules leave their words to a dictionary. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]+/gu;

/** Lets text fit in a width that was measured from it. */
const WIDTH_DUST = 1e-6;

let segmenter: Intl.Segmenter | undefined;

/** Where each word but the first starts, in stretches that are written without spaces. */
export function* unspacedWordStarts(text: string, scripts: RegExp = UNSPACED): Generator<number> {
  for (const stretch of text.matchAll(scripts)) {
    segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
    for (const { index, isWordLike } of segmenter.segment(stretch[0])) {
      if (index > 0 && isWordLike) yield stretch.index + index;
    }
  }
}

/** Where a line may end, in order. The paragraph's own end is the last. */
export function breaksOf(paragraph: string): number[] {
  const breaks = Array.from(new (linebreak().LineBreaker)(paragraph), ({ position }) => position);
  return [...new Set([...breaks, ...unspacedWordStarts(paragraph), paragraph.length])].sort((a, b) => a - b);
}

/** None is wider than `maxWidth`, unless it is a single character. */
export function wrap(
  paragraph: string,
  breaks: readonly number[],
  maxWidth: number,
  widthOf: (line: Line) => number,
): Line[] {
  const room = maxWidth + WIDTH_DUST;

  /** A line as it looks when the text goes on below: spaces at its end vanish, and a soft hyphen shows. */
  const broken = (start: number, end: number): Line => {
    if (paragraph[end - 1] === "\u00ad" && end < paragraph.length) return { start, end, hyphenated: true };
    while (end > start && SPACE.test(paragraph[end - 1])) end--;
    return { start, end };
  };

  /**
   * The index after the last of `ends`, from `first` on, that fits on a line from `start`. Adding up widths is cheap but
   * misses the kerning between parts, so that guess is then corrected by measuring whole lines.
   */
  const fitting = (start: number, ends: readonly number[], first: number): number => {
    const fits = (i: number): boolean => widthOf(broken(start, ends[i])) <= room;
    let next = first;
    for (let used = 0; next < ends.length; next++) {
      used += widthOf({ start: next > first ? ends[next - 1] : start, end: ends[next] });
      if (used > room) break;
    }
    while (next < ends.length && fits(next)) next++;
    while (next > first && !fits(next - 1)) next--;
    return next;
  };

  const lines: Line[] = [];
  for (let start = 0, first = 0; start < paragraph.length;) {
    let next = fitting(start, breaks, first);
    if (next === first) {
      // The word is cut between characters. What is left of it starts the next line.
      let at = start;
      const ends = graphemesOf(paragraph.slice(start, broken(start, breaks[first]).end)).map(({ length }) =>
        at += length
      );
      const before = lines.length;
      for (let i = 0; (i = Math.max(i + 1, fitting(start, ends, i))) < ends.length; start = ends[i - 1]) {
        lines.push({ ...broken(start, ends[i - 1]), cut: true });
      }
      if (lines.length > before) continue;
      next++;
    }
    const whole = { start, end: breaks[next - 1] };
    lines.push(next === breaks.length && widthOf(whole) <= room ? whole : broken(start, whole.end));
    start = whole.end;
    first = next;
  }
  return lines.length > 0 ? lines : [{ start: 0, end: 0 }];
}
