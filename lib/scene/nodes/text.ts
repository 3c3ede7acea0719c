/** Text, as one shape or as a shape for each glyph. */

import { numberKind } from "../../animation/kinds.ts";
import { type Figure, PathFigure } from "../../geometry/figure.ts";
import type { Matrix, Point } from "../../geometry/matrix.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { warn } from "../../support/warnings.ts";
import type { Font } from "../../text/font.ts";
import { inkOf, layOut, pathOfGlyphs, type PlacedGlyph } from "../../text/layout.ts";
import {
  DEFAULT_SETTINGS,
  type FontWeight,
  SETTING_CHECKS,
  type TextAlign,
  type TextSettings,
} from "../../text/settings.ts";
import { createNode, labelOf, type Node, type SceneNode } from "../node.ts";
import { type Animated, numeric, optional, type Properties, type Property, type Tracks } from "../property.ts";
import { derive, read, type Track, varies } from "../track.ts";
import { COMMON } from "./common.ts";
import { group } from "./group.ts";
import { type ShapeProps, shapeType } from "./style.ts";

/** The properties of `text`. */
export interface TextProps extends ShapeProps {
  /** The characters, or a number. A newline starts a new line. */
  text: Animated<string | number>;
  /** The font size, in pixels. Default 48. */
  size?: Animated<number>;
  /** A font from `loadFont`, or a list to try in turn for each character. The default face, Inter, is tried last. */
  font?: Animated<Font | readonly Font[]>;
  /** Picks the nearest face of each family, and sets the weight of a variable font. Default `"regular"`. */
  weight?: Animated<FontWeight>;
  /** Which part of each line lies at the node's origin. Default `"left"`. */
  align?: Animated<TextAlign>;
  /** Lines wrap to stay within this many pixels. By default they do not wrap. */
  maxWidth?: Animated<number | null>;
  /** From one baseline to the next, as a multiple of `size`. Default 1.2. */
  lineHeight?: Animated<number>;
  /** Pixels added between letters. Anything but a constant 0, the default, turns ligatures off. */
  letterSpacing?: Animated<number>;
}

/** The properties of `letters`. */
export interface LettersProps extends TextProps {
  /** The characters, or a number. They cannot change with time, since they decide what the children are. */
  text: string | number;
}

type Glyphs = readonly PlacedGlyph[];

const SETTINGS: Properties<TextSettings> = {
  text: { check: SETTING_CHECKS.text },
  size: numeric(DEFAULT_SETTINGS.size),
  font: { check: SETTING_CHECKS.font, fallback: DEFAULT_SETTINGS.font },
  weight: { check: SETTING_CHECKS.weight, fallback: DEFAULT_SETTINGS.weight, kind: numberKind },
  align: { check: SETTING_CHECKS.align, fallback: DEFAULT_SETTINGS.align },
  maxWidth: { ...optional(numeric()), check: SETTING_CHECKS.maxWidth },
  lineHeight: numeric(DEFAULT_SETTINGS.lineHeight),
  letterSpacing: numeric(DEFAULT_SETTINGS.letterSpacing),
};
const SETTING_KEYS = Object.keys(SETTINGS) as (keyof TextSettings)[];

function glyphsOf(tracks: Tracks<TextSettings>): Track<Glyphs> {
  // Decided for the whole track, or ligatures would snap together as an animated spacing passes 0.
  const ligatures = tracks.letterSpacing === 0;
  return derive(SETTING_KEYS.map((key) => tracks[key]), (...values: unknown[]) => {
    const settings = Object.fromEntries(SETTING_KEYS.map((key, i) => [key, values[i]]));
    return layOut(settings as unknown as TextSettings, ligatures).glyphs;
  });
}

function figureOf(glyphs: Glyphs): Figure {
  for (const { missing } of glyphs) if (missing !== undefined) warnOfMissing(missing);
  return new PathFigure(pathOfGlyphs(glyphs));
}

