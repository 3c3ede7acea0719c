import { string } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import { Setting } from "../../text/layout.ts";
import type { Drawing, Mark } from "../../text/tex/drawing.ts";
import { createNode, type Node, nodeType, type SceneNode } from "../node.ts";
import { COMMON } from "../nodes/common.ts";
import { type ShapeProps, STYLE } from "../nodes/style.ts";
import type { Animated } from "../property.ts";
import { derive, type Track } from "../track.ts";
import { glyphGroupType } from "./glyph_group.ts";
import { SETTINGS } from "./settings.ts";
import { SPAN } from "./span.ts";

/** The properties of `formula`. */
export interface FormulaProps extends ShapeProps {
  /** The em, in pixels. Default 48. */
  size?: Animated<number>;
}

const FORMULA = nodeType("formula", { ...COMMON, ...STYLE, size: SETTINGS.size }, () => ({}));
const make = glyphGroupType(FORMULA);

/**
 * TeX mathematics, centred on the origin, as a group with a child for each glyph. `\cssId{name}{…}` makes a part for
 * `find`.
 *
 * ```ts
 * import { formula } from "shutterline";
 *
 * const euler = await formula(String.raw`e^{\cssId{turn}{i\pi}} + 1 = 0`, { x: 960, y: 540, size: 120 });
 * euler.find("turn").to({ fill: "gold" });
 * ```
 */
export async function formula(tex: string, props: FormulaProps = {}): Promise<SceneNode> {
  const whole: Node = createNode(FORMULA, props);
  within(whole.label, () => string(tex, "its TeX"));
  const { drawTex } = await import("../../text/tex/drawing.ts");
  const drawing = await drawTex(tex).catch((error) =>
    within(whole.label, () => {
      throw error;
    })
  );
  const spans = new Map<Mark, Node>();
  for (const mark of new Set(drawing.symbols.flatMap(({ marks }) => marks))) {
    spans.set(mark, within(whole.label, () => createNode(SPAN, mark)));
  }
  return make(whole, {
    pieces: drawing.symbols.map(({ key, marks }) => ({ text: key, spans: marks.map((mark) => spans.get(mark)!) })),
    settingOf: ({ size }) => derive([size as Track<number>], (size: number) => settingOf(drawing, Math.max(0, size))),
    split: (glyphs) => glyphs.map((glyph) => [glyph]),
    labelsOf: () => drawing.symbols.map(({ key }, i) => ({ key, units: [i] })),
  });
}

function settingOf({ symbols, width, height }: Drawing, em: number): Setting {
  const glyphs = symbols.map(({ outline, x, y, size, missing }, piece) => (
    { outline, x: em * x, y: em * y, size: em * size, missing, piece, offset: piece, line: 0 }
  ));
  const [right, bottom] = [em * width / 2, em * height / 2];
  return new Setting(glyphs, { left: -right, top: -bottom, right, bottom });
}
