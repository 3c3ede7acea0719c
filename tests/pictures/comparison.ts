/** The same shapes, drawn once by Skia's canvas and by Shutterline with its defaults. */

import { polygon, renderFrame, scene } from "shutterline";
import { createCanvas } from "../packages/skia.ts";
import { saveSheet } from "./sheet.ts";

const WIDTH = 136;
const HEIGHT = 84;

const polar = (
  radius,
  degrees,
) => [radius * Math.cos(degrees * Math.PI / 180), radius * Math.sin(degrees * Math.PI / 180)];
const wedges = (count, radius, width, fill) =>
  Array.from({ length: count }, (_, i) => ({
    points: [[0, 0], polar(radius, 360 * i / count + 4), polar(radius, 360 * (i + width) / count + 4)],
    fill: fill(i),
  }));

const CASES = {
  spinning: {
    background: "#0d1021",
    spin: 1500,
    shapes: wedges(4, 38, 0.4, (i) => ["#ffd166", "#f25f7a", "#5b8cff", "#3ddbd9"][i]),
  },
  touching: { background: "white", spin: 0, shapes: wedges(24, 90, 1, (i) => i % 2 ? "#1d2f7a" : "#22368c") },
  contrasting: { background: "#00c43c", spin: 0, shapes: wedges(18, 90, 0.5, () => "#ff2a55") },
};

function onCanvas({ background, shapes }) {
  const context = createCanvas(WIDTH, HEIGHT).getContext("2d");
  context.fillStyle = background;
  context.fillRect(0, 0, WIDTH, HEIGHT);
  context.translate(WIDTH / 2, HEIGHT / 2);
  for (const { points, fill } of shapes) {
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    context.fillStyle = fill;
    context.fill();
  }
  return { width: WIDTH, height: HEIGHT, data: new Uint8Array(context.getImageData(0, 0, WIDTH, HEIGHT).data) };
}

function ours({ background, spin, shapes }) {
  const children = shapes.map((shape) => polygon({ ...shape, x: WIDTH / 2, y: HEIGHT / 2, rotation: (t) => spin * t }));
  return renderFrame(scene({ width: WIDTH, height: HEIGHT, background, children }), { workers: 1 });
}

const { spinning, touching, contrasting } = CASES;
await saveSheet("comparison.png", 3, [
  ["Canvas: no motion blur", onCanvas(spinning)],
  ["Canvas: seams where shapes touch", onCanvas(touching)],
  ["Canvas: dark edges", onCanvas(contrasting)],
  ["Shutterline: a true exposure", await ours(spinning)],
  ["Shutterline: none", await ours(touching)],
  ["Shutterline: mixed as light", await ours(contrasting)],
], 2);
