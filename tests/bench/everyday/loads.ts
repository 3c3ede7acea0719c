/**
 * Seven scenes of the kind that people really make, each built from what `contentFrom` gives. Some values that never
 * change are functions of time on purpose: a renderer has to find out for itself that they stand still.
 */

import { box, disc, faded, gradient, HEIGHT, label, loadOf, moved, picture, WIDTH, zigzag } from "./parts.ts";

export const EVERYDAY_LOADS = { backdrop, slide, photo, crossfade, cards, glow, whip };

/** A gradient that turns slowly, and one ball. */
function backdrop({ color }) {
  return loadOf([
    gradient([[0, color(18)], [1, color(45)]], (t) => 0.4 + 0.15 * t),
    disc((t) => WIDTH / 2 + 800 * zigzag(1.5 * t), 600, 60, color(70)),
  ]);
}

/** A still page, a growing bar chart, and a cursor that crosses every row. */
function slide({ next, color, page }) {
  const bar = (_, i) => {
    const speed = 30 + 50 * next();
    const height = (t) => 20 + speed * t;
    return box(() => 300 + 190 * i, (t) => 1020 - height(t) / 2, 120, height, 12, color(60));
  };
  const cursor = box((t) => 100 + 420 * t, () => HEIGHT / 2, 4, () => HEIGHT, 0, "white");
  return loadOf([...page(), ...Array.from({ length: 8 }, bar), cursor]);
}

/** A slow zoom into a photograph, under a caption. */
function photo({ photograph, caption }) {
  const zoom = { x: (t) => WIDTH / 2 + 12 * t, scale: (t) => 0.85 + 0.02 * t };
  return loadOf([picture(photograph(2400, 1600), zoom), ...caption()]);
}

/** One page dissolves into another. */
function crossfade({ page }) {
  return loadOf([...page(), faded((t) => 0.1 + 0.2 * t, page())]);
}

/** Twelve cards with soft shadows drift over a light ground. */
function cards({ next, color, words }) {
  const card = (_, i) => {
    const phase = 6 * next();
    const x = (t) => 270 + 460 * (i % 4) + 24 * Math.sin(2 * t + phase);
    const y = (t) => 200 + 340 * (i >> 2) + 18 * Math.cos(3 * t + phase);
    return moved(x, y, [
      box(0, 0, 400, 260, 24, "white", { y: 12, blur: 16, color: "rgba(20,30,60,0.3)" }),
      box(() => -130, () => -60, 64, () => 64, 14, color(55)),
      label(words(2), -164, 30, 36, 700, "#1a2030"),
      label(words(3), -164, 80, 26, 400, "#556077"),
    ]);
  };
  const ground = box(() => WIDTH / 2, () => HEIGHT / 2, WIDTH, () => HEIGHT, 0, "#e8ecf4");
  return loadOf([ground, ...Array.from({ length: 12 }, card)]);
}

/** Wide, breathing blurs behind a title. */
function glow({ next, color, words }) {
  const blob = (_, i) => {
    const y = 250 + 580 * next();
    const phase = 6 * next();
    const x = (t) => 250 + 350 * i + 90 * Math.sin(t + phase);
    const radius = (t) => 230 + 50 * Math.sin(2 * t + phase);
    return disc(x, y, radius, color(55), { blur: 90, blend: "screen" });
  };
  return loadOf([...Array.from({ length: 5 }, blob), label(words(3), 360, 580, 140, 700)]);
}

/** A photograph that crosses 120 px a frame. */
function whip({ photograph }) {
  const pan = { x: (t) => WIDTH / 2 + 1000 * zigzag(3.6 * t), scale: () => 1 };
  return loadOf([picture(photograph(4096, 1200), pan)]);
}
