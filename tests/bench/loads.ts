/** Each load builds a scene and its twin: a function that draws the same picture with Skia at any time. */

import { Path2D } from "../packages/skia.ts";
import { mapLoad, paintsLoad, textLoad } from "./drawing_loads.ts";
import { polygonScene } from "./polygon_scene.ts";
import { workload, WORKLOADS } from "./workloads.ts";

function polygonTwin(name) {
  const shapes = workload(name).map((shape) => {
    const path = new Path2D();
    shape.points.forEach(([x, y], i) => i === 0 ? path.moveTo(x, y) : path.lineTo(x, y));
    path.closePath();
    return { ...shape, path, style: `rgba(${shape.color.join(",")},${shape.opacity})` };
  });
  return (context, t) => {
    for (const { path, style, x, y, vx, vy, angle, spin } of shapes) {
      const cos = Math.cos(angle + spin * t);
      const sin = Math.sin(angle + spin * t);
      context.setTransform(cos, sin, -sin, cos, x + vx * t, y + vy * t);
      context.fillStyle = style;
      context.fill(path);
    }
  };
}

export const LOADS = {
  ...Object.fromEntries(
    WORKLOADS.map((name) => [name, () => ({ scene: polygonScene(name), twin: polygonTwin(name) })]),
  ),
  text: textLoad,
  map: mapLoad,
  paints: paintsLoad,
};
