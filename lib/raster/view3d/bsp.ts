/** A binary space partition: it splits faces until they can be put in order from any point of view. */

import type { Triple } from "../../geometry/mesh_geometry.ts";
import { cross, dot, extentOf, heightAbove, type Plane, unit } from "../../geometry/space.ts";

/** A piece is its whole triangle less what its cuts take away. It has no vertices of its own that could leave cracks. */
export interface Cut {
  /** How far the triangle's corners are above the cutting plane. */
  readonly heights: Triple;
  /** Which side is kept. */
  readonly above: boolean;
  readonly parent: Cut | undefined;
}

export interface Piece {
  /** Which of the tree's meshes it is from. */
  readonly mesh: number;
  readonly triangle: number;
  readonly cut: Cut | undefined;
  /** The x, y and z of the triangle's corners, and of the piece's. */
  readonly whole: readonly number[];
  readonly outline: readonly number[];
}

export interface Partition {
  plane: Plane;
  /** The pieces that lie in the plane, in the order given. */
  readonly within: Piece[];
  above?: Partition;
  below?: Partition;
}

/** Up to this many pieces are split by their own planes, which on a rounded surface peel off only one at a time. */
const FEW = 12;
/** Closer to a plane than this share of the whole, a point is in it. */
const THICKNESS = 1e-9;

export function partition(pieces: Piece[]): Partition {
  const thickness = THICKNESS * Math.max(...extentOf(pieces.map(({ whole }) => whole)).map(Math.abs));
  const root = emptyPartition();
  // No recursion, here or in the walk: a fan of faces makes a tree as deep as they are many.
  for (const pending: [Partition, Piece[]][] = [[root, pieces]]; pending.length > 0;) {
    const [node, members] = pending.pop()!;
    const above: Piece[] = [];
    const below: Piece[] = [];
    if (members.length === 0) continue;
    const halving = members.length > FEW ? halvingPlane(members, thickness) : undefined;
    const splitter = halving ? undefined : members[members.length >> 1];
    node.plane = halving ?? planeOf(splitter!);
    for (const piece of members) {
      const side = piece === splitter ? WITHIN : sideOf(piece, node.plane, thickness);
      if (side !== ACROSS) (side === WITHIN ? node.within : side === ABOVE ? above : below).push(piece);
      else {
        above.push(partOf(piece, node.plane, true));
        below.push(partOf(piece, node.plane, false));
      }
    }
    if (above.length > 0) pending.push([node.above = emptyPartition(), above]);
    if (below.length > 0) pending.push([node.below = emptyPartition(), below]);
  }
  return root;
}

/** `eye` is a point (x, y, z, 1), or a direction (x, y, z, 0). */
export function walkBackToFront(root: Partition, eye: Plane, visit: (piece: Piece) => void): void {
  const waiting: Partition[] = [];
  const seesAbove = ({ plane }: Partition): boolean => dot(plane, eye) + plane[3] * eye[3] > 0;
  for (let node: Partition | undefined = root; node || waiting.length > 0;) {
    for (; node; node = seesAbove(node) ? node.below : node.above) waiting.push(node);
    const next = waiting.pop()!;
    for (const piece of next.within) visit(piece);
    node = seesAbove(next) ? next.above : next.below;
  }
}

function emptyPartition(): Partition {
  return { plane: [0, 0, 0, 0], within: [], above: undefined, below: undefined };
}

const WITHIN = 0;
const ABOVE = 1;
const BELOW = 2;
const ACROSS = ABOVE | BELOW;

function sideOf({ outline }: Piece, plane: Plane, thickness: number): number {
  let sides = WITHIN;
  for (let at = 0; at < outline.length; at += 3) {
    const height = heightAbove(plane, outline, at);
    sides |= height > thickness ? ABOVE : height < -thickness ? BELOW : WITHIN;
  }
  return sides;
}

function planeOf({ whole: [x, y, z, ...rest] }: Piece): Plane {
  const normal = unit(cross([rest[0] - x, rest[1] - y, rest[2] - z], [rest[3] - x, rest[4] - y, rest[5] - z]));
  return [...normal, -dot(normal, [x, y, z])];
}

/** The upright plane through the middle of the pieces that divides them best, if any divides them well. */
function halvingPlane(pieces: readonly Piece[], thickness: number): Plane | undefined {
  let best: Plane | undefined;
  let least = 0.8 * pieces.length;
  for (let axis = 0; axis < 3; axis++) {
    const middle = Float64Array.from(pieces, ({ outline }) => outline[axis]).sort()[pieces.length >> 1];
    const plane: Plane = [Number(axis === 0), Number(axis === 1), Number(axis === 2), -middle];
    const counts = [0, 0, 0, 0];
    for (const piece of pieces) counts[sideOf(piece, plane, thickness)]++;
    const larger = Math.max(counts[ABOVE], counts[BELOW]) + counts[ACROSS];
    if (larger < least) [best, least] = [plane, larger];
  }
  return best;
}

function partOf({ mesh, triangle, cut, whole, outline }: Piece, plane: Plane, above: boolean): Piece {
  const kept: number[] = [];
  for (let from = outline.length - 3, to = 0; to < outline.length; from = to, to += 3) {
    const start = heightAbove(plane, outline, from);
    const end = heightAbove(plane, outline, to);
    const share = start / (start - end);
    if (start > 0 !== end > 0) {
      for (let i = 0; i < 3; i++) kept.push(outline[from + i] + share * (outline[to + i] - outline[from + i]));
    }
    if (end > 0 === above) kept.push(outline[to], outline[to + 1], outline[to + 2]);
  }
  const heights: Triple = [heightAbove(plane, whole, 0), heightAbove(plane, whole, 3), heightAbove(plane, whole, 6)];
  return { mesh, triangle, cut: { heights, above, parent: cut }, whole, outline: kept };
}
