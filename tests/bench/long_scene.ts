import { scene, star } from "shutterline";

const children = Array.from(
  { length: 24 },
  (_, i) =>
    star({
      x: 60 + 104 * (i % 6),
      y: 50 + 86 * Math.floor(i / 6),
      radius: 40,
      rotation: (t) => 9 * (i + 1) * t,
      fill: `hsl(${15 * i} 70% 60%)`,
    }),
);

export default scene({ width: 640, height: 360, duration: 100, children });
