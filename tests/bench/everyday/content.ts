/** Seeded colours, words and pictures for the everyday loads. */

import { noise, random } from "shutterline";
import { box, gradient, label, WIDTH } from "./parts.ts";

const WORDS = "light moves across the frame while every edge keeps its place and nothing waits for long".split(" ");

export function contentFrom(seed) {
  const next = random(seed);
  const color = (light) => `hsl(${Math.floor(360 * next())} 65% ${light}%)`;
  const words = (count) => Array.from({ length: count }, () => WORDS[Math.floor(next() * WORDS.length)]).join(" ");
  return {
    next,
    color,
    words,
    page: () => [
      gradient([[0, color(14)], [1, color(32)]], 0.5),
      label(words(4), 140, 200, 96, 700),
      ...[0, 1, 2, 3, 4].map((i) => label(words(7), 140, 340 + 70 * i, 44, 400)),
    ],
    caption: () => [
      box(() => WIDTH / 2, () => 960, 1100, () => 100, 16, "rgb(0 0 0 / 0.55)"),
      label(words(6), 450, 978, 52, 400),
    ],
    photograph: (width, height) => photograph(width, height, seed),
  };
}

/** Stands in for a photograph: broad shapes, hard edges and fine grain. */
function photograph(width, height, seed) {
  const field = noise(seed);
  const next = random(seed);
  const data = new Uint8ClampedArray(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const broad = field(x / 400, y / 400);
      const detail = field(x / 14, y / 14);
      const grain = 16 * (next() - 0.5);
      const light = 120 + 60 * broad + (broad + 0.3 * detail > 0.1 ? 50 * detail - 40 : 30) + grain;
      data[at] = light + 40 * broad;
      data[at + 1] = light;
      data[at + 2] = light - 50 * broad;
      data[at + 3] = 255;
    }
  }
  return { width, height, data: new Uint8Array(data.buffer) };
}
