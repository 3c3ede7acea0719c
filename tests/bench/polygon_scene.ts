import { polygon, scene } from "shutterline";
import { workload } from "./workloads.ts";

/** One of the five polygon loads through the public API. At one frame a second, time counts frames. */
export function polygonScene(name, size) {
  const children = workload(name, undefined, size).map(({ points, x, y, vx, vy, angle, spin, color, opacity }) =>
    polygon({
      points,
      x: (t) => x + vx * t,
      y: (t) => y + vy * t,
      rotation: (t) => (angle + spin * t) * 180 / Math.PI,
      fill: `rgb(${color.join(" ")})`,
      opacity,
    })
  );
  return scene({ fps: 1, children, render: { shutter: 360 } });
}
