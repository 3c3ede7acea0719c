/** The 3D loads. They have no Skia twin, so the reference engine is the yardstick. */

import { loadObj, mesh, scene, view3d } from "shutterline";

function turning(geometry) {
  const view = view3d({
    camera: { position: [0, 0.8, 4.3], target: [0, 0.1, 0], fov: 35 },
    lights: [{ type: "ambient", intensity: 0.3 }, { type: "directional", direction: [-1, -1, -1], intensity: 0.8 }],
    children: [mesh({ geometry, color: "peachpuff", shading: "gouraud", rotation: (t) => [0, 120 + 180 * t, 0] })],
  });
  return scene({ children: [view] });
}

/** 5,856 triangles, two thirds of the frame's height. Spot is by Keenan Crane, and is in the public domain. */
export async function spotScene() {
  return turning(await loadObj(new URL("spot.obj", import.meta.url)));
}

/** A ring of about `count` triangles. */
export function torusScene(count) {
  const side = Math.round(Math.sqrt(count / 2));
  const index = (i, j) => i % side * side + j % side;
  const cells = Array.from({ length: side * side }, (_, n) => [Math.floor(n / side), n % side]);
  const positions = cells.map(([i, j]) => {
    const round = 2 * Math.PI * i / side;
    const tube = 2 * Math.PI * j / side;
    const reach = 0.65 + 0.25 * Math.cos(tube);
    return [reach * Math.cos(round), reach * Math.sin(round), 0.25 * Math.sin(tube)];
  });
  return turning({
    positions,
    faces: cells.map(([i, j]) => [index(i, j), index(i + 1, j), index(i + 1, j + 1), index(i, j + 1)]),
  });
}
