/** A pendulum swings past the title, and each letter rises as it goes by. */

import {
  all,
  chain,
  circle,
  group,
  letters,
  line,
  marker,
  radialGradient,
  rect,
  spring,
  text,
  wait,
} from "shutterline";
import { times, TURN } from "../_geometry.ts";
import { BAR, CORAL, INK, PAPER, shot } from "./_look.ts";

const LENGTH = 1240;
const REACH = 38;
const PIVOT = { x: 960, y: -400 };
const angle = (t: number): number => REACH * Math.cos(TURN * t / BAR);

/** When the ball first passes below `x`. */
function passes(x: number): number {
  const degrees = Math.asin((PIVOT.x - x) / LENGTH) * 360 / TURN;
  return Math.acos(Math.min(1, degrees / REACH)) * BAR / TURN;
}

const title = letters({
  text: "Everything swings",
  x: 960,
  y: 470,
  size: 168,
  weight: 800,
  letterSpacing: -5,
  align: "center",
  fill: PAPER,
});
const promise = text({
  id: "subtitle",
  text: "Thirty seconds on one idea",
  x: 960,
  y: 580,
  size: 46,
  align: "center",
  fill: "#a9aed6",
});

const ticks = times(39, (i) => {
  const rotation = 2 * i - REACH;
  const nearness = (t: number): number => Math.exp(-(((angle(t) - rotation) / 5) ** 2));
  const tick = rect({ y: LENGTH + 110, width: 4, height: (t) => 16 + 44 * nearness(t), radius: 2, fill: PAPER });
  return group({ rotation, opacity: (t) => 0.25 + 0.75 * nearness(t), children: [tick] });
});
const pendulum = group({
  rotation: angle,
  children: [
    line({ points: [[0, 0], [0, LENGTH]], stroke: "#454a80", strokeWidth: 3 }),
    circle({ y: LENGTH, radius: 56, fill: CORAL }),
  ],
});

export default shot("title", {
  children: [
    rect({
      x: 960,
      y: 540,
      width: 1920,
      height: 1080,
      fill: radialGradient({ radius: 1150, stops: [[0, "#232655"], [1, INK]] }),
    }),
    group({ ...PIVOT, children: [...ticks, pendulum] }),
    title,
    promise,
  ],
  timeline: all(
    ...title.children.map((letter) =>
      chain(
        wait(passes(960 + letter.at(0).x!) + 0.05),
        all(
          letter.from({ opacity: 0 }, { duration: 0.15 }),
          letter.from({ y: 110, rotation: -20 }, { duration: 0.8, ease: spring({ bounce: 0.45 }) }),
        ),
      )
    ),
    chain(
      wait(0.75 * BAR),
      marker("subtitle"),
      promise.from({ opacity: 0, y: 610 }, { duration: 0.7, ease: "expo-out" }),
    ),
  ),
});
