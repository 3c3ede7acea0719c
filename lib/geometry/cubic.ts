/** One coordinate of a cubic Bézier with the control values p0 to p3. */

export function cubicValue(p0: number, p1: number, p2: number, p3: number, t: number): number {
  const s = 1 - t;
  return s * s * s * p0 + 3 * s * t * (s * p1 + t * p2) + t * t * t * p3;
}

export function cubicSlope(p0: number, p1: number, p2: number, p3: number, t: number): number {
  const s = 1 - t;
  return 3 * (s * s * (p1 - p0) + 2 * s * t * (p2 - p1) + t * t * (p3 - p2));
}

/** The parameters strictly between 0 and 1 where the slope is zero, in no order. */
export function cubicTurningPoints(p0: number, p1: number, p2: number, p3: number): number[] {
  const a = p3 - p0 + 3 * (p1 - p2);
  const halfB = p0 - 2 * p1 + p2;
  const c = p1 - p0;
  // This form of the roots stays accurate as `a` vanishes, which it does for every raised quadratic.
  const q = -halfB - (halfB < 0 ? -1 : 1) * Math.sqrt(halfB * halfB - a * c);
  return [q / a, c / q].filter((t) => t > 0 && t < 1);
}
