/** A `text` element as paths: one for it, and one for each element within it. */

import { pathBounds } from "../../../geometry/bounds.ts";
import { mapped } from "../../../geometry/matrix.ts";
import { type Path, polylinePath } from "../../../geometry/path.ts";
import { between, type Rectangle, transformed, union } from "../boxes.ts";
import { type Built, type Content, type Context, grouped, type Host, made, NOTHING } from "../built.ts";
import type { Allowance } from "../limits.ts";
import type { Painter } from "../painter.ts";
import { shapeNode } from "../shapes.ts";
import type { Element } from "../xml.ts";
import { charactersOf, lineOf, type Owner } from "./characters.ts";
import type { Fonts } from "./fonts.ts";
import { Outlines } from "./outlines.ts";
import { type Cell, TextPlacer } from "./placing.ts";

export interface TextHost extends Host {
  readonly fonts: Fonts;
  readonly painter: Painter;
  readonly allowance: Allowance;
  /** What a `textPath` follows. */
  pathOf(element: Element, context: Context): Path | undefined;
}

/** An outline takes about as much memory as this many nodes. */
export const GLYPH_WEIGHT = 5;

export function textContent(host: TextHost, element: Element, context: Context): Content {
  const { root, characters } = charactersOf(host, element, context);
  host.allowance.spendNodes(GLYPH_WEIGHT * characters.length);
  if (/^(tb|vertical|sideways)/.test(context.style["writing-mode"])) host.source.omissions.notDrawn("vertical writing");
  const placer = new TextPlacer(host, host.fonts, context, (path) => host.pathOf(path, context));
  placer.place(characters);
  const { cells } = placer;
  const box = cells.reduce(
    (box: Rectangle | undefined, { matrix, advance, size, face: { ascent, descent } }) =>
      union(box, transformed(between(0, -ascent * size, advance, descent * size), matrix)),
    undefined,
  );
  const byOwner = Map.groupBy(cells, ({ character }) => character.owner);

  const painted = (path: Path, { element, style }: Owner): Content[] => {
    const bounds = pathBounds(path);
    if (!bounds) return [];
    const ink = between(bounds.left, bounds.top, bounds.right, bounds.bottom);
    const own = { ...context, style: { ...style, "fill-rule": "nonzero", "clip-rule": "nonzero" } as const };
    return [{ ...host.painter.shape(element, { path, box }, own, ink), hidden: false }];
  };
  const contentOf = (owner: Owner): Content => {
    const { style, children } = owner;
    const outlines = new Outlines(style.stroke.color !== "none" || style.stroke.url !== undefined, !context.inClip);
    for (const { glyphs, matrix } of style.visibility === "visible" ? byOwner.get(owner) ?? [] : []) {
      for (const glyph of glyphs) outlines.add(glyph, matrix);
    }
    const lines = (...kinds: string[]): Content[] =>
      kinds.filter((kind) => decorates(host, owner, kind)).flatMap((kind) =>
        painted(barsOf(kind, owner, placer), owner)
      );
    const colored = outlines.colored.map(({ path, fill }): Content => (
      { ...NOTHING, ink: box, make: (props) => shapeNode(path, { ...props, fill, fillOpacity: style["fill-opacity"] }) }
    ));
    const parts = [...lines("underline", "overline"), ...painted(outlines.plain, owner), ...colored];
    const over = lines("line-through");
    // A plain label is one shape, whose fill a timeline can write.
    if (parts.length === 1 && children.length + over.length === 0) return parts[0];
    return grouped([...parts.map((part) => made(part)), ...children.map(builtOf), ...over.map((part) => made(part))]);
  };
  const builtOf = (owner: Owner): Built => {
    const content = contentOf(owner);
    const { ink } = content;
    const id = context.inClip || context.isReferenced ? undefined : owner.element.attributes.id;
    return made(content, {
      id,
      opacity: owner.style.opacity,
      anchor: ink && [ink.x + ink.width / 2, ink.y + ink.height / 2],
    });
  };
  const content = contentOf(root);
  return { ...content, box, weight: content.weight + cells.length };
}

/** A decoration on a group round the text counts as the text's own. */
function decorates({ source }: Host, { style, parent, element }: Owner, kind: string): boolean {
  if (style["text-decoration"].split(/\s+/).includes(kind)) return true;
  for (let outer = element.parent; outer && !parent; outer = outer.parent) {
    if (source.styleInPlace(outer)["text-decoration"].split(/\s+/).includes(kind)) return true;
  }
  return false;
}

/** Neighbours that stand in line share one bar. */
function barsOf(kind: string, owner: Owner, placer: TextPlacer): Path {
  const { face: { underline: [depth, thickness], ascent, xHeight }, style: { size } } = placer.fontOf(owner);
  const middle = size * (kind === "underline" ? depth : kind === "overline" ? -ascent : -0.6 * xHeight);
  const [top, bottom] = [middle - size * thickness / 2, middle + size * thickness / 2];
  const bars: { matrix: Cell["matrix"]; length: number }[] = [];
  for (const { character, matrix, advance } of placer.cells) {
    if (!lineOf(character.owner).some((each) => each === owner) || character.owner.style.visibility !== "visible") {
      continue;
    }
    const last = bars.at(-1);
    const [[x, y]] = last ? mapped(last.matrix, [[last.length, 0]]) : [[NaN, NaN]];
    const continues = Math.hypot(x - matrix[4], y - matrix[5]) < 1e-6 && last!.matrix[0] === matrix[0] &&
      last!.matrix[1] === matrix[1];
    if (continues) last!.length += advance;
    else bars.push({ matrix, length: advance });
  }
  return bars.flatMap(({ matrix, length }) =>
    polylinePath(mapped(matrix, [[0, top], [length, top], [length, bottom], [0, bottom]]), true)
  );
}
