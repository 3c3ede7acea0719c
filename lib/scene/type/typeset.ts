/** From the tracks of a text to its glyphs, and from glyphs to what is painted. */

import type { Color } from "../../color/color.ts";
import type { Figure } from "../../geometry/figure.ts";
import { warn } from "../../support/warnings.ts";
import { GlyphFigure, type PlacedGlyph } from "../../text/glyphs.ts";
import { layOut, type TextLayout } from "../../text/layout.ts";
import type { Piece, TextSettings, TextStyle } from "../../text/settings.ts";
import type { PaintValue } from "../nodes/paint.ts";
import { type Fill, fillOf, NO_FILLS, type ShapeContent, shapeContent, type StyleValues } from "../nodes/style.ts";
import type { Tracks } from "../property.ts";
import { chained, derive, mapped, type Track } from "../track.ts";
import { SETTING_KEYS } from "./settings.ts";
import { paintOf, type PiecePaint, type SpanLookup, type SpannedText, styleOf } from "./span.ts";

export type Glyphs = readonly PlacedGlyph[];

const asGiven: SpanLookup = ({ tracks }) => tracks;

export function layoutOf(
  text: Track<readonly SpannedText[]>,
  tracks: Tracks<TextSettings>,
  lookUp = asGiven,
): Track<TextLayout> {
  // Decided for the whole track, or ligatures would snap together as an animated spacing passes 0.
  const ligatures = tracks.letterSpacing === 0;
  const pieces = chained(text, (pieces) =>
    derive(
      pieces.map((piece) => styleOf(piece, lookUp)),
      (...styles: Partial<TextStyle>[]) => pieces.map(({ text }, i): Piece => ({ text, style: styles[i] })),
    ));
  return derive([pieces, ...SETTING_KEYS.map((key) => tracks[key])], (pieces: unknown, ...values: unknown[]) => {
    const settings = Object.fromEntries(SETTING_KEYS.map((key, i) => [key, values[i]]));
    return layOut(pieces as Piece[], settings as unknown as TextSettings, ligatures);
  });
}

export function paintsOf(text: Track<readonly SpannedText[]>, lookUp = asGiven): Track<readonly PiecePaint[]> {
  return chained(
    text,
    (pieces) => derive(pieces.map((piece) => paintOf(piece, lookUp)), (...paints: PiecePaint[]) => paints),
  );
}

/** Glyphs that are painted alike: in the colour of a font's layer, or else as their piece is. */
interface Ink {
  readonly figure: Figure;
  readonly piece: number | undefined;
  readonly color: Color | undefined;
}

/** A class, so that tracks compare it by identity. */
class Inks {
  /** What takes the node's own fill. */
  readonly plain: Figure;
  readonly all: Figure;
  /** Back to front. */
  readonly others: readonly Ink[];

  constructor(glyphs: Glyphs, ownPieces: readonly boolean[]) {
    const plain: PlacedGlyph[] = [];
    const byDepth: Map<string, Omit<Ink, "figure"> & { glyphs: PlacedGlyph[] }>[] = [];
    const add = (glyph: PlacedGlyph, depth: number, color?: Color): void => {
      const piece = ownPieces[glyph.piece] ? glyph.piece : undefined;
      if (depth === 0 && piece === undefined && !color) return void plain.push(glyph);
      const key = `${piece} ${color && Object.values(color)}`;
      const inks = byDepth[depth] ??= new Map();
      if (!inks.has(key)) inks.set(key, { piece, color, glyphs: [] });
      inks.get(key)!.glyphs.push(glyph);
    };
    for (const glyph of glyphs) {
      const { outline: { layers }, missing, underline } = glyph;
      if (missing !== undefined) warnOfMissing(missing);
      if (!layers) add(glyph, 0);
      else if (underline) add({ ...glyph, size: 0 }, 0);
      layers?.forEach(({ outline, color }, depth) =>
        add({ ...glyph, outline, underline: undefined }, depth + 1, color)
      );
    }
    this.others = byDepth.flatMap((inks) => [...inks.values()])
      .map(({ glyphs, ...ink }) => ({ ...ink, figure: new GlyphFigure(glyphs) }));
    this.plain = new GlyphFigure(plain);
    this.all = this.others.length === 0 ? this.plain : new GlyphFigure(glyphs);
  }
}

function warnOfMissing(character: string): void {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  warn(`no font has ${JSON.stringify(character)} (U+${code}), so a box is drawn; add a font that has it to "font"`);
}

export function glyphContent(
  glyphs: Track<Glyphs>,
  paints: Track<readonly PiecePaint[]>,
  style: Tracks<StyleValues>,
): ShapeContent {
  const ownPieces = derive(
    [paints],
    (paints: readonly PiecePaint[]) => paints.map(({ fill, opacity }) => fill !== undefined || opacity < 1),
  );
  const inks = derive([glyphs, ownPieces], (glyphs: Glyphs, own: boolean[]) => new Inks(glyphs, own));
  const fills = chained(inks, ({ others }) =>
    others.length === 0 ? NO_FILLS : derive(
      [paints, fillOf(style), style.fillOpacity],
      (paints: readonly PiecePaint[], own: PaintValue | null, opacity: number) =>
        others.map(({ figure, piece, color }): Fill => {
          const { fill = own, opacity: share = 1 } = piece === undefined ? {} : paints[piece];
          return { figure, paint: fill && (color ?? fill), opacity: share * Math.min(1, opacity) };
        }),
    ));
  return shapeContent(mapped(inks, ({ plain }) => plain), style, mapped(inks, ({ all }) => all), fills);
}
