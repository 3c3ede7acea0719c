import type { Box } from "./clip_polygon.ts";
import { cubicTurningPoints, cubicValue } from "./cubic.ts";
import { IDENTITY, type Matrix } from "./matrix.ts";
import type { Path } from "./path.ts";
import { isBareMove } from "./segment.ts";

/** The smallest box that holds `path` under `matrix`. A move that nothing follows does not count. */
export function pathBounds(path: Path, matrix: Matrix = IDENTITY): Box | undefined {
  const [left, right] = extentOf(path, matrix[0], matrix[2], matrix[4]);
  const [top, bottom] = extentOf(path, matrix[1], matrix[3], matrix[5]);
  return left <= right ? { left, top, right, bottom } : undefined;
}

/** The least and the most that `perX` × x + `perY` × y + `shift` comes to along the path. */
function extentOf(path: Path, perX: number, perY: number, shift: number): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  const include = (value: number): void => {
    least = Math.min(least, value);
    most = Math.max(most, value);
  };
  for (const contour of path) {
    if (isBareMove(contour)) continue;
    const { coords, degrees } = contour;
    const valueAt = (at: number): number => perX * coords[at] + perY * coords[at + 1] + shift;
    let at = 0;
    include(valueAt(at));
    for (const degree of degrees) {
      if (degree === 3) {
        const p0 = valueAt(at);
        const p1 = valueAt(at + 2);
        const p2 = valueAt(at + 4);
        const p3 = valueAt(at + 6);
        for (const t of cubicTurningPoints(p0, p1, p2, p3)) include(cubicValue(p0, p1, p2, p3, t));
      }
      include(valueAt(at += 2 * degree));
    }
  }
  return [least, most];
}
