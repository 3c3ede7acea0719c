/** One opened font. All use of fontkit's lazy objects goes through here, so that any failure names the file. */

import type { Font as ParsedFont, Glyph } from "fontkit";
import { show, ShutterlineError, within } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import { RecentCache } from "../support/recent.ts";
import { type ColorLayers, hideColors } from "./color_layers.ts";
import { parseFont } from "./font_file.ts";
import { type GlyphOutline, layeredOutline, outlineOf } from "./outline.ts";

/** A glyph of a run, in ems with y down. */
export interface RunGlyph {
  readonly outline: GlyphOutline;
  readonly advance: number;
  /** From the pen to the glyph's origin. */
  readonly dx: number;
  readonly dy: number;
  /** Whether it is a combining accent that the font has not put on its letter. */
  readonly looseAccent: boolean;
  /** Where its first character is in the run's text. */
  readonly offset: number;
}

export type Features = Record<string, boolean | number>;

const outlines = new RecentCache<string, GlyphOutline>(8192);
const variations = new RecentCache<string, Face>(64);
let facesOpened = 0;

/** How far a face that has no italic leans, as browsers have it. */
const SLANT = 0.25;
/** An animated axis takes about this many values over its range. Each is a font to be set up. */
const AXIS_STEPS = 500;
/** Shaping moves a glyph at most this many characters from its place. */
const REORDERING = 32;

export class Face {
  /** Stands for the face in the keys of caches. */
  readonly key: number = facesOpened++;
  readonly family: string;
  readonly weight: number;
  /** How far a line reaches above and below its baseline, in ems. */
  readonly ascent: number;
  readonly descent: number;
  /** From the baseline down to the top of an underline, and its thickness, in ems. */
  readonly underline: readonly [top: number, thickness: number];
  /** Of a lower-case x, in ems. */
  readonly xHeight: number;
  readonly isColored: boolean;
  /** Whether it has colours, and no alphabet. */
  readonly isEmoji: boolean;
  readonly #font: ParsedFont;
  readonly #file: string;
  readonly #colors: ColorLayers | undefined;
  readonly #slant: number;
  readonly #axes: ParsedFont["variationAxes"];
  readonly #isItalic: boolean;

  /** `file` is the name to use in messages. `index` picks a face of a collection. */
  static open(bytes: Uint8Array, file: string, index?: number | string): Face {
    const { font, colors } = within(file, () => parseFont(bytes, index));
    return guarded(file, () => "its names, metrics or character map", () => {
      font.hasGlyphForCodePoint(0x20);
      return new Face(font, file, colors, 0);
    });
  }

  private constructor(font: ParsedFont, file: string, colors: ColorLayers | undefined, slant: number) {
    this.#font = hideColors(font);
    this.#file = file;
    this.#colors = colors;
    this.#slant = slant;
    this.#axes = font.variationAxes;
    // The plain family name sets "Inter Light" apart from "Inter"; the preferred one does not.
    this.family = String(font.getName("preferredFamily") ?? font.familyName ?? file);
    this.weight = this.#axes.wght?.default ?? font["OS/2"]?.usWeightClass ?? 400;
    const { unitsPerEm } = font;
    this.ascent = font.ascent / unitsPerEm;
    this.descent = -font.descent / unitsPerEm;
    const { post, "OS/2": style } = font as unknown as {
      post?: { underlinePosition: number; underlineThickness: number; italicAngle: number };
      "OS/2"?: { fsSelection: { italic: boolean; oblique: boolean } };
    };
    this.underline = post?.underlineThickness
      ? [-post.underlinePosition / unitsPerEm, post.underlineThickness / unitsPerEm]
      : [0.1, 0.05];
    this.xHeight = font.xHeight / unitsPerEm || 0.5;
    this.#isItalic = Boolean(style?.fsSelection.italic || style?.fsSelection.oblique || post?.italicAngle);
    this.isColored = colors !== undefined;
    this.isEmoji = this.isColored && ![..."aA"].some((letter) => this.has(letter));
  }

  /** The nearest weight to `wanted` that it can draw. */
  nearestWeight(wanted: number): number {
    const axis = this.#axes.wght;
    return axis ? clamp(wanted, axis.min, axis.max) : this.weight;
  }

  /** Whether its designer drew it italic, or upright. */
  canBe(italic: boolean): boolean {
    return italic === this.#isItalic || "ital" in this.#axes || "slnt" in this.#axes;
  }

  hasAxis(tag: string): boolean {
    return tag in this.#axes;
  }

