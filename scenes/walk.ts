/** A walk. Bones turn, a skin bends with them, and other shapes hang on their poses. */

import {
  type Bone,
  bone,
  circle,
  ellipse,
  group,
  keyframes,
  linearGradient,
  type NodeProps,
  path,
  type Point,
  polygon,
  rect,
  scene,
  type SceneNode,
  skin,
} from "shutterline";
import { times, TURN } from "./_geometry.ts";

const STRIDE = 1;
const GROUND = 610;
const SPEED = 330;
const LOOP = 4;

/** Degrees at even moments of a stride, from the heel's strike. The far side is half a stride behind. */
function cycle(angles: number[], lag: number): (t: number) => number {
  const keys = [...angles, angles[0]].map((angle, i) => [STRIDE * i / angles.length, angle] as const);
  const curve = keyframes(keys, { interpolation: "catmull-rom", loop: "repeat" });
  return (t) => curve(t + lag * STRIDE);
}

const hips = bone({ x: 560, y: (t) => GROUND - 190 + 6 * Math.cos(2 * TURN * t / STRIDE - 0.3), length: 0 });
const spine = bone({ parent: hips, length: 118, rotation: cycle([-84, -86, -84, -86], 0) });
const chest = bone({ parent: spine, length: 0, x: -12, rotation: 85 });

/** A tapering sleeve round two bones, as they stand at time 0, which is when a skin is bound. */
function sleeve(bones: [Bone, Bone], wide: number, narrow: number, fill: string): SceneNode {
  const side = (sign: number): Point[] =>
    times(10, (i) => {
      const { x, y, rotation, length } = bones[i < 5 ? 0 : 1].pose(0);
      const angle = rotation * TURN / 360;
      const ahead = length * (i < 5 ? i : i - 4) / 5;
      const aside = sign * (wide + (narrow - wide) * i / 9) / 2;
      return [
        x + ahead * Math.cos(angle) - aside * Math.sin(angle),
        y + ahead * Math.sin(angle) + aside * Math.cos(angle),
      ];
    });
  return polygon({
    points: skin([...side(1), ...side(-1).reverse()], bones),
    fill,
    stroke: fill,
    strokeWidth: 10,
    lineJoin: "round",
  });
}

/** The properties that put a node at a bone's tip, turned with it. */
function atTipOf(limb: Bone): NodeProps {
  return {
    x: (t: number) => limb.pose(t).tip[0],
    y: (t: number) => limb.pose(t).tip[1],
    rotation: (t: number) => limb.pose(t).rotation,
  };
}

function leg(lag: number, cloth: string, leather: string): SceneNode[] {
  const thigh = bone({ parent: hips, length: 92, rotation: cycle([63, 69, 85, 100, 110, 101, 72, 58], lag) });
  const shin = bone({ parent: thigh, length: 90, rotation: cycle([4, 17, 10, 5, 12, 48, 64, 30], lag) });
  const ankle = bone({ parent: shin, length: 0, rotation: cycle([-84, -86, -95, -104, -96, -82, -92, -92], lag) });
  const shoe = path({ ...atTipOf(ankle), d: "M-14-6H10C14 2 38 2 38 14H-14Z", fill: leather });
  return [sleeve([thigh, shin], 36, 14, cloth), shoe];
}

function arm(lag: number, cloth: string, hand: string): SceneNode[] {
  const upper = bone({ parent: chest, length: 64, rotation: cycle([124, 96, 66, 96], lag) });
  const lower = bone({ parent: upper, length: 48, rotation: cycle([-14, -22, -48, -30], lag) });
  return [
    ellipse({ ...atTipOf(lower), transform: [1, 0, 0, 1, 12, 0], width: 28, height: 20, fill: hand }),
    sleeve([upper, lower], 20, 10, cloth),
  ];
}

const coat = path({
  ...atTipOf(spine),
  d: "M4-8C6 14-10 26-50 28L-138 32Q-144 0-138-34L-40-28C-14-28 2-22 4-8Z",
  fill: "#f2552c",
});
const head = group({
  ...atTipOf(spine),
  children: [
    circle({ x: 34, y: 4, radius: 27, fill: "#ffd2a8" }),
    circle({ x: 36, y: 19, radius: 3, fill: "#2b1b3d" }),
    path({ d: "M34-25L50 30C78 22 76-30 34-25Z", fill: "#2b1b3d" }),
    rect({ x: 5, y: 1, width: 15, height: 48, radius: 7, fill: "#ffe08a" }),
  ],
});

/** Ridges repeat in the distance that they slide during one loop. */
function ridge(top: number, swell: number, pace: number, fill: string): SceneNode {
  const period = pace * SPEED * LOOP;
  const rise = (x: number): number => Math.sin(TURN * x / period) + 0.35 * Math.sin(2 * TURN * x / period + 1);
  const crest = times(340, (i): Point => [8 * i, top - swell * rise(8 * i)]);
  return polygon({ points: [...crest, [2712, 720], [0, 720]], x: (t) => -period * t / LOOP, fill });
}

const sky = linearGradient({ from: [0, -360], to: [0, 200], stops: [[0, "#ffe3b3"], [1, "#ff9e7d"]] });
const pebbles = times(
  14,
  (i) =>
    ellipse({
      x: (t) => 1300 - (i * 283 + SPEED * t) % 1320,
      y: GROUND + 22 + i * 37 % 76,
      width: 26 + i % 3 * 16,
      height: 5,
      fill: "#5a3a70",
    }),
);

export default scene({
  width: 1280,
  height: 720,
  duration: LOOP,
  children: [
    rect({ x: 640, y: 360, width: 1280, height: 720, fill: sky }),
    circle({ x: 900, y: 300, radius: 130, fill: "#fff6df" }),
    ridge(430, 26, 0.4, "#f0a08f"),
    ridge(520, 34, 0.7, "#c97b8e"),
    rect({ x: 640, y: GROUND + 60, width: 1280, height: 120, fill: "#35214a" }),
    ...pebbles,
    ...[...arm(0.5, "#b93a22", "#e0a97f"), ...leg(0.5, "#1d1230", "#d9c6ad"), ...leg(0, "#33245c", "#fff6df")],
    ...[coat, head, ...arm(0, "#ff7a45", "#ffd2a8")],
  ],
});
