/** What the shots share: colours, type, and their places in the music. */

import {
  all,
  type Clip,
  group,
  type Scene,
  scene,
  type SceneNode,
  type SceneProps,
  stagger,
  text,
  words,
} from "shutterline";

export const INK = "#11132a";
export const PAPER = "#f7f1e5";
export const CORAL = "#ff5d47";
export const GOLD = "#ffc145";
export const TEAL = "#1fb5a8";
export const VIOLET = "#6c5ce7";
export const MARGIN = 140;

export const BEAT = 0.5;
export const BAR = 4 * BEAT;
/** The bar on which each shot starts, and the last bar's end. */
export const BARS = { title: 0, law: 2, code: 5, patch: 8, chaos: 10, wave: 12, end: 14, over: 16 };

export type ShotName = Exclude<keyof typeof BARS, "over">;

/** The film's time at a shot's time 0. A transition takes the beat before a shot's first bar. */
export const startOf = (name: ShotName): number => Math.max(0, BARS[name] * BAR - BEAT);

export function shot(name: ShotName, props: SceneProps): Scene {
  const end = Object.values(BARS).find((bar) => bar > BARS[name])! * BAR;
  return scene({ name, duration: end - startOf(name), ...props });
}

/** A number and a line at the top left, and the clip that brings them in. */
export function heading(number: number, line: string, fill: string): { node: SceneNode; enter: Clip } {
  const count = text({
    id: "number",
    text: `0${number}`,
    x: MARGIN,
    y: 140,
    size: 32,
    weight: 700,
    letterSpacing: 3,
    fill: CORAL,
  });
  const title = words({ text: line, x: MARGIN - 4, y: 232, size: 84, weight: 700, letterSpacing: -2, fill });
  const rise = { duration: 0.6, ease: "expo-out" } as const;
  return {
    node: group({ children: [count, title] }),
    enter: all(
      count.from({ opacity: 0, x: MARGIN - 30 }, rise),
      stagger(title.children.map((word) => word.from({ opacity: 0, y: 290 }, rise)), { each: BEAT / 4 }),
    ),
  };
}
