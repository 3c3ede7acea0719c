/**
 * A chart from parameters. Try `--param 'values=[5, 9, 2]' --param labels=A,B,C`, or give `batch` a table of them.
 * The figures here are made up.
 */

import { group, keyframes, line, rect, scene, text } from "shutterline";

export const params = {
  title: "Rides by weekday",
  note: "Thousands, in a sample week",
  labels: "Mon,Tue,Wed,Thu,Fri,Sat,Sun",
  values: [42, 51, 48, 57, 69, 88, 61],
  accent: "#ff5a36",
};

const INK = "#1b2233";
const QUIET = "#737b8e";
const LEFT = 110;
const RIGHT = 1170;
const BASE = 610;
const TALLEST = 350;

export default ({ title, note, labels, values, accent }: typeof params) => {
  const most = Math.max(...values);
  const slot = (RIGHT - LEFT) / values.length;
  const names = labels.split(",");
  const bars = values.map((value, i) => {
    const start = 0.4 + 0.6 * i / values.length;
    const grown = keyframes([[start, 0], [start + 1, 1, "expo-out"]]);
    const height = (t: number): number => TALLEST * grown(t) * value / most;
    const isPeak = value === most;
    const lit = (usual: string) => isPeak ? keyframes([[1.6, usual], [2, accent]]) : usual;
    return group({
      x: LEFT + slot * (i + 0.5),
      y: BASE,
      children: [
        rect({ y: (t) => -height(t) / 2, width: 0.72 * slot, height, radius: 8, fill: lit("#c5ccdb") }),
        // A counter is easier to read when it is not blurred.
        text({
          text: (t) => Math.round(value * grown(t)),
          y: (t) => -height(t) - 16,
          size: 34,
          weight: 700,
          align: "center",
          fill: lit(INK),
          opacity: grown,
          motionBlur: false,
        }),
        text({ text: names[i] ?? "", y: 46, size: 24, align: "center", fill: QUIET, opacity: grown }),
      ],
    });
  });
  const arrived = keyframes([[0, 0], [0.8, 1, "expo-out"]]);
  const heading = group({
    x: (t) => LEFT - 60 * (1 - arrived(t)),
    opacity: arrived,
    children: [
      text({ text: title, y: 130, size: 58, weight: 700, letterSpacing: -1.5, fill: INK }),
      text({ text: note, y: 176, size: 26, fill: QUIET }),
    ],
  });
  const axis = line({
    points: [[LEFT, BASE + 9], [RIGHT, BASE + 9]],
    stroke: INK,
    strokeWidth: 2,
    trim: (t) => [0, arrived(t)],
  });
  return scene({ width: 1280, height: 720, duration: 3, background: "#faf8f4", children: [heading, axis, ...bars] });
};
