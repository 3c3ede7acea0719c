/** One opened font. All use of fontkit's lazy objects goes through here, so that any failure names the file. */

import type { Font as ParsedFont, Glyph } from "fontkit";
import { show, ShutterlineError, within } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import { parseFont } from "./font_file.ts";
import { type GlyphOutline, outlineOf } from "./outline.ts";
import { RecentCache } from "../support/recent.ts";

/** A glyph of a run, in ems with y down. */
export interface RunGlyph {
  readonly outline: GlyphOutline;
  readonly advance: number;
  /** From the pen to the glyph's origin. */
  readonly dx: number;
  readonly dy: number;
  /** Whether it is a combining accent that the font has not put on its letter. */
  readonly looseAccent: boolean;
}

const outlines = new RecentCache<string, GlyphOutline>(8192);
const variations = new RecentCache<string, Face>(64);
let facesOpened = 0;

export class Face {
  /** Stands for the face in the keys of caches. */
  readonly key: number = facesOpened++;
  readonly family: string;
  readonly weight: number;
  /** How far a line reaches above and below its baseline, in ems. */
  readonly ascent: number;
  readonly descent: number;
  readonly #font: ParsedFont;
  readonly #file: string;
  readonly #weights: { readonly min: number; readonly max: number };

  /** `file` is the name to use in messages. */
  static open(bytes: Uint8Array, file: string): Face {
    const font = within(file, () => parseFont(bytes));
    return guarded(file, () => "its names, metrics or character map", () => {
      font.hasGlyphForCodePoint(0x20);
      return new Face(font, file);
    });
  }

  private constructor(font: ParsedFont, file: string) {
    this.#font = font;
    this.#file = file;
    // The plain family name sets "Inter Light" apart from "Inter"; the preferred one does not.
    this.family = String(font.getName("preferredFamily") ?? font.familyName ?? file);
    const axis = font.variationAxes.wght;
    this.weight = axis?.default ?? font["OS/2"]?.usWeightClass ?? 400;
    this.#weights = axis ?? { min: this.weight, max: this.weight };
    this.ascent = font.ascent / font.unitsPerEm;
    this.descent = -font.descent / font.unitsPerEm;
  }

  /** The nearest weight to `wanted` that it can draw. */
  nearestWeight(wanted: number): number {
    return clamp(wanted, this.#weights.min, this.#weights.max);
  }

  /** Itself, or for a variable font its instance at that weight. */
  atWeight(wanted: number): Face {
    const wght = this.nearestWeight(wanted);
    if (wght === this.weight) return this;
    const vary = (): Face => new Face(this.#font.getVariation({ wght }), this.#file);
    return variations.get(`${this.key} ${wght}`, () => guarded(this.#file, () => `its weight ${wght}`, vary));
  }

  has(character: string): boolean {
    return guarded(this.#file, () => "its character map", () => {
      return this.#font.hasGlyphForCodePoint(character.codePointAt(0)!);
    });
  }

  /** The glyphs of text in one script, from left to right, with kerning and marks in place. */
  shape(text: string, ligatures: boolean): RunGlyph[] {
    // fontkit writes to this object, so it cannot be a constant.
    const features = ligatures ? undefined : { liga: false, clig: false, calt: false };
    const { unitsPerEm } = this.#font;
    return guarded(this.#file, () => `its glyphs for ${show(text)}`, () => {
      const { glyphs, positions } = this.#font.layout(text, features);
      return positions.map(({ xAdvance, xOffset, yOffset }, i) => {
        if (!Number.isFinite(xAdvance + xOffset + yOffset)) throw new Error("a position is not a number");
        const outline = this.#outline(glyphs[i]);
        const [code] = glyphs[i].codePoints;
        const unmoved = xAdvance === 0 && xOffset === 0 && yOffset === 0;
        return {
          outline,
          advance: xAdvance / unitsPerEm,
          dx: xOffset / unitsPerEm,
          dy: -yOffset / unitsPerEm,
          looseAccent: unmoved && code >= 0x300 && code < 0x370 && outline.box.left >= 0,
        };
      });
    });
  }

  #outline(glyph: Glyph): GlyphOutline {
    const what = (): string => `glyph ${glyph.id} (${show(String.fromCodePoint(...glyph.codePoints))})`;
    const read = (): GlyphOutline => outlineOf(glyph, this.#font.unitsPerEm);
    return outlines.get(`${this.key} ${glyph.id}`, () => guarded(this.#file, what, read));
  }
}

function guarded<T>(file: string, what: () => string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof ShutterlineError) throw error;
    throw new ShutterlineError(`${file}: the font is damaged: cannot read ${what()}`, { cause: error });
  }
}
