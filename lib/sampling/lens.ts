/** Where on the lens each sample is taken: two more dimensions of the pattern, found only when a camera asks. */

import type { Point } from "../geometry/matrix.ts";
import { spreadBeside } from "./lattice.ts";
import type { Pattern } from "./pattern.ts";

let latest: { key: string; points: Point[] } | undefined;

/** Points in the unit disc, one for each sample. A single sample looks through the centre. */
export function lensPoints({ dx, dy }: Pattern): readonly Point[] {
  const count = dx.length;
  const key = `${count} ${dx.subarray(0, 64)} ${dy.subarray(0, 64)}`;
  if (latest?.key === key) return latest.points;
  const { x: rings, y: spokes } = spreadBeside(dx, dy);
  // Rings of equal area, so that the disc is evenly filled right to its rim.
  const points = rings.map((ring, k): Point => {
    const radius = count === 1 ? 0 : Math.sqrt((ring + 0.5) / count);
    const angle = 2 * Math.PI * spokes[k] / count;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  return (latest = { key, points }).points;
}
