/** Cuts text into runs that can each be shaped in one go: one face and one script. */

import type { Face } from "./face.ts";
import type { FontStack } from "./font_stack.ts";
import { bidi } from "./libraries.ts";

export interface FaceRun {
  readonly face: Face;
  text: string;
  /** For each code unit of `text`, where its grapheme starts in the text that was given. */
  readonly offsets: number[];
  /** An index into `SCRIPTS`, or −1 while the run has only spaces and punctuation. */
  script: number;
}

/** Text for a face; a gap in ems, for a space that no face has; or a character that no face has. */
export type TextRun = FaceRun | { readonly offset: number } & ({ readonly gap: number } | { readonly missing: string });

/** fontkit shapes a run by the rules of its first letter's script, so these must not share one. */
const SCRIPTS = [
  ...["Arabic", "Hebrew", "Syriac", "Thaana"],
  ...["Latin", "Greek", "Cyrillic", "Armenian", "Georgian", "Hangul", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"],
  ...["Devanagari", "Bengali", "Gurmukhi", "Gujarati", "Oriya", "Tamil", "Telugu", "Kannada", "Malayalam", "Sinhala"],
];

/** Invisible characters, but for the joiners, variation selectors and the tags of flags, which steer shaping. */
const UNUSED =
  /(?![\p{Join_Control}\p{Variation_Selector}\u{e0020}-\u{e007f}])[\p{Cc}\p{Default_Ignorable_Code_Point}\ufff9-\ufffb]/gu;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;

/** Fonts often leave out the typographic spaces. Their widths are in ems. */
const SPACE_WIDTHS: Readonly<Record<string, number>> = {
  "\u1680": 1 / 2,
  "\u2000": 1 / 2,
  "\u2001": 1,
  "\u2002": 1 / 2,
  "\u2003": 1,
  "\u2004": 1 / 3,
  "\u2005": 1 / 4,
  "\u2006": 1 / 6,
  "\u2007": 0.6,
  "\u2008": 1 / 4,
  "\u2009": 1 / 5,
  "\u200a": 1 / 10,
  "\u202f": 1 / 5,
  "\u205f": 2 / 9,
  "\u3000": 1,
};

const LOOK_ALIKES: Readonly<Record<string, string>> = {
  "\u00a0": " ",
  "\u2010": "-",
  "\u2011": "-",
  "\u2012": "\u2013",
  "\u2015": "\u2014",
  "✔": "✓",
  "✘": "✗",
  "✖": "✕",
};

let segmenter: Intl.Segmenter | undefined;
let scriptPatterns: RegExp[] | undefined;

/** What a reader takes for single characters: a letter with its accents, say. */
export function graphemesOf(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return [...text];
  return Array.from((segmenter ??= new Intl.Segmenter("en")).segment(text), ({ segment }) => segment);
}

/** In reading order. In text that goes `rightToLeft`, brackets and their like are mirrored. */
export function runsOf(text: string, stack: FontStack, rightToLeft: boolean): TextRun[] {
  const runs: TextRun[] = [];
  let next = 0;
  for (const given of graphemesOf(text)) {
    const offset = next;
    next += given.length;
    const grapheme = (rightToLeft && bidi().getMirroredCharacter(given) || given).replace(UNUSED, "");
    if (grapheme === "" || appendIfCovered(runs, grapheme, offset, stack)) continue;
    // No one face has all of it, so its parts may come from several.
    for (const character of grapheme.normalize("NFC")) {
      if (appendIfCovered(runs, character, offset, stack) || INVISIBLE.test(character)) continue;
      runs.push(character in SPACE_WIDTHS ? { gap: SPACE_WIDTHS[character], offset } : { missing: character, offset });
    }
  }
  return runs;
}

function appendIfCovered(runs: TextRun[], grapheme: string, offset: number, stack: FontStack): boolean {
  const found = findFace(grapheme, stack);
  if (found === undefined) return false;
  const last = runs.at(-1);
  const open = last && "face" in last ? last : undefined;
  const script = scriptOf(grapheme);
  const offsets = new Array<number>(found.text.length).fill(offset);
  // Each emoji is shaped alone, since one may need another spelling than its neighbour.
  if (open?.face === found.face && !open.face.isEmoji && (script < 0 || open.script < 0 || script === open.script)) {
    open.text += found.text;
    open.offsets.push(...offsets);
    if (script >= 0) open.script = script;
  } else runs.push({ ...found, offsets, script });
  return true;
}

/** The first face that has the grapheme in any of its spellings. A ready-made accented letter is preferred. */
function findFace(grapheme: string, stack: FontStack): { face: Face; text: string } | undefined {
  const composed = grapheme.normalize("NFC");
  const preferred = grapheme.length === 1 ? grapheme : composed;
  const spellings = [preferred, composed, grapheme.normalize("NFD"), LOOK_ALIKES[grapheme] ?? grapheme];
  for (const face of stack.facesFor(preferred === composed ? composed : preferred + composed)) {
    const text = spellings.find((spelling) => covers(face, spelling));
    if (text !== undefined) return { face, text };
  }
}

function covers(face: Face, text: string): boolean {
  for (const character of text) if (!face.has(character) && !INVISIBLE.test(character)) return false;
  return true;
}

function scriptOf(grapheme: string): number {
  if (!/^\p{L}/u.test(grapheme)) return -1;
  scriptPatterns ??= SCRIPTS.map((name) => new RegExp(`^\\p{Script_Extensions=${name}}`, "u"));
  const known = scriptPatterns.findIndex((pattern) => pattern.test(grapheme));
  return known < 0 ? SCRIPTS.length : known;
}
