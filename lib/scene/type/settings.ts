/** The properties that say how text is set. */

import { type Kind, listKind, numberKind } from "../../animation/kinds.ts";
import type { Point } from "../../geometry/matrix.ts";
import type { Font } from "../../text/font.ts";
import {
  DEFAULT_SETTINGS,
  type FontWeight,
  SETTING_CHECKS,
  type TextAlign,
  type TextDirection,
  type TextSettings,
  type VerticalAlign,
} from "../../text/settings.ts";
import type { Animated, Properties } from "../property.ts";

/** How text is set. */
export interface TypeProps {
  /** The font size, in pixels. Default 48. */
  size?: Animated<number>;
  /** A font from `loadFont`, or a list to try in turn for each character. The default face, Inter, is tried last. */
  font?: Animated<Font | readonly Font[]>;
  /** Picks the nearest face of each family, and sets the weight of a variable font. Default `"regular"`. */
  weight?: Animated<FontWeight>;
  /** Picks an italic face of each family. One that has none is slanted. */
  italic?: Animated<boolean>;
  /** Whether it is underlined. */
  underline?: Animated<boolean>;
  /** OpenType features to turn on or off, as in `["tnum", "-liga"]`. */
  features?: Animated<readonly string[]>;
  /** Settings of a variable font's axes, as in `{ wdth: 80 }`. */
  axes?: Animated<Readonly<Record<string, number>>>;
  /** Which part of each line lies at the node's origin. Default `"left"`. */
  align?: Animated<TextAlign>;
  /** Which part of the block lies at the node's origin. Default `"baseline"`. */
  verticalAlign?: Animated<VerticalAlign>;
  /** Of each paragraph. Default `"auto"`: that of its first letter. */
  direction?: Animated<TextDirection>;
  /** Lines wrap to stay within this many pixels. By default they do not wrap. */
  maxWidth?: Animated<number | null>;
  /** `[width, height]`: lines wrap at that width, and the size is lowered until the block fits. */
  fit?: Animated<Point | null>;
  /** From one baseline to the next, as a multiple of `size`. Default 1.2. */
  lineHeight?: Animated<number>;
  /** Pixels added between letters. Anything but a constant 0, the default, turns ligatures off. */
  letterSpacing?: Animated<number>;
}

/** Settings of the same axes mix. */
const axesKind: Kind<TextSettings["axes"]> = (values) => {
  const tags = Object.keys(values[0]);
  if (values.some((axes) => Object.keys(axes).length !== tags.length || tags.some((tag) => !(tag in axes)))) {
    return undefined;
  }
  return {
    vectors: values.map((axes) => tags.map((tag) => axes[tag])),
    decode: (vector) => Object.fromEntries(tags.map((tag, i) => [tag, vector[i]])),
  };
};

const unlessNull = <T>(kind: Kind<T>): Kind<T | null> => (values) =>
  values.includes(null) ? undefined : kind(values as T[]);

const KINDS: { [Key in keyof TextSettings]?: Kind<TextSettings[Key]> } = {
  size: numberKind,
  weight: numberKind,
  lineHeight: numberKind,
  letterSpacing: numberKind,
  axes: axesKind,
  maxWidth: unlessNull(numberKind),
  fit: unlessNull<Point>(listKind),
};

export const SETTING_KEYS = Object.keys(DEFAULT_SETTINGS) as (keyof TextSettings)[];

export const SETTINGS = Object.fromEntries(
  SETTING_KEYS.map((key) => [key, { check: SETTING_CHECKS[key], fallback: DEFAULT_SETTINGS[key], kind: KINDS[key] }]),
) as Properties<TextSettings>;
