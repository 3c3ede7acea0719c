import type { Matrix } from "../../geometry/matrix.ts";

/** A shader made ready for reading, in a space (u, v) of its own. */
export interface Sampler {
  /** From the shape's local space to the sampler's. */
  readonly matrix: Matrix;
  /** Whether it is already filtered over a pixel, and so is read at the pixel's centre in every sample. */
  readonly prefiltered: boolean;
  /** A bound on how fast any channel changes, anywhere; infinite if there are jumps. */
  readonly steepest: number;
  /** Writes the premultiplied colour at a point. */
  read(u: number, v: number, rgba: Float64Array): void;
  /** A bound on how much any channel differs among the points within `reach` of one. */
  variation(u: number, v: number, reach: number): number;
}

/** A sampler, and the way from a pixel's column and row to where it is read. */
export interface PlacedSampler {
  readonly sampler: Sampler;
  readonly placing: Matrix;
}
