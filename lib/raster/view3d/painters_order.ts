/**
 * Back-to-front order for the painter's algorithm. Meshes that stand apart are ordered as wholes, and each keeps one tree
 * in its own space however it moves. Only meshes whose boxes overlap share a tree, which is rebuilt when they move.
 */

import { faceNormal } from "../../geometry/normals.ts";
import { type Affine, cofactorsOf, determinantOf, heightAbove, type Plane, rangeOver } from "../../geometry/space.ts";
import { same } from "../../support/same.ts";
import type { MeshData, PlacedMesh } from "../list/view_shader.ts";
import { type Cut, type Partition, partition, type Piece, walkBackToFront } from "./bsp.ts";

const UNMOVED: Affine = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]];

/** Shared trees are kept for a whole pass, which is drawn in strips, as long as that many triangles are not too many. */
const MAX_KEPT_TREES = 64;
const MAX_KEPT_TRIANGLES = 400_000;

const ownTrees = new WeakMap<MeshData, Partition>();
const sharedTrees = new WeakMap<MeshData, { members: readonly PlacedMesh[]; tree: Partition }[]>();

export function paintersOrder<T extends { readonly mesh: PlacedMesh }>(
  items: readonly T[],
  eye: Plane,
  visit: (item: T, triangle: number, cut: Cut | undefined) => void,
): void {
  const boxed = items.filter(({ mesh }) => mesh.data.triangles.length > 0)
    .map((item) => ({ item, ranges: item.mesh.model.map((axis) => rangeOver(axis, item.mesh.data.bounds)) }));
  for (const pending = [boxed]; pending.length > 0;) {
    const cluster = pending.pop()!;
    const gap = findGap(cluster.map(({ ranges }) => ranges));
    if (gap) {
      const [low, high] = [true, false].map((isLow) =>
        cluster.filter(({ ranges }) => ranges[gap.axis][1] < gap.at === isLow)
      );
      pending.push(...eye[gap.axis] > gap.at * eye[3] ? [high, low] : [low, high]);
    } else if (cluster.length > 0) {
      const meshes = cluster.map(({ item }) => item.mesh);
      const [{ data, model }] = meshes;
      const alone = meshes.length === 1 && determinantOf(model) !== 0;
      if (alone && !ownTrees.has(data)) ownTrees.set(data, partition(piecesOf(data, UNMOVED, 0)));
      const [tree, from] = alone ? [ownTrees.get(data)!, inModelSpace(eye, model)] : [sharedTree(meshes), eye];
      walkBackToFront(tree, from, ({ mesh, triangle, cut }) => visit(cluster[mesh].item, triangle, cut));
    }
  }
}

/** The upright plane between boxes that divides them most evenly. */
function findGap(boxes: readonly [number, number][][]): { axis: number; at: number } | undefined {
  let best: { axis: number; at: number } | undefined;
  let most = 0;
  for (let axis = 0; axis < 3; axis++) {
    let reach = -Infinity;
    boxes.map((box) => box[axis]).sort((a, b) => a[0] - b[0]).forEach(([start, end], i) => {
      const fewer = Math.min(i, boxes.length - i);
      if (start > reach && fewer > most) [best, most] = [{ axis, at: start }, fewer];
      reach = Math.max(reach, end);
    });
  }
  return best;
}

function inModelSpace(eye: Plane, model: Affine): Plane {
  const rows = cofactorsOf(model);
  const offset = model.map((axis, i) => eye[i] - axis[3] * eye[3]);
  const along = (axis: number): number =>
    rows.reduce((sum, row, i) => sum + row[axis] * offset[i], 0) / determinantOf(model);
  return [along(0), along(1), along(2), eye[3]];
}

function sharedTree(meshes: readonly PlacedMesh[]): Partition {
  const kept = sharedTrees.get(meshes[0].data) ?? [];
  const known = kept.find(({ members }) =>
    members.length === meshes.length &&
    members.every(({ data, model }, i) => data === meshes[i].data && same(model, meshes[i].model))
  );
  if (known) return known.tree;
  const pieces = meshes.flatMap(({ data, model }, i) => piecesOf(data, model, i));
  const tree = partition(pieces);
  sharedTrees.set(meshes[0].data, [
    { members: meshes, tree },
    ...kept.slice(0, Math.min(MAX_KEPT_TREES, MAX_KEPT_TRIANGLES / pieces.length)),
  ]);
  return tree;
}

function piecesOf({ positions, triangles }: MeshData, model: Affine, mesh: number): Piece[] {
  const pieces: Piece[] = [];
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const whole: number[] = [];
    for (let i = 0; i < 3; i++) {
      for (const axis of model) whole.push(heightAbove(axis, positions, 3 * triangles[3 * triangle + i]));
    }
    pieces.push({ mesh, triangle, cut: undefined, whole, outline: whole });
  }
  return pieces.filter(hasArea);
}

/** A face with no area has no plane to split others by. */
function hasArea({ whole }: Piece): boolean {
  return Math.hypot(...faceNormal(whole, [0, 1, 2])) > 0;
}
