/** Ninety double pendulums are let go a hair apart. There is no formula for this, so it is simulated. */

import { all, chain, circle, group, keyframes, line, type Point, simulate, text, wait } from "shutterline";
import { times } from "../_geometry.ts";
import { BEAT, CORAL, GOLD, heading, INK, MARGIN, PAPER, shot, TEAL, VIOLET } from "./_look.ts";

const COUNT = 90;
const ARM = 235;
const GRAVITY = 15;

const swings = simulate({
  initial: times(COUNT, (i) => ({ upper: 2.75, lower: 2.3 + 0.0016 * i, upperRate: 0, lowerRate: 0 })),
  rate: 960,
  step(pendulums, dt, t) {
    if (t < BEAT) return;
    for (const each of pendulums) {
      const { upper, lower, upperRate, lowerRate } = each;
      const [sin, cos] = [Math.sin(upper - lower), Math.cos(upper - lower)];
      const onUpper = -sin * lowerRate ** 2 - 2 * GRAVITY * Math.sin(upper);
      const onLower = sin * upperRate ** 2 - GRAVITY * Math.sin(lower);
      each.upperRate += dt * (onUpper - cos * onLower) / (2 - cos ** 2);
      each.lowerRate += dt * (2 * onLower - cos * onUpper) / (2 - cos ** 2);
      each.upper += dt * each.upperRate;
      each.lower += dt * each.lowerRate;
    }
  },
});

function jointsOf(i: number, t: number): Point[] {
  const { upper, lower } = swings(t)[i];
  const [x, y] = [ARM * Math.sin(upper), ARM * Math.cos(upper)];
  return [[0, 0], [x, y], [x + ARM * Math.sin(lower), y + ARM * Math.cos(lower)]];
}

const tint = keyframes([[0, VIOLET], [0.35, TEAL], [0.7, GOLD], [1, CORAL]]);
const rods = times(
  COUNT,
  (i) => line({ points: (t) => jointsOf(i, t), stroke: tint(i / (COUNT - 1)), strokeWidth: 3, strokeOpacity: 0.55 }),
);
const weights = times(
  COUNT,
  (i) =>
    circle({ x: (t) => jointsOf(i, t)[2][0], y: (t) => jointsOf(i, t)[2][1], radius: 17, fill: tint(i / (COUNT - 1)) }),
);

const { node, enter } = heading(4, "Add a joint", PAPER);
const remark = text({
  id: "remark",
  text: "Ninety pendulums,\nlet go a hair apart",
  x: MARGIN,
  y: 320,
  size: 44,
  lineHeight: 1.35,
  fill: "#a9aed6",
});

export default shot("chaos", {
  background: INK,
  children: [
    group({ x: 1260, y: 540, children: [...rods, ...weights, circle({ radius: 12, fill: PAPER })] }),
    node,
    remark,
  ],
  timeline: all(chain(wait(0.3), enter), chain(wait(2 * BEAT), remark.from({ opacity: 0, y: 345 }, { duration: 0.6 }))),
});
