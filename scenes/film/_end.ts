/** The ball comes to rest, as a full stop. */

import { all, chain, circle, group, letters, line, measureText, stagger, text, wait } from "shutterline";
import { TURN } from "../_geometry.ts";
import { BEAT, CORAL, INK, PAPER, shot } from "./_look.ts";

const NAME = { text: "Shutterline", size: 200, weight: 800, letterSpacing: -6 };
const [BASELINE, RADIUS, LENGTH] = [570, 25, 700];
const { width } = measureText(NAME);
const left = 960 - width / 2 - RADIUS - 8;

const name = letters({ ...NAME, x: left, y: BASELINE, fill: PAPER });
const credit = text({
  id: "credit",
  text: "Picture and sound are functions of time",
  x: 960,
  y: 690,
  size: 46,
  align: "center",
  fill: "#a9aed6",
});
const string = line({ id: "string", points: [[0, 0], [0, LENGTH]], stroke: "#454a80", strokeWidth: 3 });

/** It bounces off the last letter, a little less far each beat. */
const angle = (t: number): number =>
  -30 * Math.exp(-1.3 * t) * Math.abs(Math.sin(TURN * t / (2 * BEAT))) * Math.max(0, 1 - t / 3);
const pendulum = group({
  x: left + width + RADIUS + 16,
  y: BASELINE - RADIUS + 3 - LENGTH,
  rotation: angle,
  children: [string, circle({ y: LENGTH, radius: RADIUS, fill: CORAL })],
});
const whole = group({ id: "card", children: [name, credit, pendulum] });

export default shot("end", {
  background: INK,
  children: [whole],
  timeline: all(
    chain(
      wait(0.25),
      stagger(name.children.map((letter) => letter.from({ opacity: 0, y: 70 }, { duration: 0.7, ease: "expo-out" })), {
        each: 0.035,
      }),
    ),
    chain(wait(3 * BEAT), credit.from({ opacity: 0, y: 715 }, { duration: 0.7, ease: "expo-out" })),
    chain(wait(5 * BEAT), string.to({ trim: [0, 0] }, { duration: BEAT, ease: "cubic-in" })),
    chain(wait(8 * BEAT), whole.to({ opacity: 0 }, { duration: 0.45 })),
  ),
});
