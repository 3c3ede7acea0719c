/** From characters to glyphs in a row. Results are in ems, so one serves every size and letter spacing. */

import type { RunGlyph } from "./face.ts";
import type { FontStack } from "./font_stack.ts";
import { type GlyphOutline, MISSING_ADVANCE, MISSING_OUTLINE } from "./outline.ts";
import { RecentCache } from "../support/recent.ts";
import { isRightToLeft, runsOf } from "./runs.ts";

export interface ShapedGlyph {
  readonly outline: GlyphOutline;
  readonly x: number;
  readonly y: number;
  /** How many letter spacings lie to its left. An accent shares its letter's. */
  readonly slot: number;
  /** The character that it stands in for, if no font has it. */
  readonly missing?: string;
}

export interface ShapedText {
  /** Those with ink. */
  readonly glyphs: ShapedGlyph[];
  advance: number;
  /** How many glyphs take up room, spaces included. */
  slots: number;
}

/** In ems. */
const LOWEST_UPPER_ACCENT = 0.45;
const ACCENT_CLEARANCE = 0.05;

const ENTRY_OVERHEAD = 8;
const shaped = new RecentCache<string, ShapedText>(200_000, (key) => key.length + ENTRY_OVERHEAD);

/** `text` has no line breaks or tabs. */
export function shape(text: string, stack: FontStack, ligatures: boolean): Readonly<ShapedText> {
  return shaped.get(`${stack.key}${ligatures ? "+" : "-"}${text}`, () => {
    const row: ShapedText = { glyphs: [], advance: 0, slots: 0 };
    for (const run of runsOf(text, stack)) {
      if ("face" in run) {
        for (const glyph of run.face.shape(run.text, ligatures)) append(row, glyph, isRightToLeft(run));
      } else if ("gap" in run) {
        advance(row, run.gap);
      } else {
        row.glyphs.push({ outline: MISSING_OUTLINE, x: row.advance, y: 0, slot: row.slots, missing: run.missing });
        advance(row, MISSING_ADVANCE);
      }
    }
    return row;
  });
}

function append(row: ShapedText, glyph: RunGlyph, rightToLeft: boolean): void {
  const { outline, advance: width, dx, dy } = glyph;
  const previous = row.glyphs.at(-1);
  // An accent comes after its letter, or before it in a run that has been turned round.
  const slot = width === 0 && !rightToLeft ? Math.max(0, row.slots - 1) : row.slots;
  if (outline.path.length > 0) {
    const adrift = glyph.looseAccent && previous?.slot === slot;
    row.glyphs.push(adrift ? accentOn(previous, outline) : { outline, x: row.advance + dx, y: dy, slot });
  }
  if (width !== 0) advance(row, width);
}

/** Centres an accent on a letter that has no anchor for it, as the default face's Cyrillic vowels have none. */
function accentOn({ outline: { box: letter }, x, y, slot }: ShapedGlyph, outline: GlyphOutline): ShapedGlyph {
  const { left, right, bottom } = outline.box;
  const goesAbove = bottom < -LOWEST_UPPER_ACCENT;
  const lift = goesAbove ? Math.min(0, y + letter.top - ACCENT_CLEARANCE - bottom) : 0;
  return { outline, x: x + (letter.left + letter.right - left - right) / 2, y: lift, slot };
}

function advance(row: ShapedText, width: number): void {
  row.advance += width;
  row.slots++;
}
