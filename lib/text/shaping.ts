/** From characters to glyphs in a row. Results are in ems, so one serves every size and letter spacing. */

import { RecentCache } from "../support/recent.ts";
import type { Features, RunGlyph } from "./face.ts";
import type { FontStack } from "./font_stack.ts";
import { type GlyphOutline, MISSING_ADVANCE, MISSING_OUTLINE } from "./outline.ts";
import { runsOf } from "./runs.ts";

export interface ShapedGlyph {
  readonly outline: GlyphOutline;
  readonly x: number;
  readonly y: number;
  /** Where the pen was, and how far the glyph took it. */
  readonly pen: number;
  readonly advance: number;
  /** How many letter spacings lie to its left. An accent shares its letter's. */
  readonly slot: number;
  /** Where its first character is in the text. */
  readonly offset: number;
  /** The character that it stands in for, if no font has it. */
  readonly missing?: string;
}

export interface ShapedText {
  /** From left to right, spaces included. */
  readonly glyphs: ShapedGlyph[];
  advance: number;
  /** How many glyphs take up room. */
  slots: number;
}

/** In ems. */
const LOWEST_UPPER_ACCENT = 0.45;
const ACCENT_CLEARANCE = 0.05;

const NO_LIGATURES = { liga: false, clig: false, calt: false };
const BLANK: GlyphOutline = { path: [], box: { left: 0, top: 0, right: 0, bottom: 0 } };

const ENTRY_OVERHEAD = 8;
const shaped = new RecentCache<string, ShapedText>(200_000, (key) => key.length + ENTRY_OVERHEAD);

/** `text` has no line breaks or tabs, and goes one way. */
export function shape(text: string, stack: FontStack, ligatures: boolean, rightToLeft = false): Readonly<ShapedText> {
  return shaped.get(`${stack.key}${ligatures ? "+" : "-"}${rightToLeft ? "<" : ">"}${text}`, () => {
    const row: ShapedText = { glyphs: [], advance: 0, slots: 0 };
    const features = { ...!ligatures && NO_LIGATURES, ...featuresOf(stack.features) };
    const runs = runsOf(text, stack, rightToLeft);
    for (const run of rightToLeft ? runs.reverse() : runs) {
      if ("face" in run) {
        // An emoji sequence is a ligature.
        for (const glyph of run.face.shape(run.text, run.face.isEmoji ? {} : features, rightToLeft)) {
          append(row, { ...glyph, offset: run.offsets[glyph.offset] }, rightToLeft);
        }
      } else {
        const standIn = "gap" in run
          ? { outline: BLANK, advance: run.gap }
          : { outline: MISSING_OUTLINE, advance: MISSING_ADVANCE };
        append(row, { ...run, ...standIn, dx: 0, dy: 0, looseAccent: false }, rightToLeft);
      }
    }
    return row;
  });
}

function featuresOf(tags: readonly string[]): Features {
  return Object.fromEntries(tags.map((tag) => {
    const [name, choice] = tag.replace(/^[-+]/, "").split("=");
    return [name, choice === undefined ? tag[0] !== "-" : Number(choice)];
  }));
}

function append(row: ShapedText, glyph: RunGlyph & { missing?: string }, rightToLeft: boolean): void {
  const { outline, advance, dx, dy, offset, missing } = glyph;
  const previous = row.glyphs.at(-1);
  // An accent comes after its letter, or before it in a run that has been turned round.
  const slot = advance === 0 && !rightToLeft ? Math.max(0, row.slots - 1) : row.slots;
  const adrift = glyph.looseAccent && previous?.slot === slot && previous.outline.path.length > 0;
  const [x, y] = adrift && outline.path.length > 0 ? accentOn(previous, outline) : [row.advance + dx, dy];
  row.glyphs.push({ outline, x, y, pen: row.advance, advance, slot, offset, missing });
  row.advance += advance;
  if (advance !== 0) row.slots++;
}

/** Centres an accent on a letter that has no anchor for it, as the default face's Cyrillic vowels have none. */
function accentOn({ outline: { box: letter }, x, y }: ShapedGlyph, outline: GlyphOutline): [number, number] {
  const { left, right, bottom } = outline.box;
  const goesAbove = bottom < -LOWEST_UPPER_ACCENT;
  const lift = goesAbove ? Math.min(0, y + letter.top - ACCENT_CLEARANCE - bottom) : 0;
  return [x + (letter.left + letter.right - left - right) / 2, lift];
}
