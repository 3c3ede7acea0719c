/** A row of pendulums in 3D. Each is a little quicker than the last, and all swell with the music. */

import { chain, keyframes, linearGradient, mesh, rect, type Triple, view3d, wait } from "shutterline";
import { polar, times, TURN } from "../_geometry.ts";
import { CORAL, GOLD, heading, INK, PAPER, shot, startOf, TEAL, VIOLET } from "./_look.ts";
import { music } from "./_music.ts";

const COUNT = 22;
const LENGTH = 4.4;
const [RINGS, SIDES] = [14, 28];

const positions = times((RINGS + 1) * SIDES, (i): Triple => {
  const [y, radius] = polar(1, 180 * Math.floor(i / SIDES) / RINGS);
  const [x, z] = polar(radius, 360 * i / SIDES);
  return [x, y, z];
});
const faces = times(RINGS * SIDES, (i) => {
  const next = i - i % SIDES + (i + 1) % SIDES;
  return [i, next, next + SIDES, i + SIDES];
});
const BALL = { positions, normals: positions, faces };
const STRING = { positions: [[0, 0, 0], [0, -LENGTH, 0]] as Triple[], lines: [[0, 1]] };

const tint = keyframes([[0, CORAL], [0.35, GOLD], [0.7, TEAL], [1, VIOLET]]);
const pendulums = times(COUNT, (i) => {
  const z = -0.62 * i;
  const angle = (t: number): number => 21 * Math.cos(TURN * (t / 2 + (t + 0.8) * i / 60));
  const position = (t: number): Triple => {
    const [down, across] = polar(LENGTH, angle(t));
    return [across, LENGTH - down, z];
  };
  // Each beat runs down the row.
  const scale = (t: number): number => 0.25 + 0.16 * music.level(startOf("wave") + t - 0.015 * i);
  return [
    mesh({
      geometry: STRING,
      position: [0, LENGTH, z],
      rotation: (t) => [0, 0, angle(t)],
      color: "#b9b2a8",
      lineWidth: 2,
    }),
    mesh({ geometry: BALL, position, scale, color: tint(i / (COUNT - 1)) }),
  ];
});

const { node, enter } = heading(5, "Or a neighbour", INK);

export default shot("wave", {
  children: [
    rect({
      x: 960,
      y: 540,
      width: 1920,
      height: 1080,
      fill: linearGradient({ from: [0, -100], to: [0, 540], stops: [[0, PAPER], [1, "#ead9c3"]] }),
    }),
    view3d({
      camera: {
        position: keyframes<Triple>([[0, [-0.6, 2.2, 6.6]], [4.5, [-4.4, 1.6, 5.4], "sine-in-out"]]),
        target: keyframes<Triple>([[0, [-1.2, 0.4, -4]], [4.5, [-1.4, 0.5, -4], "sine-in-out"]]),
        fov: 34,
        aperture: 0.06,
        focus: 8,
      },
      lights: [{ type: "ambient", intensity: 0.4 }, {
        type: "directional",
        direction: [0.6, -1, -0.7],
        intensity: 0.75,
      }],
      children: pendulums.flat(),
    }),
    node,
  ],
  timeline: chain(wait(0.3), enter),
});
