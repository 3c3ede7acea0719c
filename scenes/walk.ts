/** A walk. The feet follow a path and the legs reach for it; a skin bends with the bones, and loose parts lag behind. */

import {
  type Bone,
  bone,
  circle,
  ellipse,
  group,
  keyframes,
  line,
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
const LIMB = 92;

/** Values at even moments of a stride, from the heel's strike. The far side is half a stride behind. */
function cycle(values: number[], lag: number): (t: number) => number {
  const keys = [...values, values[0]].map((value, i) => [STRIDE * i / values.length, value] as const);
  const curve = keyframes(keys, { interpolation: "catmull-rom", loop: "repeat" });
  return (t) => curve(t + lag * STRIDE);
}

/** The same for what happens at each of the two steps. */
const eachStep = (values: number[], lag = 0): (t: number) => number => cycle([...values, ...values], lag);

// The body sinks as a leg takes its weight. The back and then the head follow a moment later.
const hipHeight = eachStep([175, 168, 186, 196, 188]);
const hips = bone({ x: 560, y: (t) => GROUND - hipHeight(t), length: 0 });
const spine = bone({ parent: hips, length: 118, rotation: eachStep([-83, -79, -80, -85, -86]) });
const chest = bone({ parent: spine, length: 0, x: -12, rotation: 85 });
const neck = bone({ parent: spine, length: 0, rotation: eachStep([-9, -5, 3, 2, -5]) });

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
  // While it is down, a foot moves back with the ground.
  const ahead = cycle([88, 55, 22, -11, -44, -74, -92, -66, 8, 80], lag);
  const lift = cycle([5, 0, 0, 0, 6, 20, 42, 58, 42, 22], lag);
  const tilt = cycle([-24, -3, 0, 0, 12, 38, 70, 56, 14, -20], lag);
  const drop = (t: number): number => hipHeight(t) - 14 - lift(t);
  const aim = (t: number): number => Math.atan2(drop(t), ahead(t)) * 360 / TURN;
  const bend = (t: number): number => Math.acos(Math.min(1, Math.hypot(ahead(t), drop(t)) / (2 * LIMB))) * 360 / TURN;
  const thigh = bone({ parent: hips, length: LIMB, rotation: (t) => aim(t) - bend(t) });
  const shin = bone({ parent: thigh, length: LIMB, rotation: (t) => 2 * bend(t) });
  const ankle = bone({ parent: shin, length: 0, rotation: (t) => tilt(t) - aim(t) - bend(t) });
  const shoe = path({ ...atTipOf(ankle), d: "M-14-6H10C14 2 38 2 38 14H-14Z", fill: leather });
  return [sleeve([thigh, shin], 36, 14, cloth), shoe];
}

function arm(lag: number, cloth: string, hand: string): SceneNode[] {
  const upper = bone({ parent: chest, length: 64, rotation: cycle([138, 100, 52, 92], lag - 0.05) });
  const lower = bone({ parent: upper, length: 48, rotation: cycle([-8, -26, -72, -34], lag - 0.14) });
  return [
    ellipse({ ...atTipOf(lower), transform: [1, 0, 0, 1, 12, 0], width: 28, height: 20, fill: hand }),
    sleeve([upper, lower], 20, 10, cloth),
  ];
}

const flare = eachStep([18, 24, 12, 2, 6]);

/** Each point of the scarf is where the neck was a moment before, and flutters more the farther out it is. */
const scarf = line({
  points: (t) =>
    times(24, (i): Point => {
      const [x, y] = spine.pose(t - 0.012 * i).tip;
      return [x - 8 - 5.5 * i, y + 0.9 * i + 0.5 * i * Math.sin(0.35 * i - 2 * TURN * t / STRIDE)];
    }),
  stroke: "#ffe08a",
  strokeWidth: 15,
  lineCap: "round",
  lineJoin: "round",
});
const coat = path({
  ...atTipOf(spine),
  d: (t) =>
    `M4-8C6 14-10 26-50 28L-138 32Q-148 0 ${-140 + flare(t) / 2} ${-36 - flare(t)}Q-90-30-40-28C-14-28 2-22 4-8Z`,
  fill: "#f2552c",
});
const head = group({
  ...atTipOf(neck),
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
    ellipse({ x: 560, y: GROUND + 8, width: (t) => 700 - 2.6 * hipHeight(t), height: 14, fill: "#1d1230a0" }),
    ...[...arm(0.5, "#b93a22", "#e0a97f"), ...leg(0.5, "#1d1230", "#d9c6ad"), ...leg(0, "#33245c", "#fff6df")],
    ...[scarf, coat, head, ...arm(0, "#ff7a45", "#ffd2a8")],
  ],
});
