/** A sound made in the script, and a picture that listens to it. Render it to `.mp4` to hear it. */

import { circle, group, rect, scene, sound, synthesize } from "shutterline";
import { times, TURN } from "./_geometry.ts";

const NOTES = [0, 7, 12, 15, 19, 15, 24, 22];
const BANDS = 36;

const music = synthesize((t) => {
  const [beat, age] = [t % 0.5, t % 0.25];
  const hertz = 165 * 2 ** (NOTES[Math.floor(4 * t) % NOTES.length] / 12);
  const tone = times(7, (k) => Math.sin(TURN * (k + 1) * hertz * age) / (k + 1)).reduce((sum, part) => sum + part);
  const kick = Math.sin(TURN * (50 * beat + 3 * (1 - Math.exp(-30 * beat))));
  const hiss = (Math.random() - 0.5) * Math.exp(-40 * age);
  return 0.25 * tone * (1 - 4 * age) + 0.45 * kick * (1 - 2 * beat) ** 3 + 0.15 * hiss;
}, { duration: 4 });

// Low notes are at the bottom, and the two sides mirror each other.
const rays = times(2 * BANDS, (i) => {
  const band = i < BANDS ? i : 2 * BANDS - 1 - i;
  const height = (t: number): number => 12 + 260 * music.spectrum(t, BANDS)[band] ** 0.35;
  const ray = rect({
    y: (t) => 140 + height(t) / 2,
    width: 9,
    height,
    radius: 4.5,
    fill: `oklch(0.78 0.17 ${20 + 7 * band})`,
  });
  return group({ rotation: (i + 0.5) * 180 / BANDS, children: [ray] });
});

export default scene({
  width: 1280,
  height: 720,
  background: "#0f0d22",
  children: [
    sound({ source: music }),
    group({
      x: 640,
      y: 340,
      motionBlur: false,
      children: [...rays, circle({ radius: (t) => 60 + 160 * music.level(t), fill: "#fff4e0" })],
    }),
  ],
});
