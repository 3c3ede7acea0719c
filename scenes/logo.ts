/** A logo that draws itself and morphs. `trim` reveals a stroke, and any path can turn into any other. */

import { all, chain, circle, group, linearGradient, path, scene, text, wait } from "shutterline";

const DROP = "M0-130C40-70 92-20 92 38A92 92 0 0 1-92 38C-92-20-40-70 0-130Z";
const LEAF = "M112-118C122 20 70 122-44 108L-92 140L-104 128L-76 84C-140-30-40-116 112-118Z";
const BIRD =
  "M142-52L108-36C112 50 50 108-30 100L-140 118L-84 52C-124 10-134-60-118-124C-80-70-30-40 22-34C30-92 96-100 112-60Z";

const PAPER = "#f3f0e6";
const PINE = "#12352f";
const wash = (top: string, bottom: string) =>
  linearGradient({ from: [70, -130], to: [-70, 130], stops: [[0, top], [1, bottom]] });

const mark = path({
  d: DROP,
  fill: wash("#7fd8f2", "#1f7fd0"),
  fillOpacity: 0,
  stroke: PINE,
  strokeWidth: 9,
  lineCap: "round",
  lineJoin: "round",
  trim: [0, 0],
});
const pen = { stroke: PINE, strokeWidth: 9, lineCap: "round", trim: [0, 0] } as const;
const vein = path({ ...pen, d: "M-52 72C-20 20 10-14 56-58" });
const wing = path({ ...pen, d: "M36 12C20 46-20 52-52 26" });
const eye = circle({ x: 76, y: -50, radius: 0, fill: PINE });
const name = text({
  text: "wellspring",
  x: 640,
  y: 590,
  size: 76,
  weight: 700,
  letterSpacing: 26,
  align: "center",
  fill: PINE,
  opacity: 0,
});

const morph = { duration: 0.7, ease: "quart-in-out" };
const brisk = { duration: 0.3 };

export default scene({
  width: 1280,
  height: 720,
  background: PAPER,
  children: [group({ x: 640, y: 290, scale: 1.3, children: [mark, vein, wing, eye] }), name],
  timeline: chain(
    mark.to({ trim: [0, 1] }, { duration: 1 }),
    mark.to({ fillOpacity: 1 }, brisk),
    wait(0.2),
    mark.to({ d: LEAF, fill: wash("#c8e86a", "#2fa46a") }, morph),
    vein.to({ trim: [0, 1] }, brisk),
    wait(0.2),
    all(vein.to({ trim: [1, 1] }, brisk), mark.to({ d: BIRD, fill: wash("#ffc857", "#f2613f") }, morph)),
    all(
      wing.to({ trim: [0, 1] }, brisk),
      eye.to({ radius: 7 }, { ...brisk, ease: "back-out" }),
      name.to({ letterSpacing: -2, opacity: 1 }, { duration: 0.9, ease: "expo-out" }),
    ),
    wait(0.7),
  ),
});
