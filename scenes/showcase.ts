/** An iris opens on a small orrery: slow things stay sharp, fast things streak, and touching things show no seam. */

import { circle, group, keyframes, type Point, polygon, scene, star } from "shutterline";

const NIGHT = "#0d1021";
const PALETTE = ["#ffd166", "#ff8c42", "#f25f7a", "#b565d9", "#5b8cff", "#3ddbd9"];
const DURATION = 4;

const polar = (radius: number, degrees: number): Point => [
  radius * Math.cos(degrees * Math.PI / 180),
  radius * Math.sin(degrees * Math.PI / 180),
];

// Math.random() is seeded while a scene file is built, so every worker sees the same sky.
const sky = Array.from({ length: 160 }, () => {
  const [x, y] = polar(120 + 620 * Math.sqrt(Math.random()), 360 * Math.random()), phase = 7 * Math.random();
  const twinkle = (t: number): number => 0.45 + 0.3 * Math.sin(phase + 2 * Math.PI * t / 2);
  return circle({ x, y, radius: 0.6 + 1.2 * Math.random(), fill: "#cdd6ff", opacity: twinkle });
});

const orbits = PALETTE.map((fill, i) => {
  const radius = 112 + 40 * i, turns = (i % 2 === 0 ? 1 : -1) * (7 - i), count = 3 + i;
  const track = [0, 1].flatMap((side) =>
    Array.from({ length: 121 }, (_, step) => polar(radius - 0.6 + 1.2 * side, 3 * step))
  );
  const beads = Array.from({ length: count }, (_, bead) => {
    const [x, y] = polar(radius, 360 * bead / count);
    return circle({ x, y, radius: 13 - i, fill });
  });
  return group({
    rotation: keyframes([[0.5, 25 * i], [3.3, 25 * i + 360 * turns, "cubic-bezier(0.5, 0, 0.2, 1)"]]),
    children: [polygon({ points: track, fill, opacity: 0.3 }), ...beads],
  });
});

const sun = group({
  scale: keyframes([[0.2, 0.3], [1.1, 1, "cubic-bezier(0.3, 1.6, 0.5, 1)"]]),
  children: [
    star({ tips: 12, radius: 80, innerRadius: 56, fill: PALETTE[1], rotation: (t) => 45 * t }),
    circle({ radius: 48, fill: PALETTE[0] }),
  ],
});

// Eight wedges meet at the centre, and slide outwards along each other's edges.
const opening = keyframes([[0.1, 0], [1, 1, "ease-in"], [3.4, 1], [3.9, 0, "cubic-bezier(0.2, 0.6, 0.3, 1)"]]);
const iris = Array.from({ length: 8 }, (_, i) => {
  const tip = (t: number): Point => polar(820 * opening(t), 112.5);
  const blade = polygon({
    points: [[0, 0], polar(2400, 0), polar(2400, 45)],
    x: (t) => tip(t)[0],
    y: (t) => tip(t)[1],
    fill: `oklch(${0.27 + 0.05 * Math.cos(i * Math.PI / 4 + 2)} 0.06 275)`,
  });
  return group({ rotation: (t) => 45 * i + 40 * opening(t), children: [blade] });
});

export default scene({
  width: 1280,
  height: 720,
  duration: DURATION,
  background: NIGHT,
  children: [group({ x: 640, y: 360, children: [...sky, ...orbits, sun, ...iris] })],
});
