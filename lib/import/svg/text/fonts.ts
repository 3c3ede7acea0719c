/** From `font-family` and its like to faces. */

import { show } from "../../../support/errors.ts";
import { wholeInter } from "../../../text/default_font.ts";
import type { Face } from "../../../text/face.ts";
import { layOut, type TextLayout } from "../../../text/layout.ts";
import { DEFAULT_SETTINGS, type Piece, type TextSettings, type TextStyle } from "../../../text/settings.ts";
import { type Metrics, resolve } from "../lengths.ts";
import type { Omissions } from "../omissions.ts";
import type { Style } from "../style.ts";

/** These ask for nothing in particular, or for the default face. */
const GENERIC =
  /^(inter|(sans-)?serif|sans|monospace|cursive|fantasy|math|emoji|system-ui|ui-.*|-apple-system|blinkmacsystemfont)$/i;

/** "Noto Sans" may be written "NotoSans-Regular", as Illustrator does. */
const keyOf = (family: string): string =>
  family.toLowerCase().replace(/-(regular|(semi|extra)?bold|medium|light|black)?(italic)?$|[\s_-]/g, "");

export class Fonts {
  constructor(readonly given: readonly Face[], readonly omissions: Omissions) {}

  styleOf(style: Style, metrics: Metrics): TextStyle {
    const families = style["font-family"];
    const font = families.flatMap((family) => this.given.filter((face) => keyOf(face.family) === keyOf(family)));
    if (font.length === 0 && families.length > 0 && !GENERIC.test(families[0])) {
      this.omissions.missingFont(show(families[0]));
    }
    const size = style["font-size"].value;
    return {
      underline: false,
      axes: {},
      font,
      size,
      weight: style["font-weight"] as number,
      italic: style["font-style"] !== "normal",
      letterSpacing: resolve(style["letter-spacing"], "width", { ...metrics, viewport: { width: size, height: size } }),
      features: style["font-kerning"] === "none" ? ["-kern"] : [],
    };
  }

  /** Characters that neither the families nor the bundled faces have are looked for in all the fonts that were given. */
  layOut(pieces: readonly Piece[], settings: Partial<TextSettings>, ligatures = true): TextLayout {
    const set = (pieces: readonly Piece[]): TextLayout =>
      layOut(pieces, { ...DEFAULT_SETTINGS, ...pieces[0]?.style, ...settings }, ligatures);
    const lacks = ({ glyphs }: TextLayout): string | undefined => glyphs.find(({ missing }) => missing)?.missing;
    let layout = set(pieces);
    if (lacks(layout) && this.given.length > 0) {
      layout = set(
        pieces.map(({ text, style }) => ({
          text,
          style: { ...style, font: [...style.font!, wholeInter(style.italic!), ...this.given] },
        })),
      );
    }
    if (lacks(layout)) {
      this.omissions.notDrawn(`characters that no font has, such as ${show(lacks(layout))}`, "characters");
    }
    return layout;
  }
}
