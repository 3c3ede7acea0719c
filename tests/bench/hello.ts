import { circle, group, keyframes, polygon, rect, scene } from "shutterline";

const blades = [0, 60, 120].map((rotation) => rect({ width: 260, height: 18, rotation, fill: "#4cc9f0" }));

export default scene({
  width: 960,
  height: 540,
  duration: 2,
  background: "#10131c",
  children: [
    polygon({
      points: [[0, -110], [65, 89], [-105, -34], [105, -34], [-65, 89]],
      x: 200,
      y: 180,
      rotation: (t) => 360 * t,
      fill: "gold",
    }),
    group({ x: 700, y: 180, rotation: (t) => 1080 * t, children: blades }),
    circle({
      radius: 44,
      x: keyframes([[0, 80], [1, 880, "ease-in-out"], [2, 80, "ease-in-out"]]),
      y: 420,
      fill: "tomato",
      opacity: 0.8,
    }),
  ],
});
