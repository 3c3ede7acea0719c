/** A position or offset, `[x, y]`, with y pointing down. */
export type Point = readonly [number, number];

/** An affine map `[a, b, c, d, e, f]`, as in SVG: (x, y) goes to (ax + cy + e, bx + dy + f). */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** The map that applies `inner` first, then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  return [
    outer[0] * inner[0] + outer[2] * inner[1],
    outer[1] * inner[0] + outer[3] * inner[1],
    outer[0] * inner[2] + outer[2] * inner[3],
    outer[1] * inner[2] + outer[3] * inner[3],
    outer[0] * inner[4] + outer[2] * inner[5] + outer[4],
    outer[1] * inner[4] + outer[3] * inner[5] + outer[5],
  ];
}

/** Exact at right angles, so that a quarter turn leaves edges on the pixel grid. It is quicker than `Math.sin`, too. */
export function sinDegrees(degrees: number): number {
  return sineAfter(0, degrees);
}

export function cosDegrees(degrees: number): number {
  return sineAfter(1, degrees);
}

/** Whole quarter turns come off exactly, and within 45° Taylor's series is good to the last digit or two. */
function sineAfter(quarterTurns: number, degrees: number): number {
  const angle = Math.abs(degrees) < 1e9 ? degrees : degrees % 360;
  const nearest = Math.floor(angle * (1 / 90) + 0.5);
  const quadrant = nearest + quarterTurns & 3;
  const x = (angle - 90 * nearest) * RADIANS_PER_DEGREE;
  const s = x * x;
  const s2 = s * s;
  const value = (quadrant & 1) === 0
    ? x +
      x * s *
        (s * (1 / 120) - 1 / 6 +
          s2 *
            (s * (1 / 362_880) - 1 / 5040 +
              s2 * (s * (1 / 6_227_020_800 - s * (1 / 1_307_674_368_000)) - 1 / 39_916_800)))
    : 1 +
      s *
        (s * (1 / 24) - 1 / 2 +
          s2 * (s * (1 / 40_320) - 1 / 720 + s2 * (s * (1 / 479_001_600 - s * (1 / 87_178_291_200)) - 1 / 3_628_800)));
  return Math.abs(value) < 1e-12 ? 0 : quadrant < 2 ? value : -value;
}

/** Scales and turns about the pivot, and then moves by (x, y). */
export function poseMatrix(
  x: number,
  y: number,
  degrees: number,
  [across, down]: Point,
  [pivotX, pivotY]: Point,
): Matrix {
  const sin = sinDegrees(degrees);
  const cos = cosDegrees(degrees);
  const a = cos * across;
  const b = sin * across;
  const c = -sin * down;
  const d = cos * down;
  return [a, b, c, d, x + (pivotX - a * pivotX - c * pivotY), y + (pivotY - b * pivotX - d * pivotY)];
}

export function mapped([a, b, c, d, e, f]: Matrix, points: readonly Point[]): Point[] {
  return points.map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]);
}

/** The map that undoes `matrix`. Its numbers are not finite if there is none. */
export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const scale = 1 / (a * d - b * c);
  return [d * scale, -b * scale, -c * scale, a * scale, (c * f - d * e) * scale, (b * e - a * f) * scale];
}

export function matrixAt(numbers: ArrayLike<number>, at: number): Matrix {
  return [numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4], numbers[at + 5]];
}
