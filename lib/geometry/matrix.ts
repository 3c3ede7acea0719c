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

/** Exact at right angles, so that a quarter turn leaves edges on the pixel grid. */
export function sinDegrees(degrees: number): number {
  const sine = Math.sin(degrees * RADIANS_PER_DEGREE);
  return Math.abs(sine) < 1e-12 ? 0 : sine;
}

export function cosDegrees(degrees: number): number {
  const cosine = Math.cos(degrees * RADIANS_PER_DEGREE);
  return Math.abs(cosine) < 1e-12 ? 0 : cosine;
}

/** The map that undoes `matrix`. Its numbers are not finite if there is none. */
export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const scale = 1 / (a * d - b * c);
  return [d * scale, -b * scale, -c * scale, a * scale, (c * f - d * e) * scale, (b * e - a * f) * scale];
}

export function matrixAt(numbers: ArrayLike<number>, at: number): Matrix {
  return [numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4], numbers[at + 5]];
}
