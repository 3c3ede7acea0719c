/**
 * Cubic splines through unevenly spaced keys. Each works on one number at a time, and gives the curve's value and
 * velocity at every key; between keys they are all the same cubic Hermite segment.
 */

export interface Knots {
  readonly values: readonly number[];
  readonly velocities: readonly number[];
}

/** What lies beyond the end keys: nothing, the other end of a closed loop, or the same keys backwards. */
export type Ends = "open" | "joined" | "mirrored";

export type Spline = (times: readonly number[], values: readonly number[], ends: Ends) => Knots;

/** A key's velocity, from the slopes and durations of the segments before and after it. */
type Tangent = (slopeBefore: number, slopeAfter: number, before: number, after: number) => number;

function throughKeys(tangent: Tangent): Spline {
  return (times, values, ends) => {
    const last = times.length - 1;
    const span = (i: number): number => times[i + 1] - times[i];
    const slope = (i: number): number => (values[i + 1] - values[i]) / span(i);
    const between = (before: number, after: number): number =>
      tangent(slope(before), slope(after), span(before), span(after));
    const velocities = times.map((_, i) => {
      if (i > 0 && i < last) return between(i - 1, i);
      return ends === "joined" ? between(last - 1, 0) : ends === "mirrored" ? 0 : slope(Math.min(i, last - 1));
    });
    return { values, velocities };
  };
}

/** The slope of the parabola through a key and its two neighbours. */
const catmullRom = throughKeys((a, b, before, after) => (a * after + b * before) / (before + after));

/** Fritsch and Butland's weighted harmonic mean, which is never steep enough to overshoot. */
const monotone = throughKeys((a, b, before, after) =>
  a * b <= 0 ? 0 : 3 * (before + after) / ((before + 2 * after) / a + (2 * before + after) / b)
);

/**
 * The knots are the keys' times, repeated at the ends. Each control point is read off the straight path through the
 * keys at the mean of its three knots: for even keys that is the key itself, and for uneven ones steady motion stays so.
 */
const bSpline: Spline = (times, values) => {
  const last = times.length - 1;
  const knot = (i: number): number => times[Math.max(0, Math.min(last, i))];
  const mix = (a: number, b: number, share: number): number => a + share * (b - a);
  const control = (i: number): number => {
    if (i < 0 || i > last) return values[i < 0 ? 0 : last];
    const lead = (knot(i - 1) - knot(i) + knot(i + 1) - knot(i)) / 3;
    const other = lead > 0 ? i + 1 : i - 1;
    return lead === 0 ? values[i] : mix(values[i], values[other], lead / (times[other] - times[i]));
  };
  const knots = { values: [] as number[], velocities: [] as number[] };
  for (let i = 0; i <= last; i++) {
    // De Boor's algorithm at a knot: these are the Bézier handles on either side of it.
    const before = mix(control(i - 1), control(i), (knot(i) - knot(i - 2)) / (knot(i + 1) - knot(i - 2)));
    const after = mix(control(i), control(i + 1), (knot(i) - knot(i - 1)) / (knot(i + 2) - knot(i - 1)));
    const width = knot(i + 1) - knot(i - 1);
    knots.values.push(mix(before, after, (knot(i) - knot(i - 1)) / width));
    knots.velocities.push(3 * (after - before) / width);
  }
  return knots;
};

export const SPLINES: Record<"catmull-rom" | "monotone" | "b-spline", Spline> = {
  "catmull-rom": catmullRom,
  "monotone": monotone,
  "b-spline": bSpline,
};

/** The value a `share` of the way through the segment that starts at key `i` and lasts `duration`. */
export function hermite({ values, velocities }: Knots, i: number, duration: number, share: number): number {
  const rise = values[i + 1] - values[i];
  const rest = 1 - share;
  const bulge = rest * (duration * velocities[i] - rise) - share * (duration * velocities[i + 1] - rise);
  return values[i] + share * (rise + rest * bulge);
}
