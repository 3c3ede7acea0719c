/** Normals of faces and vertices. Positions are flat lists of x, y, z. */

import type { Triple } from "./mesh_geometry.ts";

/** Points to the front of the face, and is twice as long as its area. Right for concave and warped faces too. */
export function faceNormal(positions: ArrayLike<number>, face: ArrayLike<number>): Triple {
  const origin = 3 * face[0];
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 2; i < face.length; i++) {
    const a = 3 * face[i - 1];
    const b = 3 * face[i];
    const ax = positions[a] - positions[origin];
    const bx = positions[b] - positions[origin];
    const ay = positions[a + 1] - positions[origin + 1];
    const by = positions[b + 1] - positions[origin + 1];
    const az = positions[a + 2] - positions[origin + 2];
    const bz = positions[b + 2] - positions[origin + 2];
    x += ay * bz - az * by;
    y += az * bx - ax * bz;
    z += ax * by - ay * bx;
  }
  return [x, y, z];
}

/** Flat unit normals: for each vertex, the mean of its faces' by area. A vertex with no face gets zeros. */
export function smoothNormals(positions: ArrayLike<number>, faces: readonly ArrayLike<number>[]): Float64Array {
  const normals = new Float64Array(positions.length);
  for (const face of faces) {
    const normal = faceNormal(positions, face);
    for (let i = 0; i < face.length; i++) {
      for (let axis = 0; axis < 3; axis++) normals[3 * face[i] + axis] += normal[axis];
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length;
  }
  return normals;
}
