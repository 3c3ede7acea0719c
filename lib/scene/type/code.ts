import { oneOf, plainObject, string } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import { monospaceFaces } from "../../text/default_font.ts";
import type { Face } from "../../text/face.ts";
import { DEFAULT_SETTINGS, type TextSettings } from "../../text/settings.ts";
import { createNode, type Node, nodeType, type SceneNode } from "../node.ts";
import { COMMON } from "../nodes/common.ts";
import { type ShapeProps, STYLE } from "../nodes/style.ts";
import { type Animated, constant, numeric, type Tracks } from "../property.ts";
import { mapped, type Track } from "../track.ts";
import { glyphGroupType } from "./glyph_group.ts";
import { byGlyph, glyphLabels } from "./letters.ts";
import { SETTINGS, type TypeProps } from "./settings.ts";
import { SPAN } from "./span.ts";
import { layoutOf } from "./typeset.ts";

/** The properties of `code`. `fill` is for what the theme leaves plain. */
export interface CodeProps extends ShapeProps, Pick<TypeProps, "size" | "font"> {
  /** Such as `"typescript"` or `"py"`. It cannot change with time. Default `"text"`, which has no colours. */
  language?: string;
  /** The background that the colours are for. It cannot change with time. Default `"dark"`. */
  theme?: "dark" | "light";
  /** From one baseline to the next, as a multiple of `size`. Default 1.5. */
  lineHeight?: Animated<number>;
}

const CODE = nodeType("code", {
  ...COMMON,
  ...STYLE,
  size: SETTINGS.size,
  font: SETTINGS.font,
  lineHeight: numeric(1.5),
  language: constant(string, "text"),
  theme: constant(oneOf("dark", "light"), "dark"),
}, () => ({}));

const make = glyphGroupType(CODE);

const SPACES_PER_TAB = 4;
const TOKEN = /[\p{L}\p{M}\p{N}_$]+|[-+*/%=<>!&|^~?:]+|\S/gu;

/**
 * Source code in colour and a monospace face, as a group with a child for each glyph. Its top left is at the origin.
 *
 * ```ts
 * import { code } from "shutterline";
 *
 * await code("const twice = (n: number) => 2 * n;", { language: "typescript", size: 40, x: 100, y: 100 });
 * ```
 */
export async function code(source: string, props: CodeProps = {}): Promise<SceneNode> {
  const text = within(
    "code",
    () => withoutTabs(string(source, "its source").replace(/\r\n?/g, "\n").replace(/\n$/, "")),
  );
  const given = within("code", () => plainObject(props, "props"));
  const { label, tracks: { language, theme } } = createNode(CODE, given) as Node;
  const { highlight, THEMES } = await import("../../text/highlight.ts");
  const [tokens, faces] = await Promise.all([highlight(text, language as string), monospaceFaces(text)])
    .catch((error) =>
      within(label, () => {
        throw error;
      })
    );
  const { plain, ...colors } = THEMES[theme as keyof typeof THEMES];
  const styles = new Map(Object.entries(colors).map(([role, fill]) => [role, [createNode(SPAN, { fill }) as Node]]));
  const pieces = tokens.map(({ text, role }) => ({ text, spans: styles.get(role) ?? [] }));
  const startsOf = (pattern: RegExp): number[] => Array.from(text.matchAll(pattern), ({ index }) => index);

  return make(createNode(CODE, { ...given, fill: given.fill ?? plain }), {
    pieces,
    settingOf: ({ size, lineHeight, font }) =>
      layoutOf(pieces, {
        ...DEFAULT_SETTINGS,
        size,
        lineHeight,
        font: mapped(font as Track<readonly Face[]>, (own) => [...own, ...faces]),
        features: ["-calt", "-liga"],
        verticalAlign: "top",
        direction: "ltr",
      } as Tracks<TextSettings>),
    split: byGlyph,
    labelsOf: (shapes) => glyphLabels(text, shapes, [startsOf(/^/gm), startsOf(TOKEN)]),
  });
}

function withoutTabs(source: string): string {
  return source.replace(
    /([^\t\n]*)\t/g,
    (_, cell: string) => cell + " ".repeat(SPACES_PER_TAB - cell.length % SPACES_PER_TAB),
  );
}
