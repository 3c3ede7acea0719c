/**
 * Thousands of particles in a flow. Each path is traced once, while it is built,
 * and looked up by time. The trails are not drawn: they are the blur of a shutter that stays open for six frames.
 */

import { circle, keyframes, noise, type Point, random, scene } from "shutterline";
import { times } from "./_geometry.ts";

const LOOP = 4;
const STEPS = 120;
const STRIDE = 5.5;

const height = noise("currents");
const next = random(1);
const tint = keyframes([[0, "#5b7cff"], [0.33, "#19f0ff"], [0.5, "#ffffff"], [0.67, "#ffc933"], [1, "#ff3d8b"]]);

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
    radius: 2.3 + 3.4 * next() ** 3,
    scale: (t) => Math.min(1, 6 * age(t), 6 - 6 * age(t)),
    fill: tint(landscape(...start) / 380 + 0.1 + 0.1 * (next() - 0.5)),
  });
});

export default scene({
  width: 1280,
  height: 720,
  duration: LOOP,
  background: "#0c1038",
  children: particles,
  render: { shutter: 6 * 360, shutterShape: "triangle" },
});
