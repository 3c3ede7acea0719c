/** `[x, y, z]`, or red, green and blue. */
export type Triple = readonly [number, number, number];

/** The shape of a mesh. Space is right-handed with y up, and indices count vertices from 0. */
export interface MeshGeometry {
  /** The vertices. */
  positions: readonly Triple[];
  /** Polygons, which may be concave. Seen from the front, their vertices run counter-clockwise. */
  faces?: readonly (readonly number[])[];
  /** Runs of line segments through two or more vertices. */
  lines?: readonly (readonly number[])[];
  /** Vertices that are drawn as dots. */
  points?: readonly number[];
  /** One for each vertex, for Gouraud shading. Smooth ones are computed when they are missing. */
  normals?: readonly Triple[];
  /** One for each vertex: sRGB values in 0..1. */
  colors?: readonly Triple[];
}
