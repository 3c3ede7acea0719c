/** How fast things move on screen, judged from a pass whose samples span the exposure. */

import { boxAround, cornersOf, intersection, isEmpty, union } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { invert, type Matrix } from "../../geometry/matrix.ts";
import * as L from "../list/display_list.ts";
import type { PlacedMesh, ViewShader } from "../list/view_shader.ts";
import { projected } from "../view3d/shown_box.ts";

/** The farthest, in pixels, that anything within `screen` moves from one sample to the next. */
export function longestStep(list: L.DisplayList, screen: Box): number {
  let longest = 0;
  for (let entry = 0; entry < list.entries.length / L.ENTRY_SIZE; entry++) {
    if (list.entries[entry * L.ENTRY_SIZE + L.KIND] !== L.GROUP) {
      longest = Math.max(longest, stepOfShape(list, entry, screen));
    }
  }
  return longest;
}

/** How many times longer than its neighbours a step must be, to be a jump. */
const JUMP = 4;

/** One shape in one sample. */
export interface ShapeSample {
  readonly list: L.DisplayList;
  readonly part: number;
  readonly matrix: Matrix;
  readonly shader: L.Shader | undefined;
}

function stepOfShape(list: L.DisplayList, entry: number, screen: Box): number {
  const { entries, brushes } = list;
  const at = entry * L.ENTRY_SIZE;
  const isPlain = entries[at + L.END_PART] - entries[at + L.FIRST_PART] === 1 &&
    brushes[entries[at + L.FIRST_BRUSH] * L.BRUSH_SIZE + L.BRUSH_SHADER] === L.NO_SHADER;
  if (isPlain && entries[at + L.MATRIX_STEP] === 0) return 0;

  const steps: number[] = [];
  const seen: boolean[] = [];
  let before: ShapeSample | undefined;
  for (let sample = 0; sample < list.dx.length; sample++) {
    const now = shapeInSample(list, entry, sample);
    steps.push(before && now ? stepBetween(list, before, now, screen) : 0);
    seen.push(before !== undefined && now !== undefined && crosses(before, now, screen));
    before = now;
  }
  return Math.max(0, ...steps.filter((_, k) => seen[k] && !isJump(steps, k)));
}

/** A step far longer than those beside it is a jump, as when a shape wraps round. No number of samples would blur it. */
export function isJump(steps: readonly number[], k: number): boolean {
  return steps[k] > JUMP * Math.max(steps[k - 1] ?? 0, steps[k + 1] ?? 0);
}

export function shapeInSample(list: L.DisplayList, entry: number, sample: number): ShapeSample | undefined {
  const { entries, parts, brushes, shaders } = list;
  const at = entry * L.ENTRY_SIZE;
  const part = recordWith(
    sample,
    parts,
    L.PART_SIZE,
    L.PART_SAMPLES,
    entries[at + L.FIRST_PART],
    entries[at + L.END_PART],
  );
  const brush = recordWith(
    sample,
    brushes,
    L.BRUSH_SIZE,
    L.BRUSH_SAMPLES,
    entries[at + L.FIRST_BRUSH],
    entries[at + L.END_BRUSH],
  );
  if (part === undefined || brush === undefined) return undefined;
  return {
    list,
    part,
    matrix: L.matrixOf(list, entry, sample),
    shader: shaders[brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER]],
  };
}

/** The one of the records [first, end) whose mask, in the field `mask`, has this sample. */
function recordWith(
  sample: number,
  records: Int32Array,
  size: number,
  mask: number,
  first: number,
  end: number,
): number | undefined {
  for (let record = first; record < end; record++) if (records[record * size + mask] >> sample & 1) return record;
}

export function boundsOf({ list: { partBounds }, part }: ShapeSample): Box {
  const [left, top, right, bottom] = partBounds.subarray(4 * part, 4 * part + 4);
  return { left, top, right, bottom };
}

function crosses(before: ShapeSample, now: ShapeSample, screen: Box): boolean {
  const [from, to] = [before, now].map((shape) => boxAround(cornersOf(boundsOf(shape)), shape.matrix));
  return !isEmpty(intersection(union(from, to), screen));
}

function stepBetween(list: L.DisplayList, before: ShapeSample, now: ShapeSample, screen: Box): number {
  const bounds = boundsOf(before);
  // Only the part that shows counts: the far end of a long turning bar may be much faster.
  const shown = intersection(bounds, boxAround(cornersOf(screen), invert(before.matrix)));
  const corners = cornersOf(isEmpty(shown) ? bounds : shown);
  let longest = farthest(corners, before.matrix, corners, now.matrix);
  if (before.part !== now.part) {
    const [one, other] = [before, now].map(({ part }) => verticesOf(list, part));
    const matched = one.length === other.length;
    const [starts, ends] = matched ? [one, other] : [cornersOf(bounds), cornersOf(boundsOf(now))];
    longest = Math.max(longest, farthest(starts, before.matrix, ends, now.matrix));
  }
  if (before.shader?.kind === "view" && now.shader?.kind === "view" && before.shader !== now.shader) {
    const [one, other] = [before.shader, now.shader];
    one.meshes.forEach((mesh, i) => {
      if (other.meshes[i]?.data.positions.length !== mesh.data.positions.length) return;
      longest = Math.max(
        longest,
        farthest(followed(one, mesh), before.matrix, followed(other, other.meshes[i]), now.matrix, screen),
      );
    });
  }
  return longest;
}

export function verticesOf({ parts, polygons, vertices }: L.DisplayList, part: number): Float64Array {
  return vertices.subarray(
    polygons[parts[part * L.PART_SIZE + L.FIRST_POLYGON]],
    polygons[parts[part * L.PART_SIZE + L.END_POLYGON]],
  );
}

const MESH_VERTICES_FOLLOWED = 256;

function followed(view: ViewShader, mesh: PlacedMesh): number[] {
  const { positions } = mesh.data;
  return projected(view, mesh, positions, 3 * Math.ceil(positions.length / 3 / MESH_VERTICES_FOLLOWED));
}

/** The greatest distance between points that correspond. With `within`, those that start outside it do not count. */
function farthest(starts: ArrayLike<number>, m: Matrix, ends: ArrayLike<number>, n: Matrix, within?: Box): number {
  let most = 0;
  for (let i = 0; i < starts.length; i += 2) {
    const x = m[0] * starts[i] + m[2] * starts[i + 1] + m[4];
    const y = m[1] * starts[i] + m[3] * starts[i + 1] + m[5];
    if (within && !(x >= within.left && x <= within.right && y >= within.top && y <= within.bottom)) continue;
    const dx = n[0] * ends[i] + n[2] * ends[i + 1] + n[4] - x;
    const dy = n[1] * ends[i] + n[3] * ends[i + 1] + n[5] - y;
    if (dx * dx + dy * dy > most) most = dx * dx + dy * dy;
  }
  return Math.sqrt(most);
}
