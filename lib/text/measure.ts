import { fields, plainObject } from "../support/check.ts";
import { ShutterlineError, within } from "../support/errors.ts";
import type { Font } from "./font.ts";
import { inkOf, layOut, type TextLine } from "./layout.ts";
import { DEFAULT_SETTINGS, type FontWeight, SETTING_CHECKS, type TextAlign } from "./settings.ts";

/** What `measureText` takes: the own properties of `text`, as constants. */
export interface MeasureTextOptions {
  /** The characters, or a number. */
  text: string | number;
  /** The font size, in pixels. Default 48. */
  size?: number;
  /** A font, or a fallback list. */
  font?: Font | readonly Font[];
  /** Default `"regular"`. */
  weight?: FontWeight;
  /** Default `"left"`. */
  align?: TextAlign;
  /** Lines wrap to stay within this many pixels. */
  maxWidth?: number | null;
  /** From one baseline to the next, as a multiple of `size`. Default 1.2. */
  lineHeight?: number;
  /** Pixels added between letters. Default 0. */
  letterSpacing?: number;
}

/** The size of some text, in pixels. Positions are from its origin, on the first baseline. */
export interface TextMeasurement {
  /** The width of the widest line. */
  readonly width: number;
  /** From the first line's ascent to the last line's descent. */
  readonly height: number;
  /** How far the first font reaches above a baseline, whatever the characters. */
  readonly ascent: number;
  /** How far the first font reaches below a baseline, whatever the characters. */
  readonly descent: number;
  /** The lines, after wrapping. */
  readonly lines: readonly TextLine[];
  /** The tight box of the glyphs' outlines. */
  readonly ink: { readonly left: number; readonly top: number; readonly right: number; readonly bottom: number };
  /** The characters that no font has, each once. */
  readonly missing: readonly string[];
}

/**
 * Measures text as `text` would set it.
 *
 * ```ts
 * import { measureText, rect, text } from "shutterline";
 *
 * const label = { text: "Sold out", size: 40, align: "center" } as const;
 * const { width, height, ascent } = measureText(label);
 * const badge = [rect({ width: width + 32, height, y: height / 2 - ascent, fill: "crimson" }), text(label)];
 * ```
 */
export function measureText(options: MeasureTextOptions): TextMeasurement {
  return within("measureText", () => {
    const { text, ...given } = fields(SETTING_CHECKS, plainObject(options, "its argument"), "text", "");
    if (text === undefined) throw new ShutterlineError("text is missing");
    const settings = { ...DEFAULT_SETTINGS, ...given, text };
    const size = Math.max(0, settings.size);
    const { stack: { primary }, lines, glyphs } = layOut(settings);
    const ascent = primary.ascent * size;
    const descent = primary.descent * size;
    return {
      width: lines.reduce((widest, line) => Math.max(widest, line.width), 0),
      height: ascent + Math.abs(lines.at(-1)!.y) + descent,
      ascent,
      descent,
      lines,
      ink: inkOf(glyphs),
      missing: [...new Set(glyphs.flatMap((glyph) => glyph.missing ?? []))],
    };
  });
}
