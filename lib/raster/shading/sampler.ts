import type { Matrix } from "../../geometry/matrix.ts";

/** The most points that one call of `readRow` is asked for. */
export const MAX_ROW = 257;

/** Points along a row of the frame: `count` of them, `step` columns apart, from the column `first` on. */
export class RowPoints {
  row = 0;
  first = 0;
  count = 0;
  step = 1;

  set(row: number, first: number, count: number, step: number): this {
    this.row = row;
    this.first = first;
    this.count = count;
    this.step = step;
    return this;
  }
}

/**
 * A shader made ready for reading, in a space (u, v) of its own. The optional members only make it faster.
 * A new kind of paint needs a class of this shape, and a line in `Samplers`.
 */
export interface Sampler {
  /** From the shape's local space to the sampler's. */
  readonly matrix: Matrix;
  /** Whether it is already filtered over a pixel, and so is read at the pixel's centre in every sample. */
  readonly prefiltered: boolean;
  /** A bound on how fast any channel changes, anywhere; infinite if there are jumps. */
  readonly steepest: number;
  /** Whether its alpha is 1 everywhere. */
  readonly opaque?: boolean;
  /** Writes the premultiplied colour at a point. */
  read(u: number, v: number, rgba: Float64Array): void;
  /** A bound on how much any channel differs among the points within `reach` of one. */
  variation(u: number, v: number, reach: number): number;
  /** `read` for many points. What it gives for a point must not depend on the others. */
  readRow?(placing: Matrix, points: RowPoints, out: Float64Array): void;
  /** Whether it has `readPacked`: the same for opaque colours, in the two words a point of packed_rows.ts, for any number of points. */
  readonly packs?: boolean;
  readPacked?(placing: Matrix, points: RowPoints, out: Int32Array): void;
  /** One that packs can also write finished RGBA pixels, from `pixels[at]` on. */
  readPixels?(placing: Matrix, points: RowPoints, pixels: Int32Array, at: number): void;
  /** `steepest` within `reach` of a point. */
  steepestNear?(u: number, v: number, reach: number): number;
  /** A bound, within `reach` of a point, on the error of a straight line between two readings that are `gap` apart. */
  errorAcross?(u: number, v: number, reach: number, gap: number): number;
}

/** A sampler, and the way from a pixel's column and row to where it is read. */
export interface PlacedSampler {
  readonly sampler: Sampler;
  readonly placing: Matrix;
}

const rgba = new Float64Array(4);

/** Writes four numbers a point. */
export function readRow({ sampler, placing }: PlacedSampler, points: RowPoints, out: Float64Array): void {
  if (sampler.readRow) sampler.readRow(placing, points, out);
  else readPointByPoint(sampler, placing, points, out);
}

export function readPointByPoint(sampler: Sampler, placing: Matrix, points: RowPoints, out: Float64Array): void {
  const { row, first, count, step } = points;
  const [a, b, c, d, e, f] = placing;
  for (let at = 0, column = first; at < 4 * count; at += 4, column += step) {
    sampler.read(a * column + c * row + e, b * column + d * row + f, rgba);
    out[at] = rgba[0];
    out[at + 1] = rgba[1];
    out[at + 2] = rgba[2];
    out[at + 3] = rgba[3];
  }
}
