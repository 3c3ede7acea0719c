/** Sets text in lines. Positions are pixels from the origin on the first baseline, and are never rounded. */

import type { Box } from "../geometry/clip_polygon.ts";
import type { Path } from "../geometry/path.ts";
import { FontStack } from "./font_stack.ts";
import type { GlyphOutline } from "./outline.ts";
import type { TextSettings } from "./settings.ts";
import { shape } from "./shaping.ts";
import { linesOf } from "./wrapping.ts";

export interface PlacedGlyph {
  readonly outline: GlyphOutline;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  /** The character that it stands in for, if no font has it. */
  readonly missing: string | undefined;
}

/** One line of measured text. */
export interface TextLine {
  /** Its characters. */
  readonly text: string;
  /** Where it starts, from the text's origin. */
  readonly x: number;
  /** Its baseline, from the text's origin. */
  readonly y: number;
  /** How far it advances, in pixels. */
  readonly width: number;
}

export interface TextLayout {
  readonly stack: FontStack;
  readonly lines: readonly TextLine[];
  /** Those with ink, line by line from the left. */
  readonly glyphs: readonly PlacedGlyph[];
}

interface Type {
  readonly stack: FontStack;
  readonly size: number;
  readonly letterSpacing: number;
  readonly ligatures: boolean;
}

const SPACES_PER_TAB = 8;
const SHARE_LEFT_OF_ORIGIN = { left: 0, center: 0.5, right: 1 };

export function layOut(settings: TextSettings, ligatures: boolean = settings.letterSpacing === 0): TextLayout {
  const stack = new FontStack(settings.font, settings.weight);
  const size = Math.max(0, settings.size);
  const type: Type = { stack, size, letterSpacing: settings.letterSpacing, ligatures };
  const glyphs: PlacedGlyph[] = [];
  const lines = linesOf(settings.text, settings.maxWidth, (line) => setLine(line, type)).map((text, row): TextLine => {
    const width = setLine(text, type);
    const x = 0 - width * SHARE_LEFT_OF_ORIGIN[settings.align];
    const y = row * settings.lineHeight * size;
    setLine(text, type, { glyphs, x, y });
    return { text, x, y, width };
  });
  return { stack, lines, glyphs };
}

/** Returns the width of a line. Given a `target`, it also adds the line's glyphs to it, starting at its x and y. */
function setLine(line: string, type: Type, target?: { glyphs: PlacedGlyph[]; x: number; y: number }): number {
  const { stack, size, letterSpacing, ligatures } = type;
  let pen = 0;
  line.split("\t").forEach((cell, column) => {
    if (column > 0) pen = nextTabStop(pen, type);
    const { glyphs, advance, slots } = shape(cell, stack, ligatures);
    if (target) {
      for (const { outline, x, y, slot, missing } of glyphs) {
        const along = pen + x * size + slot * letterSpacing;
        target.glyphs.push({ outline, x: target.x + along, y: target.y + y * size, size, missing });
      }
    }
    // No spacing follows the last letter, so that centred text stays centred.
    pen += advance * size + Math.max(0, slots - 1) * letterSpacing;
  });
  return pen;
}

function nextTabStop(pen: number, { stack, size, letterSpacing }: Type): number {
  const step = SPACES_PER_TAB * (shape(" ", stack, true).advance * size + letterSpacing);
  return step > 0 ? (Math.floor(pen / step + 1e-9) + 1) * step : pen;
}

export function pathOfGlyphs(glyphs: readonly PlacedGlyph[]): Path {
  return glyphs.flatMap(({ outline, x, y, size }) =>
    size === 0 ? [] : outline.path.map(({ coords, degrees, closed }) => ({
      coords: coords.map((value, i) => value * size + (i & 1 ? y : x)),
      degrees,
      closed,
    }))
  );
}

/** The tight box of the glyphs' ink; with no glyphs, an empty one at the origin. */
export function inkOf(glyphs: readonly PlacedGlyph[]): Box {
  if (glyphs.length === 0) return { left: 0, top: 0, right: 0, bottom: 0 };
  const ink: Box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { outline: { box }, x, y, size } of glyphs) {
    ink.left = Math.min(ink.left, x + box.left * size);
    ink.top = Math.min(ink.top, y + box.top * size);
    ink.right = Math.max(ink.right, x + box.right * size);
    ink.bottom = Math.max(ink.bottom, y + box.bottom * size);
  }
  return ink;
}
