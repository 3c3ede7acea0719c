/** Colour fonts. In COLR version 0, a glyph is a stack of plain glyphs, each in one colour of a palette. */

import type { Font as ParsedFont } from "fontkit";
import type { Color } from "../color/color.ts";
import { ShutterlineError } from "../support/errors.ts";

interface ColorTables {
  readonly directory: { tables: Record<string, unknown> };
  readonly COLR?: {
    readonly version: number;
    readonly baseGlyphRecord: readonly { gid: number; firstLayerIndex: number; numLayers: number }[] | null;
    readonly layerRecords: readonly { gid: number; paletteIndex: number }[];
  };
  readonly CPAL?: {
    readonly colorRecords: readonly { red: number; green: number; blue: number; alpha: number }[];
    readonly colorRecordIndices: readonly number[];
  };
}

export interface ColorLayers {
  /** Back to front, if the glyph has any. One with no colour takes the text's own. */
  of(glyph: number): { id: number; color: Color | undefined }[] | undefined;
}

const OTHER_FORMATS = { sbix: "sbix bitmaps", CBDT: "CBDT bitmaps", "SVG ": "SVG documents" };

export function colorLayersOf(font: ParsedFont): ColorLayers | undefined {
  const access = font as unknown as ColorTables;
  const { tables } = access.directory;
  if (!tables.COLR) {
    for (const [tag, name] of Object.entries(OTHER_FORMATS)) if (tables[tag]) throw unsupported(name);
    return undefined;
  }
  const { COLR, CPAL } = access;
  if (COLR && COLR.version > 0) throw unsupported(`COLRv${COLR.version} paints`);
  if (!COLR || !CPAL) throw new ShutterlineError(`the colour font's "${COLR ? "CPAL" : "COLR"}" table is damaged`);
  const bases = new Map(COLR.baseGlyphRecord?.map((record) => [record.gid, record]));
  const palette = CPAL.colorRecords.slice(CPAL.colorRecordIndices[0])
    .map(({ red, green, blue, alpha }): Color => ({ r: red / 255, g: green / 255, b: blue / 255, a: alpha / 255 }));
  return {
    of(glyph) {
      const base = bases.get(glyph);
      return base && COLR.layerRecords.slice(base.firstLayerIndex, base.firstLayerIndex + base.numLayers)
        .map(({ gid, paletteIndex }) => ({ id: gid, color: palette[paletteIndex] }));
    },
  };
}

/** Of a colour font, fontkit gives glyphs that have no outlines. This has it give plain ones. */
export function hideColors(font: ParsedFont): ParsedFont {
  const { tables } = (font as unknown as ColorTables).directory;
  delete tables.COLR;
  delete tables.sbix;
  return font;
}

function unsupported(format: string): ShutterlineError {
  return new ShutterlineError(`it is a colour font of ${format}, which cannot be drawn; use its COLRv0 version`);
}
