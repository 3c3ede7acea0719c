/** A weight on a spring writes its own graph, while its law is solved. */

import {
  all,
  chain,
  circle,
  formula,
  line,
  linearGradient,
  marker,
  type Point,
  rearrange,
  rect,
  wait,
} from "shutterline";
import { times, TURN } from "../_geometry.ts";
import { BAR, BEAT, CORAL, heading, INK, MARGIN, PAPER, shot } from "./_look.ts";

const [X, TOP, REST] = [MARGIN + 130, 340, 800];
const PACE = 420;
/** Lowest on every other beat. */
const height = (t: number): number => REST + 130 * Math.cos(TURN * (t - BEAT) / (2 * BEAT));

const coil = (t: number): Point[] =>
  times(241, (i) => {
    const turn = TURN * i / 24;
    const width = Math.min(1, i / 12, (240 - i) / 12);
    return [X + 44 * width * Math.sin(turn), TOP + (height(t) - 50 - TOP) * i / 240];
  });
const graph = (t: number): Point[] => times(250, (i) => [X + 6 * i, height(Math.max(0, t - 6 * i / PACE))]);
const ink = linearGradient({ from: [X, 0], to: [1760, 0], stops: [[0, CORAL], [0.6, CORAL], [1, `${CORAL}00`]] });

const x = String.raw`{\color{${CORAL}} x}`;
const [force, motion, solution] = await Promise.all([
  String.raw`m \ddot${x} = -k ${x}`,
  String.raw`\ddot${x} + \frac{k}{m} ${x} = 0`,
  String.raw`${x} = \cos \sqrt{\frac{k}{m}} \, t`,
].map((tex) => formula(tex, { size: 118, fill: INK })));
const divided = rearrange({ id: "divide", from: force, to: motion });
const solved = rearrange({ id: "solve", from: divided, to: solution, x: 1130, y: 460 });

const { node, enter } = heading(1, "One law", INK);

export default shot("law", {
  background: PAPER,
  children: [
    line({
      points: [[X, REST], [1920 - MARGIN, REST]],
      stroke: "#11132a30",
      strokeWidth: 3,
      dash: [2, 14],
      lineCap: "round",
    }),
    line({
      points: graph,
      stroke: ink,
      strokeWidth: 8,
      lineJoin: "round",
      trim: (t) => [0, Math.min(1, t * PACE / 1500)],
    }),
    rect({ x: X, y: TOP, width: 260, height: 10, radius: 5, fill: INK }),
    line({ points: coil, stroke: INK, strokeWidth: 5, lineJoin: "round" }),
    circle({ id: "weight", x: X, y: height, radius: 56, fill: CORAL }),
    solved,
    node,
  ],
  timeline: all(
    chain(wait(0.3), enter),
    chain(wait(BEAT), solved.from({ opacity: 0, y: 500 }, { duration: 0.6, ease: "expo-out" })),
    chain(wait(BAR), divided.to({ progress: 1 }, { duration: 0.9 })),
    chain(wait(2 * BAR), solved.to({ progress: 1 }, { duration: 0.9 }), marker("solved")),
  ),
});