function warnOfMissing(character: string): void {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  warn(`no font has ${JSON.stringify(character)} (U+${code}), so a box is drawn; add a font that has it to "font"`);
}

const TEXT = shapeType("text", SETTINGS, (tracks) => derive([glyphsOf(tracks)], figureOf));

/**
 * Text as one shape, with its origin on the first baseline.
 *
 * ```ts
 * import { text } from "shutterline";
 *
 * text({ text: (t) => `${Math.round(100 * t)}%`, x: 480, y: 300, size: 120, weight: "bold", align: "center" });
 * ```
 */
export function text(props: TextProps): SceneNode<TextProps> {
  return createNode(TEXT, props);
}

/** Never drawn: it checks the properties, so that messages name `letters` and not one of its parts. */
const LETTERS = { ...TEXT, name: "letters" };
const wholes = new WeakMap<Node, Node>();

const GLYPHS: Property<Glyphs> = { check: (value) => value as Glyphs };
const GLYPH = shapeType("glyph", { glyphs: GLYPHS }, ({ glyphs }) => derive([glyphs], figureOf));

/**
 * Text as a group with one shape for each visible glyph, in `.children`. A glyph's `x` and `y` are its place on the
 * baseline, and it turns and scales about its own centre.
 *
 * ```ts
 * import { letters } from "shutterline";
 *
 * const title = letters({ text: "Shutterline", x: 480, y: 130, size: 84, align: "center", fill: "gold" });
 * ```
 */
export function letters(props: LettersProps): SceneNode {
  const whole = createNode(LETTERS, props);
  const tracks = whole.tracks as Tracks<TextSettings>;
  return within(labelOf(whole.type, whole.id), () => {
    if (varies(tracks.text)) throw new ShutterlineError("text must be constant; use text() for text that changes");
    const outer: Record<string, unknown> = {};
    const paint: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(props)) {
      if (key === "id" || key in COMMON) outer[key] = value;
      else if (!(key in SETTINGS)) paint[key] = value;
    }
    const all = glyphsOf(tracks);
    const count = read(all, 0).length;
    const children = Array.from({ length: count }, (_, i) => {
      // An animated font or width may bring more glyphs than there were at first. The last child takes them.
      return glyphNode(mapped(all, (glyphs) => glyphs.slice(i, i + 1 < count ? i + 1 : undefined)), paint);
    });
    const holder = group({ ...outer, children }) as SceneNode as Node;
    // Keyframes of the size and the like are hidden from the group, but count towards the scene's length.
    const node = holder.reaching({ end: whole.reach.end });
    wholes.set(node, whole);
    return node;
  });
}

/** For a group that `letters` made, a node of the type `letters` that has all it was given, for saving. */
export function lettersBehind(node: Node): Node | undefined {
  return wholes.get(node);
}

/**
 * The outline stays in the group's coordinates, so that one gradient runs across all the glyphs. The transform brings
 * it to the node's origin, from where x and y put it back.
 */
function glyphNode(glyphs: Track<Glyphs>, paint: object): Node {
  const origin = ([first]: Glyphs): Point => first ? [first.x, first.y] : [0, 0];
  return createNode(GLYPH, {
    ...paint,
    glyphs,
    x: mapped(glyphs, (own) => origin(own)[0]),
    y: mapped(glyphs, (own) => origin(own)[1]),
    transform: mapped(glyphs, (own): Matrix => [1, 0, 0, 1, -origin(own)[0], -origin(own)[1]]),
    anchor: mapped(glyphs, (own): Point => {
      const { left, top, right, bottom } = inkOf(own);
      const [x, y] = origin(own);
      return [(left + right) / 2 - x, (top + bottom) / 2 - y];
    }),
  });
}

/** Like `derive` without its memory, which would cost more than these small functions do. */
function mapped<From, To>(track: Track<From>, convert: (value: From) => To): Track<To> {
  return varies(track) ? (time: number) => convert(read(track, time)) : convert(track);
}
