/** The code grows a line at a time, and the picture beside it does what it says. */

import { all, chain, circle, code, group, line, type Point, rearrange, rect, value, wait } from "shutterline";
import { times, TURN } from "../_geometry.ts";
import { BAR, BEAT, CORAL, heading, INK, MARGIN, PAPER, shot, TEAL } from "./_look.ts";

const SOURCES = [
  "circle({\n  x: (t) => cos(t),\n});",
  "circle({\n  x: (t) => cos(t),\n  y: (t) => sin(t),\n});",
  "circle({\n  x: (t) => cos(3 * t),\n  y: (t) => sin(2 * t),\n});",
];
const [one, two, three] = await Promise.all(SOURCES.map((source) => code(source, { language: "ts", size: 54 })));
const round = rearrange({ id: "add y", from: one, to: two });
const knot = rearrange({ id: "add rates", from: round, to: three, x: MARGIN + 56, y: 468 });

const REACH = 290;
const [opened, knotted] = [value(0), value(0)];

/** Where the ball is at `phase`, under the code as it stands at time `t`. */
function placeAt(phase: number, t: number): Point {
  const share = knotted(t);
  const mix = (from: number, to: number): number => REACH * (from + share * (to - from));
  return [mix(Math.cos(phase), Math.cos(3 * phase)), opened(t) * mix(Math.sin(phase), Math.sin(2 * phase))];
}
const ballAt = (t: number): Point => placeAt(TURN * (t - BEAT) / BAR, t);

const track = line({
  points: (t) => times(241, (i) => placeAt(TURN * i / 240, t)),
  stroke: TEAL,
  strokeWidth: 6,
  lineJoin: "round",
  lineCap: "round",
});
const guide = (points: (t: number) => Point[]) => line({ points, stroke: "#ffffff28", strokeWidth: 2 });
const plot = group({
  id: "plot",
  x: 1920 - MARGIN - 340,
  y: 630,
  children: [
    guide((t) => [[ballAt(t)[0], -340], [ballAt(t)[0], 340]]),
    guide((t) => [[-340, ballAt(t)[1]], [340, ballAt(t)[1]]]),
    track,
    circle({ id: "ball", x: (t) => ballAt(t)[0], y: (t) => ballAt(t)[1], radius: 36, fill: CORAL }),
  ],
});

const { node, enter } = heading(2, "A few lines", PAPER);
const change = { duration: 0.7 };

export default shot("code", {
  background: INK,
  children: [rect({ x: MARGIN + 440, y: 630, width: 880, height: 440, radius: 28, fill: "#1d2044" }), knot, plot, node],
  timeline: all(
    chain(wait(0.3), enter),
    chain(wait(BAR), all(round.to({ progress: 1 }, change), opened.to(1, change))),
    chain(wait(2 * BAR), all(knot.to({ progress: 1 }, change), knotted.to(1, change))),
  ),
});
