/** An imported diagram of the soundtrack, over its spectrum. */

import { all, chain, group, loadSvg, rect, spring, stagger, wait } from "shutterline";
import { times } from "../_geometry.ts";
import { BEAT, GOLD, heading, MARGIN, PAPER, shot, startOf } from "./_look.ts";
import { music } from "./_music.ts";

const BANDS = 41;
const diagram = await loadSvg(new URL("patch.svg", import.meta.url));

/** Bars fall more slowly than the sound does, which is easier to follow. */
function loudness(band: number, t: number): number {
  const frame = Math.floor(30 * (t + startOf("patch")) + 1e-6);
  return Math.max(...times(4, (back) => 0.8 ** back * music.spectrum((frame - back) / 30, BANDS)[band] ** 0.4));
}

const bars = times(BANDS, (band) => {
  const height = (t: number): number => 24 + 300 * loudness(band, t);
  return rect({
    x: MARGIN + 12 + 40.4 * band,
    y: (t) => 980 - height(t) / 2,
    width: 24,
    height,
    radius: 12,
    fill: GOLD,
    motionBlur: false,
  });
});

const pop = (id: string) => diagram.find(id).from({ scale: 0 }, { duration: 0.7, ease: spring({ bounce: 0.35 }) });
const join = (id: string) => diagram.find(id).from({ opacity: 0, x: -40 }, { duration: 0.4, ease: "expo-out" });
const { node, enter } = heading(3, "You can hear it", PAPER);

export default shot("patch", {
  background: "#35299a",
  children: [...bars, group({ x: MARGIN, y: 320, children: [diagram] }), node],
  timeline: all(
    chain(wait(0.3), enter),
    chain(wait(BEAT), stagger(["tone", "envelope", "echo", "kick", "mix"].map(pop), { each: BEAT / 2 })),
    chain(wait(1.4 * BEAT), stagger(["to-envelope", "to-echo"].map(join), { each: BEAT / 2 })),
    chain(wait(2.9 * BEAT), all(join("echo-to-mix"), join("kick-to-mix"))),
  ),
});
