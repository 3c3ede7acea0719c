import { finite, listOf, plainObject, reject, string } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole } from "../../support/files.ts";
import { lastAtMost, TIME_DUST } from "../../support/numbers.ts";
import { createNode, type Node, type NodeType, type SceneNode } from "../node.ts";
import { TEXT_TYPE, type TextProps } from "../nodes/text.ts";
import { type RichText, span } from "./span.ts";

/** What is said from one time to another. */
export interface Caption {
  /** In seconds. */
  readonly start: number;
  /** In seconds. */
  readonly end: number;
  /** Without any tags. */
  readonly text: string;
  /** The same with its italic, bold and underlined parts, if it has any. A copy made with `...` does not have it. */
  readonly styled?: RichText;
}

/** The properties of `captions`. */
export interface CaptionsProps extends Omit<TextProps, "text"> {
  /** What `loadCaptions` gave, or a list of your own. It cannot change with time. */
  source: readonly Caption[];
}

/**
 * Reads an SRT or WebVTT file. The captions come in order of their starts.
 *
 * ```ts
 * import { loadCaptions } from "shutterline";
 *
 * const [{ start, end, text }] = await loadCaptions(new URL("talk.srt", import.meta.url));
 * ```
 */
export async function loadCaptions(source: string | URL): Promise<Caption[]> {
  const path = pathOf(source);
  const [bytes, { parseCaptions }, { decodeText }] = await Promise.all([
    readWhole(path),
    import("../../codecs/captions.ts"),
    import("../../codecs/text_encoding.ts"),
  ]);
  return within(displayPath(path), () => parseCaptions(decodeText(bytes))).map(({ start, end, pieces }) => {
    const caption = { start, end, text: pieces.map(({ text }) => text).join("") };
    if (pieces.every(({ style }) => Object.keys(style).length === 0)) return caption;
    return Object.defineProperty(caption, "styled", { value: pieces.map(({ text, style }) => span(text, style)) });
  });
}

const CAPTIONS: NodeType = { ...TEXT_TYPE, name: "captions" };

const captionList = listOf((value, name): Caption => {
  const { start, end, text, styled } = plainObject(value, name);
  return {
    start: finite(start, `${name}.start`),
    end: finite(end, `${name}.end`),
    text: string(text, `${name}.text`),
    styled: styled as RichText,
  };
});

/**
 * A text that shows each caption in its time. Those that overlap are stacked, the earlier on top.
 *
 * ```ts
 * import { captions, loadCaptions } from "shutterline";
 *
 * const source = await loadCaptions(new URL("talk.srt", import.meta.url));
 * captions({ source, x: 960, y: 1020, align: "center", verticalAlign: "bottom", maxWidth: 1500 });
 * ```
 */
export function captions(props: CaptionsProps): SceneNode<Omit<CaptionsProps, "source">> {
  const { source, ...given } = within("captions", () => plainObject(props, "its argument"));
  const list = within(
    "captions",
    () =>
      Array.isArray(source)
        ? captionList(source, "source")
        : reject("source", source, "a list; use await loadCaptions(…)"),
  )
    .sort((a, b) => a.start - b.start);
  const starts = list.map(({ start }) => start);
  let stop = 0;
  const latestEnds = list.map(({ end }) => stop = Math.max(stop, end));
  const text = (time: number): RichText => {
    const now = time + TIME_DUST;
    return list.slice(lastAtMost(latestEnds, now) + 1, lastAtMost(starts, now) + 1)
      .filter(({ end, text }) => now < end && text !== "")
      .map(({ text, styled = text }, i) => [i > 0 && "\n", styled]);
  };
  const node: Node = createNode(CAPTIONS, { ...given, text });
  return node.reaching({ stop, text: 1 }) as unknown as SceneNode<Omit<CaptionsProps, "source">>;
}
