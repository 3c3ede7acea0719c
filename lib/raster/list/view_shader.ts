/** A 3D view at one instant, through one point of its lens, as plain data. It is the paint of the view's rectangle. */

import type { Color } from "../../color/color.ts";
import type { Triple } from "../../geometry/mesh_geometry.ts";
import type { Affine, Plane } from "../../geometry/space.ts";

export interface ViewShader {
  readonly kind: "view";
  readonly camera: Projection;
  /** Without any, meshes show their own colours. */
  readonly lights: Lights | null;
  readonly meshes: readonly PlacedMesh[];
  readonly hiddenSurface: "zbuffer" | "painter";
}

/** Four linear functions of a point in the world. It is seen at (x / w, y / w) of the view's rectangle. */
export interface Projection {
  readonly x: Plane;
  readonly y: Plane;
  /** `depth` in perspective, and 1 otherwise. */
  readonly w: Plane;
  /** The distance along the line of sight. */
  readonly depth: Plane;
  readonly perspective: boolean;
  readonly near: number;
  readonly far: number;
  /** Where rays come from: a point (x, y, z, 1), or a direction (x, y, z, 0). */
  readonly eye: Plane;
  /** How wide a pixel of the rectangle is in the world, where w is 1. */
  readonly pixel: number;
}

/** In linear light. */
export interface Lights {
  readonly ambient: Triple;
  /** Six numbers each: the unit vector towards the light, then its colour. */
  readonly directional: readonly number[];
}

export interface PlacedMesh {
  readonly data: MeshData;
  readonly model: Affine;
  /** Multiplies the vertices' colours. */
  readonly color: Color;
  readonly smooth: boolean;
  readonly cull: boolean;
  readonly lineWidth: number;
  readonly pointSize: number;
}

/** Geometry in flat arrays, with its faces cut into triangles. */
export interface MeshData {
  readonly positions: Float64Array;
  readonly normals: Float64Array;
  readonly colors: Float64Array | null;
  /** Three vertices each. */
  readonly triangles: Int32Array;
  /** For each triangle, the normal and the first vertex of the face that it came from. */
  readonly faceNormals: Float64Array;
  readonly faceLeaders: Int32Array;
  /** Two vertices each. */
  readonly segments: Int32Array;
  readonly points: Int32Array;
  /** The least x, y and z, then the most. */
  readonly bounds: readonly number[];
}
