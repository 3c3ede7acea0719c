/** Compositing over a picture: a soft mask brings the colour in, and a frosted card slides across. */

import { column, group, image, keyframes, linearGradient, noise, rect, type RgbaImage, scene, text } from "shutterline";

/** Ridges in haze. `await loadImage("photo.jpg")` would do as well. */
function landscape(width: number, height: number): RgbaImage {
  const rough = noise("ridges");
  const data = new Uint8ClampedArray(4 * width * height);
  for (let x = 0; x < width; x++) {
    const crests = [0, 1, 2, 3, 4].map((ridge) =>
      [1, 2, 4, 8, 16, 32].reduce((y, k) => y + 80 * rough(k * x / 420, 9 * ridge + k) / k, 360 + 85 * ridge)
    );
    for (let y = 0; y < height; y++) {
      const sun = Math.hypot(x - 930, y - 270);
      const glow = 70 * Math.exp(-sun / 260) + 90 * Math.max(0, Math.min(1, 62 - sun));
      let color = [90 + 0.5 * y + glow, 95 + 0.2 * y + glow, 175 - 0.12 * y + 0.6 * glow];
      crests.forEach((crest, ridge) => {
        const cover = Math.max(0, Math.min(1, y - crest));
        const haze = (y - crest) * (0.3 - 0.06 * ridge);
        const own = [205 - 46 * ridge + haze, 115 - 24 * ridge + haze / 2, 140 - 20 * ridge + haze / 3];
        color = color.map((value, i) => value + cover * (own[i] - value));
      });
      data.set([...color, 255], 4 * (y * width + x));
    }
  }
  return { width, height, data: new Uint8Array(data.buffer) };
}

const picture = image({ source: landscape(1400, 790), x: 640, y: 360, scale: (t) => 0.93 + 0.012 * t });
const edge = linearGradient({ from: [-250, 0], to: [250, 0], stops: [[0, "white"], [1, "transparent"]] });
const sweep = rect({
  x: keyframes([[0, -250], [2, 1530, "ease-in-out"]]),
  y: 360,
  width: 3200,
  height: 720,
  fill: edge,
});

const card = column({
  x: keyframes([[0.8, -320], [2, 420, "expo-out"], [4, 450]]),
  y: 450,
  padding: [56, 44],
  gap: 6,
  align: "start",
  radius: 32,
  fill: "#fff2",
  stroke: "#fff5",
  backdropBlur: 18,
  children: [text({ text: "Last light", size: 84, weight: 700 }), text({ text: "Five ridges, 19:42", size: 34 })],
});

export default scene({
  width: 1280,
  height: 720,
  duration: 4,
  children: [
    group({ filter: "grayscale(1) brightness(0.7)", children: [picture] }),
    group({ mask: sweep, children: [picture] }),
    card,
  ],
});
