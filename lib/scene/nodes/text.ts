/** Text as one shape. */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { TextLayout } from "../../text/layout.ts";
import type { TextSettings } from "../../text/settings.ts";
import type { Measured } from "../layout/extent.ts";
import { createNode, type Node, type NodeType, nodeType, type SceneNode } from "../node.ts";
import type { Animated, Properties, Tracks } from "../property.ts";
import { perScene } from "../timeline/overrides.ts";
import { held, mapped, read, type Track, varies } from "../track.ts";
import { SETTINGS, type TypeProps } from "../type/settings.ts";
import { type RichText, SpanHandles, type SpannedText, spansIn, TEXT } from "../type/span.ts";
import { glyphContent, layoutOf, paintsOf } from "../type/typeset.ts";
import { COMMON } from "./common.ts";
import { ShapeContent, type ShapeProps, STYLE, type StyleValues } from "./style.ts";

/** The properties of `text`. */
export interface TextProps extends ShapeProps, TypeProps {
  /**
   * The characters, a number, or a list with spans. A newline starts a new line. What it says at a frame's time holds
   * for the whole exposure.
   */
  text: Animated<RichText>;
}

export interface TextValues extends StyleValues, TextSettings {
  text: readonly SpannedText[];
}

export const TEXT_PROPERTIES: Properties<TextValues> = { ...COMMON, ...STYLE, ...SETTINGS, text: TEXT };

class TextContent extends ShapeContent implements Measured {
  constructor({ paintOps, firstOp, moreFills }: ShapeContent, readonly layout: Track<TextLayout>) {
    super(paintOps, firstOp, moreFills);
  }

  extent(): Track<Box> {
    return mapped(this.layout, ({ box }) => box);
  }
}

function contentOf(tracks: Tracks<TextValues> & { handles?: Track<SpanHandles> }): TextContent {
  const { handles } = tracks;
  const said = held(tracks.text);
  const lookUp = handles instanceof SpanHandles ? handles.lookUp : undefined;
  // A timeline may write the spans that have an id.
  const inScene = <T>(make: () => Track<T>): Track<T> => {
    if (!lookUp) return make();
    const made = perScene(make);
    return (time, sample, frameTime) => read(made(), time, sample, frameTime);
  };
  const layout = inScene(() => layoutOf(said, tracks, lookUp));
  const paints = inScene(() => paintsOf(said, lookUp));
  return new TextContent(glyphContent(mapped(layout, ({ glyphs }) => glyphs), paints, tracks), layout);
}

export const TEXT_TYPE: NodeType = {
  ...nodeType("text", TEXT_PROPERTIES, contentOf),
  partsOf: ({ tracks: { handles } }) => handles instanceof SpanHandles ? [...handles.bySpan.values()] : [],
};

/** Has a node with a `text` count as text, and last as long as the keyframes of its spans. */
export function asText(node: Node): Node {
  const pieces = node.tracks.text as Track<readonly SpannedText[]>;
  const end = varies(pieces) ? 0 : spansIn(pieces).reduce((end, { reach }) => Math.max(end, reach.end), 0);
  return node.reaching({ text: 1, end });
}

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
  const node = asText(createNode(TEXT_TYPE, props));
  const pieces = node.tracks.text as Track<readonly SpannedText[]>;
  const handles = varies(pieces) ? undefined : new SpanHandles(pieces, node.tracks);
  return (handles?.bySpan.size ? node.withTracks({ handles }) : node) as unknown as SceneNode<TextProps>;
}
