/** The samples that the meshes of a 3D view need, for their motion and for the lens. */

import { boxAround, cornersOf, NO_BOX, padded, union } from "../../geometry/box.ts";
import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import { TILE } from "../channels/tiles.ts";
import type { PlacedMesh, ViewShader } from "../list/view_shader.ts";
import { isJump, type ShapeSample } from "../motion/steps.ts";
import { boxOfMesh, projected } from "../view3d/shown_box.ts";
import { type Counts, MOST_FOR_MOTION, SAMPLES_PER_PIXEL } from "./counts.ts";
import { placed } from "./points.ts";

/** For the area of the disc into which a lens spreads a thing, over the area of the thing itself. */
const SAMPLES_PER_AREA = 12;
const MOST = 4096;
/** One sample in so many is looked at. An odd number does not fall in step with the pattern of the lens. */
const STRIDE = 5;
/** So many points of a cloud are followed one by one. Any other mesh is judged whole, from a few of its vertices. */
const CLOUD_POINTS = 256;
const MESH_VERTICES = 32;

interface MeshSample {
  readonly view: ViewShader;
  readonly mesh: PlacedMesh;
  readonly matrix: Matrix;
}

export function countForMeshes(counts: Counts, shapes: readonly ShapeSample[]): void {
  const some = shapes.filter((_, k) => k % STRIDE === 0);
  const views = some.map(({ shader }) => shader as ViewShader);
  if (views.some(({ meshes }) => meshes.length !== views[0].meshes.length)) return;
  views[0]?.meshes.forEach(({ data }, i) => {
    if (views.some(({ meshes }) => meshes[i].data.positions.length !== data.positions.length)) return;
    countForMesh(counts, views.map((view, k) => ({ view, mesh: view.meshes[i], matrix: some[k].matrix })));
  });
}

function countForMesh(counts: Counts, shapes: readonly MeshSample[]): void {
  const { mesh: { data, pointSize }, matrix: [a, b, c, d] } = shapes[0];
  const vertices = data.positions.length / 3;
  const isCloud = data.triangles.length + data.segments.length === 0 && vertices <= CLOUD_POINTS;
  const stride = isCloud ? 3 : 3 * Math.ceil(vertices / MESH_VERTICES);
  const places = shapes.map(({ view, mesh, matrix }) =>
    placed(projected(view, mesh, mesh.data.positions, stride), matrix)
  );
  const { left, top, right, bottom } = boxAround(places[0], IDENTITY);
  const width = data.points.length > 0
    ? pointSize * Math.sqrt(Math.abs(a * d - b * c))
    : Math.max(right - left, bottom - top);
  let most = 0;
  for (let at = 0; at < places[0].length; at += 2) {
    const path = places.flatMap((points) => [points[at], points[at + 1]]);
    const box = boxAround(path, IDENTITY);
    // The samples that were passed over reach a little farther.
    if (isCloud) counts.need(padded(box, width + (box.right - box.left) / 4), samplesFor(path, width), MOST);
    else if (counts.shows(box)) most = Math.max(most, samplesFor(path, width) || 0);
  }
  if (most <= counts.least) return;
  const box = shapes.map(({ view, mesh, matrix }) => boxAround(cornersOf(boxOfMesh(view, mesh)), matrix)).reduce(
    union,
    NO_BOX,
  );
  counts.need(padded(box, Math.min(TILE, (box.right - box.left) / 4)), most, MOST);
}

/** For a thing `width` pixels wide that is seen at these x, y pairs, in order of time. */
function samplesFor(path: readonly number[], width: number): number {
  const { left, top, right, bottom } = boxAround(path, IDENTITY);
  const spread = Math.max(right - left, bottom - top);
  const steps: number[] = [];
  for (let at = 2; at < path.length; at += 2) {
    steps.push(Math.hypot(path[at] - path[at - 2], path[at + 1] - path[at - 1]));
  }
  const length = steps.reduce((sum, step, k) => isJump(steps, k) ? sum : sum + step, 0);
  // Motion follows a line, but a lens scatters a point over a disc.
  if (length < 3 * spread) return Math.min(MOST_FOR_MOTION, SAMPLES_PER_PIXEL * length);
  return Math.max(SAMPLES_PER_PIXEL * spread, SAMPLES_PER_AREA * (spread / Math.max(1, width)) ** 2);
}
