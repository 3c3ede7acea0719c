/** From glyphs to the paths that are painted. */

import { formatColor } from "../../../color/css.ts";
import { type Matrix, multiply } from "../../../geometry/matrix.ts";
import { type Contour, transformedPath } from "../../../geometry/path.ts";
import { outerPathOf, type PlacedGlyph } from "../../../text/glyphs.ts";

export class Outlines {
  /** What takes the text's own paint. */
  readonly plain: Contour[] = [];
  /** The layers of glyphs in colour, back to front. */
  readonly colored: { path: readonly Contour[]; fill: string }[] = [];

  constructor(readonly isStroked: boolean, readonly hasColors: boolean) {}

  add({ outline, x, y, size }: PlacedGlyph, matrix: Matrix): void {
    if (size === 0) return;
    const whole = multiply(matrix, [size, 0, 0, size, x, y]);
    for (const { outline: own, color } of this.hasColors && outline.layers || [{ outline, color: undefined }]) {
      const path = transformedPath(this.isStroked ? outerPathOf(own) : own.path, whole);
      if (color) this.colored.push({ path, fill: formatColor(color) });
      else this.plain.push(...path);
    }
  }
}
