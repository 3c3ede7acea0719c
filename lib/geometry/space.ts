/** Vectors and maps in three dimensions. */

import { cosDegrees, sinDegrees } from "./matrix.ts";
import type { Triple } from "./mesh_geometry.ts";

/** The linear function ax + by + cz + d, or the plane where it is 0. */
export type Plane = readonly [number, number, number, number];

/** A map, as the functions that give the new x, y and z. */
export type Affine = readonly [Plane, Plane, Plane];

export function dot(a: Triple | Plane, b: Triple | Plane): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Triple | Plane, b: Triple | Plane): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a + factor × b. */
export function addScaled<T extends Triple | Plane>(a: T, factor: number, b: T): T {
  return a.map((value, i) => value + factor * b[i]) as readonly number[] as T;
}

export function unit([x, y, z]: Triple): Triple {
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

export function heightAbove(plane: Plane, coords: ArrayLike<number>, at: number): number {
  return plane[0] * coords[at] + plane[1] * coords[at + 1] + plane[2] * coords[at + 2] + plane[3];
}

/** The function that gives, for a point, what `plane` gives for its image under `map`. */
export function pulledBack([a, b, c, d]: Plane, [x, y, z]: Affine): Plane {
  return addScaled(addScaled(addScaled<Plane>([0, 0, 0, d], a, x), b, y), c, z);
}

export function determinantOf([x, y, z]: Affine): number {
  return dot(x, cross(y, z));
}

/** The rows of the inverse transpose of a map's linear part, times its determinant. They carry normals. */
export function cofactorsOf([x, y, z]: Affine): [Triple, Triple, Triple] {
  return [cross(y, z), cross(z, x), cross(x, y)];
}

/** Scales, turns about x, then y, then z (right-handed degrees), and moves. */
export function modelMatrix(position: Triple, degrees: Triple, scale: Triple): Affine {
  const [sx, sy, sz] = degrees.map(sinDegrees);
  const [cx, cy, cz] = degrees.map(cosDegrees);
  const row = (
    i: number,
    a: number,
    b: number,
    c: number,
  ): Plane => [a * scale[0], b * scale[1], c * scale[2], position[i]];
  return [
    row(0, cz * cy, cz * sy * sx - sz * cx, cz * sy * cx + sz * sx),
    row(1, sz * cy, sz * sy * sx + cz * cx, sz * sy * cx - cz * sx),
    row(2, -sy, cy * sx, cy * cx),
  ];
}

/** The least and most of a function over a box, given as its least x, y and z, then its most. */
export function rangeOver(plane: Plane, box: readonly number[]): [number, number] {
  let least = plane[3];
  let most = plane[3];
  for (let axis = 0; axis < 3; axis++) {
    least += Math.min(plane[axis] * box[axis], plane[axis] * box[axis + 3]);
    most += Math.max(plane[axis] * box[axis], plane[axis] * box[axis + 3]);
  }
  return [least, most];
}

/** The box round flat lists of x, y, z: the least of each, then the most. */
export function extentOf(lists: Iterable<ArrayLike<number>>): number[] {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const coords of lists) {
    for (let at = 0; at < coords.length; at++) {
      const axis = at % 3;
      if (coords[at] < box[axis]) box[axis] = coords[at];
      if (coords[at] > box[axis + 3]) box[axis + 3] = coords[at];
    }
  }
  return box;
}
