/** Glyph outlines: in ems, with y down and the origin on the baseline. */

import type { Glyph } from "fontkit";
import type { Color } from "../color/color.ts";
import { signedArea } from "../geometry/area.ts";
import { pathBounds } from "../geometry/bounds.ts";
import { NO_BOX, union } from "../geometry/box.ts";
import type { Box } from "../geometry/clip_polygon.ts";
import { type Contour, type Path, PathBuilder, polylinePath } from "../geometry/path.ts";

export interface GlyphOutline {
  /** Outer contours run clockwise. It is empty for a space. */
  readonly path: Path;
  /** The tight box of the ink. */
  readonly box: Box;
  /** Of a glyph in colour, back to front. `path` is then all of them. A layer with no colour takes the text's. */
  readonly layers?: readonly Layer[];
}

interface Layer {
  readonly outline: GlyphOutline;
  readonly color: Color | undefined;
}

/** Stands for a character that no font has. A font's own sign for that is often blank. */
export const MISSING_OUTLINE: GlyphOutline = {
  path: [
    ...polylinePath([[0.08, -0.72], [0.52, -0.72], [0.52, 0], [0.08, 0]], true),
    ...polylinePath([[0.13, -0.67], [0.13, -0.05], [0.47, -0.05], [0.47, -0.67]], true),
  ],
  box: { left: 0.08, top: -0.72, right: 0.52, bottom: 0 },
};
export const MISSING_ADVANCE = 0.6;

export function outlineOf(glyph: Glyph, unitsPerEm: number, slant: number): GlyphOutline {
  const pen = new PathBuilder();
  let x = 0;
  let y = 0;
  for (const { command, args } of glyph.path.commands) {
    if (!args.every(Number.isFinite)) throw new Error("a coordinate is not a number");
    const p = args.map((value, i) => (i % 2 === 0 ? value + slant * args[i + 1] : -value) / unitsPerEm);
    if (command === "moveTo") pen.moveTo(p[0], p[1]);
    else if (command === "lineTo") pen.lineTo(p[0], p[1]);
    else if (command === "bezierCurveTo") pen.cubicTo(p[0], p[1], p[2], p[3], p[4], p[5]);
    else if (command === "quadraticCurveTo") {
      pen.cubicTo((x + 2 * p[0]) / 3, (y + 2 * p[1]) / 3, (p[2] + 2 * p[0]) / 3, (p[3] + 2 * p[1]) / 3, p[2], p[3]);
    }
    if (p.length > 0) [x, y] = p.slice(-2);
  }
  return outlineFrom(pen.path);
}

export function outlineFrom(drawn: Path): GlyphOutline {
  // Lone points are anchors for hinting; a stroke would show them as dots.
  const path = drawn.filter(({ degrees }) => degrees.length > 0).map((contour) => ({ ...contour, closed: true }));
  // TrueType and CFF wind opposite ways, and where such glyphs overlap the nonzero rule would leave a hole.
  // The area of the control polygons is enough for the sign.
  const area = path.reduce((sum, { coords }) => sum + signedArea(coords), 0);
  return { path: area < 0 ? path.map(reversed) : path, box: pathBounds(path) ?? NO_BOX };
}

export function layeredOutline(layers: readonly Layer[]): GlyphOutline {
  const path = layers.flatMap(({ outline }) => outline.path);
  return { path, box: layers.reduce((box, { outline }) => union(box, outline.box), NO_BOX), layers };
}

function reversed({ coords, degrees, closed }: Contour): Contour {
  const backwards = coords.map((_, i) => coords[coords.length - 2 - i + 2 * (i % 2)]);
  return { coords: backwards, degrees: degrees.toReversed(), closed };
}
