/** A `foreignObject`. Its HTML is not laid out: its words are drawn in the middle of its box, in their colours and sizes. */

import { translation } from "../transforms.ts";
import { between, type Rectangle } from "../boxes.ts";
import { type Built, type Content, type Context, grouped, NOTHING } from "../built.ts";
import { resolve } from "../lengths.ts";
import { rectanglePath, shapeNode } from "../shapes.ts";
import type { Style } from "../style.ts";
import type { Element } from "../xml.ts";
import { Outlines } from "./outlines.ts";
import { GLYPH_WEIGHT, type TextHost } from "./text.ts";

interface Words {
  readonly text: string;
  readonly style: Style;
}

const BLOCK = /^(p|div|li|tr|h[1-6]|ul|ol|table|section|pre|blockquote)$/;
const UNSEEN = /^(style|script|title|head|svg)$/;
/** The box was measured in a font that may be narrower than ours. */
const LEEWAY = 1.2;

export function foreignContent(host: TextHost, element: Element, context: Context): Content {
  const metrics = host.metricsOf(context);
  const { x, y, width, height } = context.style;
  const box: Rectangle = {
    x: resolve(x, "width", metrics),
    y: resolve(y, "height", metrics),
    width: width ? resolve(width, "width", metrics) : 0,
    height: height ? resolve(height, "height", metrics) : 0,
  };
  const { words, background } = wordsIn(host, element, context.style);
  if (words.length === 0 || !(box.width > 0 && box.height > 0)) return grouped([]);
  host.allowance.spendNodes(GLYPH_WEIGHT * words.reduce((sum, { text }) => sum + text.length, 0));

  const [{ style: first }] = words;
  const size = first["font-size"].value;
  const { glyphs, box: block } = host.fonts.layOut(
    words.map(({ text, style }) => ({ text, style: host.fonts.styleOf(style, host.metricsOf({ ...context, style })) })),
    {
      align: "center",
      verticalAlign: "middle",
      maxWidth: /nowrap|^pre$/.test(first["white-space"]) ? null : LEEWAY * box.width,
      lineHeight: resolve(first["line-height"], "height", {
            ...metrics,
            fontSize: size,
            viewport: { width: size, height: size },
          }) / size || 1,
    },
  );
  const [centreX, centreY] = [box.x + box.width / 2, box.y + box.height / 2];
  const ink = between(centreX + block.left, centreY + block.top, centreX + block.right, centreY + block.bottom);
  const parts: Built[] = background
    ? [{ ...NOTHING, ink: box, node: shapeNode(rectanglePath(box), { fill: background }) }]
    : [];
  for (const [color, own] of Map.groupBy(glyphs, ({ piece }) => words[piece].style.color)) {
    const outlines = new Outlines(false, true);
    for (const glyph of own) outlines.add(glyph, translation(centreX, centreY));
    for (const { path, fill } of [{ path: outlines.plain, fill: color }, ...outlines.colored]) {
      parts.push({ ...NOTHING, ink, node: shapeNode(path, { fill }), weight: own.length });
    }
  }
  return { ...grouped(parts), box, hidden: context.style.visibility !== "visible" };
}

function wordsIn(
  { source }: TextHost,
  object: Element,
  outer: Style,
): { words: Words[]; background: string | undefined } {
  const words: Words[] = [];
  let background: string | undefined;
  /** What goes before the next word. */
  let gap = "";
  const visit = ({ content }: Element, style: Style, behind: string | undefined): void => {
    for (const part of content) {
      if (typeof part === "string") {
        const text = part.replace(/[ \t\n\r]+/g, " ");
        gap ||= text.startsWith(" ") ? " " : "";
        if (text.replaceAll(" ", "") === "") continue;
        words.push({ text: (words.length > 0 ? gap : "") + text.replace(/^ | $/g, ""), style });
        gap = text.endsWith(" ") ? " " : "";
        background ??= behind;
        continue;
      }
      const { tag } = part;
      const implied = /^(b|strong|h[1-6]|th)$/.test(tag)
        ? { "font-weight": 700 }
        : /^(i|em)$/.test(tag)
        ? { "font-style": "italic" }
        : {};
      const own = source.styleOf(part, { ...style, ...implied });
      if (UNSEEN.test(tag) || own.display === "none") continue;
      if (tag === "br") gap = `${gap.replace(" ", "")}\n`;
      if (BLOCK.test(tag) && !gap.includes("\n")) gap = "\n";
      const color = own["background-color"] === "currentcolor" ? own.color : own["background-color"];
      visit(part, own, color === "transparent" ? behind : color);
      if (BLOCK.test(tag) && !gap.includes("\n")) gap = "\n";
    }
  };
  visit(object, outer, undefined);
  return { words, background };
}
