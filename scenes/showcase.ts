/** The title. A timeline says what happens in order; the shutter does the rest, so whatever is fast streaks. */

import {
  all,
  chain,
  circle,
  type Clip,
  group,
  letters,
  polygon,
  random,
  rect,
  scene,
  stagger,
  text,
  wait,
} from "shutterline";
import { polar, times } from "./_geometry.ts";

const NIGHT = "#0d1021";
const PAPER = "#f6f1e7";
const SPECTRUM = ["#ffd166", "#ff8c42", "#f25f7a", "#b565d9", "#5b8cff", "#3ddbd9"];

// Six blades that slide along one another. They only touch, and no background shows between them.
const blades = SPECTRUM.map((fill) => polygon({ points: [[0, 0], polar(300, 0), polar(300, 60)], fill }));
const iris = group({
  x: 640,
  y: 345,
  scale: 0,
  clip: circle({ radius: 84 }),
  children: blades.map((blade, i) => group({ rotation: 60 * i, children: [blade] })),
});

function openTo(gap: number, duration: number): Clip {
  const [x, y] = polar(gap, 120);
  return all(...blades.map((blade) => blade.to({ x, y }, { duration })));
}

const word = letters({ text: "Shutterline", size: 138, weight: 700, letterSpacing: -4, fill: PAPER });
const slides = word.children.map((glyph) =>
  glyph.from({ x: glyph.at(0).x + 1100 }, { duration: 0.6, ease: "expo-out" })
);
const motto = text({ text: "Every frame is an exposure.", x: 6, y: 64, size: 33, fill: "#9aa3c7" });
const lockup = group({ children: [iris, group({ x: 392, y: 364, children: [word, motto] })] });

const next = random("comets");
const comets = times(42, (i) => {
  const side = i % 2 === 0 ? 1 : -1;
  const nearness = next();
  const y = 360 + side * (150 + 190 * next());
  const start = next();
  const laps = 1 + Math.floor(7 * nearness ** 2);
  const size = 2 + 7 * nearness;
  const x = (t: number): number => 1500 - 1720 * ((start + laps * t / 4) % 1);
  return rect({
    x,
    y,
    width: size * (1 + 2 * laps),
    height: size,
    radius: size,
    fill: SPECTRUM[(i >> 1) % 6],
    opacity: 0.25 + 0.6 * nearness,
  });
});

export default scene({
  width: 1280,
  height: 720,
  duration: 4,
  background: NIGHT,
  render: { samples: "auto" },
  children: [...comets, lockup],
  timeline: chain(
    all(
      iris.to({ scale: 1.7 }, { duration: 0.6, ease: "back-out" }),
      iris.to({ rotation: 540 }, { duration: 0.7, ease: "cubic-out" }),
    ),
    all(
      iris.to({ x: 262, scale: 1, rotation: 240 }, { duration: 0.6, ease: "quart-in-out" }),
      openTo(36, 0.8),
      chain(wait(0.15), stagger(slides, { each: 0.035 })),
      chain(wait(0.8), motto.from({ y: 80, opacity: 0 }, { duration: 0.5, ease: "ease-out" })),
    ),
    wait(1.2),
    openTo(0, 0.25),
    lockup.to({ x: -1300 }, { duration: 0.45, ease: "back-in" }),
  ),
});
