/** Robert Penner's families of eases. Each is defined by its "in" curve; the other two are reflections of it. */

type Curve = (u: number) => number;

/** Makes "back" dip by a tenth. */
const PULL = 1.70158;

/** Four parabolas: a fall, then bounces of a quarter, a sixteenth and a sixty-fourth of its height. */
function bounceOut(u: number): number {
  const x = 2.75 * u;
  const [peak, height] = x < 1 ? [0, 1] : x < 2 ? [1.5, 1 / 4] : x < 2.5 ? [2.25, 1 / 16] : [2.625, 1 / 64];
  return 1 - height + (x - peak) ** 2;
}

/** Doubles ten times. It is lowered to start from 0, where the textbook form starts with a jump. */
const swell: Curve = (u) => (2 ** (10 * u) - 1) / 1023;

const FAMILIES: Record<string, Curve> = {
  sine: (u) => 1 - Math.cos(u * Math.PI / 2),
  quad: (u) => u ** 2,
  cubic: (u) => u ** 3,
  quart: (u) => u ** 4,
  expo: swell,
  circ: (u) => 1 - Math.sqrt(1 - u * u),
  back: (u) => u * u * ((PULL + 1) * u - PULL),
  elastic: (u) => swell(u) * Math.cos(2 * Math.PI * (1 - u) / 0.3),
  bounce: (u) => 1 - bounceOut(1 - u),
};

export const FAMILY_EASES: [string, Curve][] = Object.entries(FAMILIES).flatMap((
  [family, curve],
): [string, Curve][] => [
  [`${family}-in`, curve],
  [`${family}-out`, (u) => 1 - curve(1 - u)],
  [`${family}-in-out`, (u) => u < 0.5 ? curve(2 * u) / 2 : 1 - curve(2 - 2 * u) / 2],
]);
