/** Where on screen the meshes of a 3D view can show. */

import { boxAround, cornersOf, EVERYWHERE, isEmpty, NO_BOX, padded, union } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { IDENTITY } from "../../geometry/matrix.ts";
import { heightAbove, pulledBack } from "../../geometry/space.ts";
import { bitsOf } from "../../support/bits.ts";
import { clamp } from "../../support/numbers.ts";
import * as L from "../list/display_list.ts";
import { GUARD } from "../list/edge_rule.ts";
import type { PlacedMesh, ViewShader } from "../list/view_shader.ts";

/** In pixels: how far a sample can lie from its pixel's corner, and a little more. */
const OFFSET_REACH = 4;

const known = new WeakMap<L.DisplayList, Map<number, Int32Array>>();

/** Left, top, right and bottom in whole pixels, over all the samples of a view's entry. */
export function shownBoxOf(list: L.DisplayList, entry: number): Int32Array {
  if (!known.has(list)) known.set(list, new Map());
  const boxes = known.get(list)!;
  if (!boxes.has(entry)) {
    const { left, top, right, bottom } = padded(measure(list, entry), OFFSET_REACH);
    boxes.set(entry, Int32Array.from([left, top, right, bottom], (side) => clamp(side, -GUARD, GUARD)));
  }
  return boxes.get(entry)!;
}

function measure(list: L.DisplayList, entry: number): Box {
  const { entries, brushes, shaders } = list;
  const at = entry * L.ENTRY_SIZE;
  let shown = NO_BOX;
  for (let brush = entries[at + L.FIRST_BRUSH]; brush < entries[at + L.END_BRUSH]; brush++) {
    const view = shaders[brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER]] as ViewShader;
    if (view.meshes.length > MANY_MESHES) return EVERYWHERE;
    const box = view.meshes.reduce((box, mesh) => union(box, boxOfMesh(view, mesh)), NO_BOX);
    if (!(box.right - box.left < GUARD) && !isEmpty(box)) return EVERYWHERE;
    for (const sample of isEmpty(box) ? [] : bitsOf(brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES])) {
      shown = union(shown, boxAround(cornersOf(box), L.matrixOf(list, entry, sample)));
    }
  }
  return shown;
}

/** Measuring so many would cost more than it saves. */
const MANY_MESHES = 200;

/** In the view's rectangle. A mesh that reaches behind the camera may show anywhere. */
export function boxOfMesh(view: ViewShader, mesh: PlacedMesh): Box {
  const { bounds } = mesh.data;
  if (!(bounds[0] <= bounds[3])) return NO_BOX;
  const corners = Array.from({ length: 24 }, (_, i) => bounds[i % 3 + 3 * (i / 3 >> i % 3 & 1)]);
  const points = projected(view, mesh, corners, 3);
  if (!points.every(Number.isFinite)) return EVERYWHERE;
  return padded(boxAround(points, IDENTITY), 1 + Math.max(mesh.lineWidth, mesh.pointSize));
}

/** Points of a mesh, `stride` numbers apart, as x, y pairs in the view's rectangle. One behind the camera is NaN. */
export function projected(
  { camera }: ViewShader,
  { model }: PlacedMesh,
  positions: ArrayLike<number>,
  stride: number,
): number[] {
  const [x, y, w, depth] = [camera.x, camera.y, camera.w, camera.depth].map((plane) => pulledBack(plane, model));
  const points: number[] = [];
  for (let at = 0; at < positions.length; at += stride) {
    const divisor = heightAbove(depth, positions, at) < camera.near ? NaN : heightAbove(w, positions, at);
    points.push(heightAbove(x, positions, at) / divisor, heightAbove(y, positions, at) / divisor);
  }
  return points;
}
