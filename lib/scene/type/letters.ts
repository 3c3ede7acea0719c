/** Text as a group, with a shape for each glyph or each word. */

import { ShutterlineError, within } from "../../support/errors.ts";
import { lastAtMost } from "../../support/numbers.ts";
import { hasInk, type PlacedGlyph } from "../../text/glyphs.ts";
import type { TextSettings } from "../../text/settings.ts";
import { unspacedWordStarts } from "../../text/wrapping.ts";
import { createNode, type Node, type NodeType, type SceneNode } from "../node.ts";
import { TEXT_TYPE, type TextProps } from "../nodes/text.ts";
import type { Tracks } from "../property.ts";
import { type Track, varies } from "../track.ts";
import { glyphGroupType } from "./glyph_group.ts";
import type { Label, Recipe } from "./glyph_set.ts";
import { plainText, type RichText, type SpannedText } from "./span.ts";
import { type Glyphs, layoutOf } from "./typeset.ts";

/** The properties of `letters` and `words`. */
export interface LettersProps extends TextProps {
  /** The characters, a number, or a list with spans. They cannot change with time, since they decide the children. */
  text: RichText;
}

const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}]+/gu;

function wordStartsOf(text: string): number[] {
  const spaced = Array.from(
    text.matchAll(/[^\s\u200b][^\u200b\t-\r \u0085\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]*/g),
    ({ index }) => index,
  );
  return [...new Set([...spaced, ...unspacedWordStarts(text, UNSPACED)])].sort((a, b) => a - b);
}

/** An underlined space goes with the glyph before it. */
export function byGlyph(glyphs: Glyphs, count = Infinity): Glyphs[] {
  const shapes: PlacedGlyph[][] = [];
  let inked = 0;
  for (const glyph of glyphs) {
    if (hasInk(glyph)) inked++;
    // An animated font or width may bring more glyphs than there were at first. The last shape takes them.
    (shapes[Math.max(0, Math.min(inked, count) - 1)] ??= []).push(glyph);
  }
  return count === Infinity ? shapes.slice(0, inked) : Array.from({ length: count }, (_, i) => shapes[i] ?? []);
}

/** For shapes of one glyph each. `starts` has, for each kind of unit, where in the text each begins. */
export function glyphLabels(text: string, shapes: readonly Glyphs[], starts: readonly (readonly number[])[]): Label[] {
  const offsets = shapes.map((glyphs) => glyphs.find(hasInk)?.offset ?? 0);
  const sorted = offsets.toSorted((a, b) => a - b);
  return offsets.map((offset) => ({
    key: text.slice(offset, sorted[lastAtMost(sorted, offset) + 1]).trim(),
    units: starts.map((list) => lastAtMost(list, offset)),
  }));
}

function lettersRecipe(text: string): Pick<Recipe, "split" | "labelsOf"> {
  return {
    split: byGlyph,
    labelsOf: (shapes) =>
      glyphLabels(text, shapes, [wordStartsOf(text)]).map(({ key, units }, i) => ({ key, units: [...units, i] })),
  };
}

function wordsRecipe(text: string): Pick<Recipe, "split" | "labelsOf"> {
  const starts = wordStartsOf(text);
  const wordOf = ({ offset }: PlacedGlyph): number => Math.max(0, lastAtMost(starts, offset));
  let visible: number[] | undefined;
  return {
    split(glyphs) {
      const byWord = Map.groupBy(glyphs, wordOf);
      visible ??= [...starts.keys()].filter((word) => byWord.get(word)?.some(hasInk));
      return visible.map((word) => byWord.get(word) ?? []);
    },
    labelsOf: () => visible!.map((word) => ({ key: text.slice(starts[word], starts[word + 1]).trim(), units: [word] })),
  };
}

function maker(name: string, madeAs: string, recipeOf: typeof lettersRecipe): (props: LettersProps) => SceneNode {
  const checker: NodeType = { ...TEXT_TYPE, name };
  const make = glyphGroupType(checker, madeAs);
  return (props) => {
    const whole: Node = createNode(checker, props);
    const pieces = whole.tracks.text as Track<readonly SpannedText[]>;
    return within(whole.label, () => {
      if (varies(pieces)) throw new ShutterlineError("text must be constant; use text() for text that changes");
      const settingOf: Recipe["settingOf"] = (tracks) => layoutOf(pieces, tracks as Tracks<TextSettings>);
      return make(whole, { pieces, settingOf, ...recipeOf(plainText(pieces)) });
    });
  };
}

const makeLetters = maker("letters", "group", lettersRecipe);
const makeWords = maker("words", "words", wordsRecipe);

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
  return makeLetters(props);
}

/**
 * Like `letters`, with a child for each word, in reading order.
 *
 * ```ts
 * import { stagger, words } from "shutterline";
 *
 * const line = words({ text: "One word at a time", x: 100, y: 200 });
 * const entrance = stagger(line.children.map((word) => word.from({ opacity: 0, scale: 0.6 })));
 * ```
 */
export function words(props: LettersProps): SceneNode {
  return makeWords(props);
}
