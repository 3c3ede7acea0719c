import { fields, plainObject } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { inkOf } from "../../text/glyphs.ts";
import type { TextLine } from "../../text/layout.ts";
import { DEFAULT_SETTINGS, SETTING_CHECKS } from "../../text/settings.ts";
import type { Constants } from "../property.ts";
import { read } from "../track.ts";
import type { TypeProps } from "./settings.ts";
import { type RichText, TEXT } from "./span.ts";
import { layoutOf } from "./typeset.ts";

/** What `measureText` takes: the own properties of `text`, as constants. */
export interface MeasureTextOptions extends Partial<{ -readonly [Key in keyof TypeProps]: Constants<TypeProps>[Key] }> {
  /** The characters, a number, or a list with spans. */
  text: RichText;
}

/** The size of some text, in pixels. Positions are from its origin. */
export interface TextMeasurement {
  /** With `fit`: the font size that it came to. */
  readonly size?: number;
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
    const checks = { ...SETTING_CHECKS, text: TEXT.check };
    const { text, ...given } = fields(checks, plainObject(options, "its argument"), "text", "");
    if (text === undefined) throw new ShutterlineError("text is missing");
    const { primary, size, box, lines, glyphs } = read(layoutOf(text, { ...DEFAULT_SETTINGS, ...given }), 0);
    const ascent = primary.ascent * size;
    const descent = primary.descent * size;
    return {
      ...given.fit && { size },
      width: lines.reduce((widest, line) => Math.max(widest, line.width), 0),
      height: box.bottom - box.top,
      ascent,
      descent,
      lines,
      ink: inkOf(glyphs),
      missing: [...new Set(glyphs.flatMap((glyph) => glyph.missing ?? []))],
    };
  });
}
