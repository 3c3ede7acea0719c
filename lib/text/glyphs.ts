/** Glyphs in their places, and the figures that they make. */

import { NO_BOX, union } from "../geometry/box.ts";
import type { Box } from "../geometry/clip_polygon.ts";
import { Figure } from "../geometry/figure.ts";
import { flatten, type Outline } from "../geometry/flatten.ts";
import { withoutOverlaps } from "../geometry/overlaps.ts";
import { hasCurves, type Path, polylinePath } from "../geometry/path.ts";
import type { GlyphOutline } from "./outline.ts";

export interface PlacedGlyph {
  readonly outline: GlyphOutline;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  /** The character that it stands in for, if no font has it. */
  readonly missing?: string;
  /** Where its first character is in the text, which piece that is in, and on which line. */
  readonly offset: number;
  readonly piece: number;
  readonly line: number;
  readonly underline?: Box;
}

/** It fills the glyphs as the font has them. What a stroke follows has no overlaps within a glyph. */
export class GlyphFigure extends Figure {
  readonly curved: boolean;
  readonly simple = false;
  #path: Path | undefined;

  constructor(readonly glyphs: readonly PlacedGlyph[]) {
    super();
    this.curved = glyphs.some(({ outline }) => hasCurves(outline.path));
  }

  get path(): Path {
    return this.#path ??= pathOf(this.glyphs, outerPathOf);
  }

  protected override flatten(tolerance: number): Outline {
    return flatten(pathOf(this.glyphs, ({ path }) => path), tolerance);
  }
}

const outerPaths = new WeakMap<GlyphOutline, Path>();

export function outerPathOf(outline: GlyphOutline): Path {
  if (!outerPaths.has(outline)) outerPaths.set(outline, withoutOverlaps(outline.path));
  return outerPaths.get(outline)!;
}

function pathOf(glyphs: readonly PlacedGlyph[], inEms: (outline: GlyphOutline) => Path): Path {
  const letters: Path = glyphs.flatMap(({ outline, x, y, size }) =>
    size === 0 ? [] : inEms(outline).map(({ coords, degrees, closed }) => ({
      coords: coords.map((value, i) => value * size + (i & 1 ? y : x)),
      degrees,
      closed,
    }))
  );
  const bars: Box[] = [];
  for (const { underline } of glyphs) {
    if (!underline) continue;
    const last = bars.at(-1);
    if (last?.top === underline.top && Math.abs(last.right - underline.left) < 1e-6) last.right = underline.right;
    else bars.push({ ...underline });
  }
  return letters.concat(
    bars.flatMap(({ left, top, right, bottom }) =>
      polylinePath([[left, top], [right, top], [right, bottom], [left, bottom]], true)
    ),
  );
}

export function hasInk({ outline }: PlacedGlyph): boolean {
  return outline.path.length > 0;
}

/** The tight box of the glyphs' outlines; with none, an empty one at the origin. */
export function inkOf(glyphs: readonly PlacedGlyph[]): Box {
  let ink = NO_BOX;
  for (const { outline: { box }, x, y, size } of glyphs.filter(hasInk)) {
    const [left, right] = [x + box.left * size, x + box.right * size];
    ink = union(ink, { left, top: y + box.top * size, right, bottom: y + box.bottom * size });
  }
  return ink === NO_BOX ? { left: 0, top: 0, right: 0, bottom: 0 } : ink;
}
