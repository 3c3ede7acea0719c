/** A pull of focus along a row of gems. Each sample looks through its own point of the lens, so the blur is optical. */

import {
  keyframes,
  mesh,
  type MeshProps,
  radialGradient,
  random,
  rect,
  scene,
  type SceneNode,
  type Triple,
  view3d,
} from "shutterline";
import { polar, times } from "./_geometry.ts";

const LOOP = 5;
const COLORS = ["#ff5d8f", "#ffb347", "#4de0c8", "#7c8cff", "#f6f1ff"];

// A cut stone: the table's eight corners, the girdle's eight, and the point below.
const ring = (radius: number, y: number, shift: number): Triple[] =>
  times(8, (i) => [polar(radius, 45 * i + shift)[0], y, -polar(radius, 45 * i + shift)[1]]);
const GEM = {
  positions: [...ring(0.56, 0.42, 22.5), ...ring(1, 0, 0), [0, -1, 0] as Triple],
  faces: [
    times(8, (i) => i),
    ...times(8, (i) => [[8 + i, 8 + (i + 1) % 8, i], [i, 8 + (i + 1) % 8, (i + 1) % 8], [16, 8 + (i + 1) % 8, 8 + i]])
      .flat(),
  ],
};

function gem([x, y, z]: Triple, scale: number, color: string, phase: number): SceneNode<MeshProps> {
  const bob = (t: number): number => 0.08 * Math.sin(2 * Math.PI * (t / LOOP + phase));
  return mesh({
    geometry: GEM,
    color,
    scale,
    position: (t) => [x, y + bob(t), z],
    rotation: (t) => [0, 360 * (phase + t / LOOP / 2), 0],
  });
}

const next = random("dust");
const row = times(7, (i) => gem([-1.5 + 1.42 * i - 0.02 * i * i, 0, 1 - 2.2 * i], 0.8, COLORS[i % 5], i / 7));
const dust = times(
  70,
  (i) => gem([22 * next() - 9, 9 * next() - 5.5, -5 - 13 * next()], 0.05 + 0.09 * next(), COLORS[i % 5], next()),
);

const glow = radialGradient({ center: [200, -60], radius: 900, stops: [[0, "#3b2568"], [1, "#0b0a1c"]] });

export default scene({
  width: 1280,
  height: 720,
  duration: LOOP,
  children: [
    rect({ x: 640, y: 360, width: 1280, height: 720, fill: glow }),
    view3d({
      camera: {
        position: [0, 1.3, 7],
        target: [0, -0.15, 0],
        fov: 28,
        aperture: 0.3,
        focus: keyframes([[0.6, 5.9], [2.2, 12.6, "ease-in-out"], [3.1, 12.6], [4.7, 5.9, "ease-in-out"]]),
      },
      lights: [
        { type: "ambient", color: "#b9a8ff", intensity: 0.14 },
        { type: "directional", direction: [0.8, -0.7, -0.5], intensity: 0.95 },
        { type: "directional", direction: [-1, 0.5, -0.2], color: "#e2b8ff", intensity: 0.6 },
      ],
      children: [...row, ...dust],
    }),
  ],
  render: { samples: 128 },
});
