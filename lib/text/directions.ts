/** The Unicode bidirectional algorithm (UAX #9). Odd levels go from right to left. */

import { bidi } from "./libraries.ts";
import type { TextDirection } from "./settings.ts";

export interface Directions {
  /** Of the paragraph. */
  readonly base: number;
  /** Of each code unit. Without them, all are 0. */
  readonly levels: Uint8Array | undefined;
}

const ASTRAL_RIGHT_TO_LEFT = /[\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const MAY_TURN = /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc]/;

export function directionsOf(paragraph: string, direction: TextDirection): Directions {
  if (direction !== "rtl" && !MAY_TURN.test(paragraph) && !ASTRAL_RIGHT_TO_LEFT.test(paragraph)) {
    return { base: 0, levels: undefined };
  }
  // Separators within the text would start paragraphs of their own.
  // deno-lint-ignore no-control-regex
  const simple = paragraph.replace(/[\u{10000}-\u{10ffff}]/gu, standIn).replace(/[\x1c-\x1e]/g, "\0");
  const { levels, paragraphs } = bidi().getEmbeddingLevels(simple, direction);
  return { base: paragraphs[0]?.level ?? 0, levels };
}

/** bidi-js reads code units, so a character of two is given as two of its class. */
function standIn(character: string): string {
  if (/[\p{M}\p{Cf}]/u.test(character)) return "\u0300\u0300";
  if (ASTRAL_RIGHT_TO_LEFT.test(character)) return "אא";
  return /[\p{L}]/u.test(character) ? "aa" : /\p{Nd}/u.test(character) ? "11" : "!!";
}

/** Puts the runs of a line from left to right, in place. */
export function reorder<Run extends { readonly level: number }>(runs: Run[]): Run[] {
  for (let level = runs.reduce((most, run) => Math.max(most, run.level), 0); level > 0; level--) {
    for (let start = 0; start < runs.length; start++) {
      let end = start;
      while (end < runs.length && runs[end].level >= level) end++;
      runs.slice(start, end).reverse().forEach((run, i) => runs[start + i] = run);
      start = end;
    }
  }
  return runs;
}