  /** Its instance at those of the axes that it has. If it cannot be `italic`, it leans. */
  styled(axes: Readonly<Record<string, number>>, italic: boolean): Face {
    const wanted = italic
      ? { [this.hasAxis("ital") ? "ital" : "slnt"]: this.hasAxis("ital") ? 1 : -14, ...axes }
      : axes;
    const settings: Record<string, number> = {};
    for (const [tag, value] of Object.entries(wanted)) {
      const axis = this.#axes[tag];
      if (!axis || axis.min === axis.max) continue;
      const step = Math.min(1, 2 ** Math.floor(Math.log2((axis.max - axis.min) / AXIS_STEPS)));
      const setting = clamp(Math.round(value / step) * step, axis.min, axis.max);
      if (setting !== axis.default) settings[tag] = setting;
    }
    const slant = italic && !this.canBe(true) && !this.isEmoji ? SLANT : 0;
    const name = Object.entries(settings).join(" ");
    if (name === "" && slant === 0) return this;
    const vary = (): Face =>
      new Face(name ? this.#font.getVariation(settings) : this.#font, this.#file, this.#colors, slant);
    return variations.get(
      `${this.key} ${name} ${slant}`,
      () => guarded(this.#file, () => `its instance ${name}`, vary),
    );
  }

  has(character: string): boolean {
    return guarded(this.#file, () => "its character map", () => {
      return this.#font.hasGlyphForCodePoint(character.codePointAt(0)!);
    });
  }

  /** The glyphs of text in one script and direction, from left to right, with kerning and marks in place. */
  shape(text: string, features: Features, rightToLeft: boolean): RunGlyph[] {
    const { unitsPerEm } = this.#font;
    return guarded(this.#file, () => `its glyphs for ${show(text)}`, () => {
      const { glyphs, positions } = this.#layOut(text, features, rightToLeft ? "rtl" : "ltr");
      const offsets = rightToLeft ? offsetsOf(glyphs.toReversed(), text).reverse() : offsetsOf(glyphs, text);
      return positions.map(({ xAdvance, xOffset, yOffset }, i) => {
        if (!Number.isFinite(xAdvance + xOffset + yOffset)) throw new Error("a position is not a number");
        const outline = this.#outline(glyphs[i]);
        const [code] = glyphs[i].codePoints;
        const unmoved = xAdvance === 0 && xOffset === 0 && yOffset === 0;
        return {
          outline,
          advance: xAdvance / unitsPerEm,
          dx: (xOffset + this.#slant * yOffset) / unitsPerEm,
          dy: -yOffset / unitsPerEm,
          looseAccent: unmoved && code >= 0x300 && code < 0x370 && outline.box.left >= 0,
          offset: offsets[i],
        };
      });
    });
  }

  #layOut(text: string, features: Features, direction: string): ReturnType<ParsedFont["layout"]> {
    const font = this.#font;
    // fontkit writes to the features, so each call has a copy.
    const run = font.layout(text, { ...features }, null, null, direction);
    if (!this.isColored || run.glyphs.length === 1 || !text.includes("\ufe0f") || !this.has("\ufe0f")) return run;
    // fontkit drops variation selectors, but an emoji font may spell its sequences with them.
    const spelled = Array.from(text, (character) => font.glyphForCodePoint(character.codePointAt(0)!));
    const other = font.layout(spelled as unknown as string, { ...features }, null, null, direction);
    return other.advanceWidth < run.advanceWidth ? other : run;
  }

  #outline(glyph: Glyph): GlyphOutline {
    const what = (): string => `glyph ${glyph.id} (${show(String.fromCodePoint(...glyph.codePoints))})`;
    const plain = (glyph: Glyph): GlyphOutline => outlineOf(glyph, this.#font.unitsPerEm, this.#slant);
    const read = (): GlyphOutline => {
      const layers = this.#colors?.of(glyph.id);
      if (!layers) return plain(glyph);
      return layeredOutline(layers.map(({ id, color }) => ({ outline: plain(this.#font.getGlyph(id)), color })));
    };
    return outlines.get(`${this.key} ${glyph.id}`, () => guarded(this.#file, what, read));
  }
}

/** fontkit says which characters a glyph stands for, but not where they were. The glyphs are in reading order. */
function offsetsOf(glyphs: readonly Glyph[], text: string): number[] {
  const taken = new Uint8Array(text.length);
  let firstFree = 0;
  const take = (code: number): number | undefined => {
    for (let at = firstFree; at < Math.min(text.length, firstFree + REORDERING); at++) {
      if (taken[at] || text.codePointAt(at) !== code) continue;
      taken.fill(1, at, at + (code > 0xffff ? 2 : 1));
      while (taken[firstFree] || firstFree < at - REORDERING / 4) firstFree++;
      return at;
    }
  };
  let latest = 0;
  return glyphs.map(({ codePoints }) => {
    // A letter that was composed or split is found nowhere, and is taken for the next that is left.
    const found = codePoints.map(take).find((offset) => offset !== undefined);
    return latest = found ?? (codePoints.length > 0 && firstFree < text.length ? Math.max(latest, firstFree) : latest);
  });
}

function guarded<T>(file: string, what: () => string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof ShutterlineError) throw error;
    throw new ShutterlineError(`${file}: the font is damaged: cannot read ${what()}`, { cause: error });
  }
}
