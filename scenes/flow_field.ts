/**
 * Thousands of particles in a flow. A scene cannot step a simulation, so each path is traced once, while it is built,
 * and looked up by time. The trails are not drawn: they are the blur of a shutter that stays open for six frames.
 */

import { circle, keyframes, noise, type Point, random, scene } from "shutterline";
import { times } from "./_geometry.ts";

const LOOP = 4;
const STEPS = 120;
const STRIDE = 4.5;

const height = noise("currents");
const next = random(1);
const tint = keyframes([[0, "#2b50ff"], [0.35, "#22d3ee"], [0.5, "#f8fafc"], [0.65, "#ffb454"], [1, "#ff3d6e"]]);

/** Along the contours of a landscape, so that particles swirl and never bunch up. */
const landscape = (x: number, y: number): number => 190 * height(x / 330, y / 330) + 0.42 * y;

function trace([x, y]: Point): Point[] {
  return times(STEPS + 1, () => {
    const dx = landscape(x, y + 1) - landscape(x, y - 1);
    const dy = landscape(x - 1, y) - landscape(x + 1, y);
    return [x += STRIDE * dx, y += STRIDE * dy];
  });
}

const particles = times(6000, () => {
  const start: Point = [1600 * next() - 300, 920 * next() - 100];
  const path = trace(start);
  const born = next();
  const age = (t: number): number => (born + t / LOOP) % 1;
  const along = (axis: 0 | 1) => (t: number): number => {
    const step = STEPS * age(t);
    const whole = Math.floor(step);
    return path[whole][axis] + (step - whole) * (path[whole + 1][axis] - path[whole][axis]);
  };
  return circle({
    x: along(0),
    y: along(1),
    radius: 1.1 + 2 * next() ** 3,
    scale: (t) => Math.min(1, 6 * age(t), 6 - 6 * age(t)),
    fill: tint(landscape(...start) / 380 + 0.1 + 0.1 * (next() - 0.5)),
  });
});

export default scene({
  width: 1280,
  height: 720,
  duration: LOOP,
  background: "#060814",
  children: particles,
  render: { shutter: 6 * 360, shutterShape: "triangle" },
});
