/** Spans, and the `text` property that holds them. */

import { finite, plainObject, reject } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import type { Font } from "../../text/font.ts";
import type { FontWeight, TextStyle } from "../../text/settings.ts";
import { createNode, type Node, nodeType } from "../node.ts";
import { PAINT, type Paint, type PaintValue } from "../nodes/paint.ts";
import { type Animated, numeric, optional, type Property } from "../property.ts";
import { writtenTracks } from "../timeline/overrides.ts";
import { derive, type Track } from "../track.ts";
import { SETTINGS } from "./settings.ts";

/** What a span changes. All else is as in the text round it. */
export interface SpanStyle {
  /** A name for `find`. */
  id?: string;
  /** The paint inside its glyphs. */
  fill?: Animated<Paint>;
  /** From 0 to 1, for its fill. */
  opacity?: Animated<number>;
  /** The font size, in pixels. */
  size?: Animated<number>;
  /** As on `text`. */
  weight?: Animated<FontWeight>;
  /** As on `text`. */
  font?: Animated<Font | readonly Font[]>;
  /** As on `text`. */
  italic?: Animated<boolean>;
  /** As on `text`. */
  letterSpacing?: Animated<number>;
  /** As on `text`. */
  underline?: Animated<boolean>;
  /** As on `text`. */
  features?: Animated<readonly string[]>;
  /** As on `text`. */
  axes?: Animated<Readonly<Record<string, number>>>;
}

/** Part of a text in a style of its own, from `span`. */
export interface Span {
  /** Its characters, without their styles. */
  readonly text: string;
}

/** Characters, a number, a span, or a list of those. */
export type RichText = string | number | Span | readonly (RichText | false | null | undefined)[];

/** Characters, and the spans that they are in, outermost first. */
export interface SpannedText {
  readonly text: string;
  readonly spans: readonly Node[];
}

/** Outlines take a few kilobytes a character. */
const MAX_TEXT_LENGTH = 100_000;

const STYLE_KEYS = ["size", "weight", "font", "italic", "letterSpacing", "underline", "features", "axes"] as const;

/** It stands for a fill that was left out, since null is "none". */
const INHERITED = Object.freeze({ r: 1, g: 1, b: 1, a: 1 });

/** A span's style is a node that is never drawn, which gives it keyframes and timelines. Null is as round it. */
export const SPAN = nodeType<Record<string, unknown>>("span", {
  ...Object.fromEntries(STYLE_KEYS.map((key) => [key, optional(SETTINGS[key] as Property<unknown>)])),
  fill: { ...PAINT, fallback: INHERITED } as Property<unknown>,
  opacity: numeric(1) as Property<unknown>,
}, () => ({}));

export class BuiltSpan implements Span {
  constructor(readonly pieces: readonly SpannedText[], readonly content: unknown, readonly style: Node) {}

  get text(): string {
    return plainText(this.pieces);
  }
}

/**
 * Part of a text in a style of its own. Spans nest, and wrap as one paragraph.
 *
 * ```ts
 * import { span, text } from "shutterline";
 *
 * text({ text: ["Ship it ", span("today", { fill: "gold", weight: "bold" })] });
 * ```
 */
export function span(text: RichText, style: SpanStyle = {}): Span {
  const node = createNode(SPAN, within("span", () => plainObject(style, "its style")));
  const pieces = within(node.label, () => piecesOf(text, "text"));
  return new BuiltSpan(pieces.map(({ text, spans }) => ({ text, spans: [node, ...spans] })), text, node);
}

function piecesOf(value: unknown, name: string): readonly SpannedText[] {
  if (typeof value === "string") return [{ text: value, spans: [] }];
  if (typeof value === "number") return [{ text: String(finite(value, name)), spans: [] }];
  if (value instanceof BuiltSpan) return value.pieces;
  if (!Array.isArray(value)) reject(name, value, "a string or a number, or a list of those and spans");
  return value.flatMap((item, i) =>
    item === false || item === null || item === undefined ? [] : piecesOf(item, `${name}[${i}]`)
  );
}

export function plainText(pieces: readonly SpannedText[]): string {
  return pieces.map(({ text }) => text).join("");
}

export const TEXT: Property<readonly SpannedText[]> = {
  check(value, name) {
    const pieces = piecesOf(value, name);
    const length = pieces.reduce((sum, { text }) => sum + text.length, 0);
    if (length <= MAX_TEXT_LENGTH) return pieces;
    const [has, most] = [length, MAX_TEXT_LENGTH].map((count) => count.toLocaleString("en-US"));
    throw new ShutterlineError(`${name} has ${has} characters; expected at most ${most}`);
  },
  present: (pieces) =>
    pieces.every(({ spans }) => spans.length === 0)
      ? plainText(pieces)
      : pieces.map(({ text, spans }) => spans.reduceRight((inner: RichText, { given }) => span(inner, given), text)),
};

export function spansIn(pieces: readonly SpannedText[]): Node[] {
  return [...new Set(pieces.flatMap(({ spans }) => spans))];
}

/** How a piece is painted. With no `fill`, it has the text's. */
export interface PiecePaint {
  readonly fill?: PaintValue | null;
  readonly opacity: number;
}

type AnyTracks = Node["tracks"];

/** Gives a span's tracks, as the scene has them. */
export type SpanLookup = (span: Node) => AnyTracks;

/** The innermost span that sets a property has the say. */
export function styleOf({ spans }: SpannedText, lookUp: SpanLookup): Track<Partial<TextStyle>> {
  const set = spans.map(lookUp).flatMap((tracks) =>
    STYLE_KEYS.filter((key) => tracks[key] !== null).map((key) => ({ key, track: tracks[key] }))
  );
  return derive(
    set.map(({ track }) => track),
    (...values: unknown[]) =>
      Object.fromEntries(set.map(({ key }, i) => [key, values[i]]).filter(([, value]) => value !== null)),
  );
}

export function paintOf({ spans }: SpannedText, lookUp: SpanLookup): Track<PiecePaint> {
  const tracks = spans.map(lookUp);
  return derive(
    [tracks.findLast(({ fill }) => fill !== INHERITED)?.fill, ...tracks.map(({ opacity }) => opacity)],
    (fill: unknown, ...opacities: unknown[]): PiecePaint => ({
      fill: fill as PiecePaint["fill"],
      opacity: (opacities as number[]).reduce((product, opacity) => product * clamp(opacity, 0, 1), 1),
    }),
  );
}

/** The span that gives a piece its fill, if one does. */
export function fillerOf({ spans }: SpannedText): Node | undefined {
  return spans.findLast(({ tracks }) => tracks.fill !== INHERITED);
}

/** What `find` gives for each span that has an id: the span with all that it inherits, so that a clip starts from that. */
export class SpanHandles {
  readonly bySpan: Map<Node, Node> = new Map();

  constructor(pieces: readonly SpannedText[], text: AnyTracks) {
    for (const { spans } of pieces) {
      spans.forEach((span, depth) => {
        if (span.id === undefined || this.bySpan.has(span)) return;
        const inherited = (key: string): unknown =>
          (spans.slice(0, depth + 1).findLast(({ tracks }) => tracks[key] !== SPAN.fallbacks[key])?.tracks ?? text)[
            key
          ];
        this.bySpan.set(
          span,
          span.withTracks(Object.fromEntries([...STYLE_KEYS, "fill"].map((key) => [key, inherited(key)]))),
        );
      });
    }
  }

  readonly lookUp: SpanLookup = (span) => {
    const handle = this.bySpan.get(span);
    return handle ? { ...span.tracks, ...writtenTracks(handle) } : span.tracks;
  };
}
