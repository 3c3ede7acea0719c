/** Three ways to read a texture. Positions are in texels, and the border texels go on for ever. */

import { clearColor } from "../../color/color.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { FULL } from "../channels/transfer.ts";
import { clampIndex, lastLevelOf, levelOf, steepestNear, type Texture } from "../list/texture.ts";
import { PackedReading, unpack } from "./packed_rows.ts";
import { MAX_ROW, readPointByPoint, type RowPoints, type Sampler } from "./sampler.ts";
import { addBilinearRow, isLevel, readSplineRow, Walk } from "./texture_rows.ts";

const walk = new Walk();
const packed = new Int32Array(2 * MAX_ROW);
const tapRow = new Float64Array(4 * MAX_ROW);

/** Starts a walk along a row, shifted by (u, v), on a texture that is `scale` times the size of the sampler's space. */
function walkAlong(placing: Matrix, row: number, u: number, v: number, scale: number, weight: number): Walk {
  walk.u = (placing[2] * row + placing[4] + u) * scale;
  walk.v = (placing[3] * row + placing[5] + v) * scale;
  walk.du = placing[0] * scale;
  walk.dv = placing[1] * scale;
  walk.weight = weight;
  return walk;
}

function readNearest({ width, height, texels, full }: Texture, u: number, v: number, rgba: Float64Array): void {
  const at = 4 * (clampIndex(v, height) * width + clampIndex(u, width));
  for (let channel = 0; channel < 4; channel++) rgba[channel] = texels[at + channel] / full;
}

/** Weights that should sum to 1 fall short by float dust, and opaque paint must be exactly that to hide things. */
function settle(rgba: Float64Array): void {
  if (rgba[3] > 1 - 1e-9) rgba[3] = 1;
}

/** Hard-edged texels. The samples' own offsets antialias them. */
export class NearestSampler implements Sampler {
  readonly prefiltered = false;
  readonly steepest = Infinity;

  readonly opaque: boolean;

  constructor(readonly matrix: Matrix, readonly texture: Texture) {
    this.opaque = texture.words !== undefined;
  }

  read(u: number, v: number, rgba: Float64Array): void {
    readNearest(this.texture, u, v, rgba);
  }

  variation(u: number, v: number, reach: number): number {
    const crossed = Math.floor(u + reach) - Math.floor(u - reach) + Math.floor(v + reach) - Math.floor(v - reach);
    // A step is not a slope, so its mean is not its value at the mean: it counts double.
    return crossed === 0 ? 0 : 2 * crossed * steepestNear(this.texture, u, v, reach + 1);
  }
}

const MAX_TAPS = 8;

/** Bilinear in the two reductions that bracket a pixel's size, with a tent of several taps along a squashed footprint. */
export class SmoothSampler implements Sampler {
  readonly prefiltered = true;
  readonly steepest = Infinity;
  readonly opaque: boolean;
  readonly packs: boolean;
  readonly #fine: Texture;
  readonly #coarse: Texture;
  /** The size of `#fine` relative to the image, and the share of `#coarse`. */
  readonly #scale: number;
  readonly #mix: number;
  readonly #packed: PackedReading;
  readonly #taps: number;
  readonly #stepU: number;
  readonly #stepV: number;

  /** `footprint` takes a pixel of the frame to texels. */
  constructor(readonly matrix: Matrix, levels: Texture[], [a, b, c, d]: Matrix) {
    this.opaque = levels[0].words !== undefined;
    const sum = Math.hypot(a + d, b - c);
    const difference = Math.hypot(a - d, b + c);
    const major = (sum + difference) / 2 || 1;
    const minor = Math.max(1, Math.abs(sum - difference) / 2 || 1);
    const taps = this.#taps = Math.max(1, Math.min(MAX_TAPS, Math.ceil(major / minor - 0.25) || 1));
    this.packs = this.opaque && taps === 1;
    const angle = Math.atan2(2 * (a * b + c * d), a * a + c * c - b * b - d * d) / 2 || 0;
    this.#stepU = taps > 1 ? Math.cos(angle) * major / taps : 0;
    this.#stepV = taps > 1 ? Math.sin(angle) * major / taps : 0;

    const depth = Math.min(lastLevelOf(levels), Math.log2(Math.max(minor, major / taps)));
    const level = Math.floor(depth);
    this.#scale = 2 ** -level;
    this.#mix = depth - level < 1e-6 ? 0 : depth - level;
    this.#fine = levelOf(levels, level);
    this.#coarse = levelOf(levels, this.#mix > 0 ? level + 1 : level);
    this.#packed = new PackedReading(this.#fine, this.#coarse, this.#mix);
  }

  read(u: number, v: number, rgba: Float64Array): void {
    const taps = this.#taps;
    const scale = this.#scale;
    const mix = this.#mix;
    clearColor(rgba);
    for (let along = 1 - taps; along < taps; along++) {
      const x = (u + along * this.#stepU) * scale;
      const y = (v + along * this.#stepV) * scale;
      const weight = (taps - Math.abs(along)) / (this.#fine.full * taps * taps);
      addBilinear(this.#fine, x, y, weight * (1 - mix), rgba);
      if (mix > 0) addBilinear(this.#coarse, x / 2, y / 2, weight * mix, rgba);
    }
    settle(rgba);
  }

  readRow(placing: Matrix, points: RowPoints, out: Float64Array): void {
    if (this.packs) {
      this.readPacked(placing, points, packed);
      return unpack(packed, points.count, out);
    }
    const taps = this.#taps;
    const scale = this.#scale;
    const mix = this.#mix;
    const { row, count } = points;
    out.fill(0, 0, 4 * count);
    for (let along = 1 - taps; along < taps; along++) {
      const u = along * this.#stepU;
      const v = along * this.#stepV;
      const weight = (taps - Math.abs(along)) / (taps * taps);
      if (this.opaque) {
        this.#packed.into(packed, 0, false).read(walkAlong(placing, row, u, v, scale, 1), points);
        unpack(packed, count, tapRow);
        for (let at = 0; at < 4 * count; at++) out[at] += weight * tapRow[at];
        continue;
      }
      addBilinearRow(this.#fine, walkAlong(placing, row, u, v, scale, weight * (1 - mix)), points, out);
      if (mix > 0) addBilinearRow(this.#coarse, walkAlong(placing, row, u, v, scale / 2, weight * mix), points, out);
    }
  }

  readPacked(placing: Matrix, points: RowPoints, out: Int32Array): void {
    this.#packed.into(out, 0, false).read(walkAlong(placing, points.row, 0, 0, this.#scale, 1), points);
  }

  readPixels(placing: Matrix, points: RowPoints, pixels: Int32Array, at: number): void {
    this.#packed.into(pixels, at, true).read(walkAlong(placing, points.row, 0, 0, this.#scale, 1), points);
  }

  variation(u: number, v: number, reach: number): number {
    return reach === 0 ? 0 : 2 * reach * this.steepestNear(u, v, reach);
  }

  steepestNear(u: number, v: number, reach: number): number {
    const scale = this.#scale;
    const x = u * scale;
    const y = v * scale;
    const near = reach * scale + 2 * this.#taps;
    const fine = steepestNear(this.#fine, x, y, near);
    const mix = this.#mix;
    const coarse = mix > 0 ? steepestNear(this.#coarse, x / 2, y / 2, near / 2 + 1) / 2 : 0;
    return scale * (fine + mix * (coarse - fine));
  }
}

function addBilinear(
  { width, height, texels }: Texture,
  u: number,
  v: number,
  weight: number,
  rgba: Float64Array,
): void {
  const x = Math.floor(u - 0.5);
  const y = Math.floor(v - 0.5);
  const across = u - 0.5 - x;
  const lower = weight * (v - 0.5 - y);
  const left = clampIndex(x, width);
  const right = clampIndex(x + 1, width);
  const upper = weight - lower;
  const top = clampIndex(y, height) * width;
  const bottom = clampIndex(y + 1, height) * width;
  const p = top + left << 2;
  const q = top + right << 2;
  const r = bottom + left << 2;
  const s = bottom + right << 2;
  const wq = upper * across;
  const wp = upper - wq;
  const ws = lower * across;
  const wr = lower - ws;
  for (let i = 0; i < 4; i++) {
    rgba[i] += wp * texels[p + i] + wq * texels[q + i] + wr * texels[r + i] + ws * texels[s + i];
  }
}

/** The variance, in texels², that `SplineSampler` adds to what it reads. */
export const SPLINE_VARIANCE = 1 / 4;

/** A quadratic B-spline. A blur is kept at low resolution, where bilinear reading would show its grid. */
export class SplineSampler implements Sampler {
  readonly prefiltered = true;
  readonly steepest = Infinity;

  /** `sigma` is the blur that the texels have, in texels. In a `gray` texture, all channels are the same. */
  constructor(
    readonly matrix: Matrix,
    readonly texture: Texture,
    readonly sigma: number,
    readonly gray: boolean,
    readonly opaque: boolean,
  ) {}

  read(u: number, v: number, rgba: Float64Array): void {
    const { width, height, texels } = this.texture;
    const x = Math.floor(u);
    const y = Math.floor(v);
    const across = u - x;
    const down = v - y;
    const left = clampIndex(x - 1, width) << 2;
    const centre = clampIndex(x, width) << 2;
    const right = clampIndex(x + 1, width) << 2;
    const upper = clampIndex(y - 1, height) * width << 2;
    const middle = clampIndex(y, height) * width << 2;
    const lower = clampIndex(y + 1, height) * width << 2;
    const toLeft = (1 - across) * (1 - across) / 2;
    const toRight = across * across / 2;
    const toCentre = 1 - toLeft - toRight;
    const toUpper = (1 - down) * (1 - down) / 2;
    const toLower = down * down / 2;
    for (let i = 0; i < 4; i++) {
      const p = upper + i | 0;
      const q = middle + i | 0;
      const r = lower + i | 0;
      const above = toLeft * texels[p + left] + toCentre * texels[p + centre] + toRight * texels[p + right];
      const own = toLeft * texels[q + left] + toCentre * texels[q + centre] + toRight * texels[q + right];
      const below = toLeft * texels[r + left] + toCentre * texels[r + centre] + toRight * texels[r + right];
      rgba[i] = (own + toUpper * (above - own) + toLower * (below - own)) / FULL;
    }
    settle(rgba);
  }

  variation(u: number, v: number, reach: number): number {
    return 2 * reach * this.steepestNear(u, v, reach);
  }

  steepestNear(u: number, v: number, reach: number): number {
    return steepestNear(this.texture, u, v, reach + 2);
  }

  readRow(placing: Matrix, points: RowPoints, out: Float64Array): void {
    const walk = walkAlong(placing, points.row, 0, 0, 1, 1);
    if (isLevel(walk, points)) readSplineRow(this.texture, this.gray, walk, points, out);
    else readPointByPoint(this, placing, points, out);
  }

  errorAcross(u: number, v: number, reach: number, gap: number): number {
    const slope = steepestNear(this.texture, u, v, reach + 2);
    // The slope of a blurred picture takes about σ to change by its own size.
    return gap * gap * slope * Math.min(2, 1 / this.sigma) / 8;
  }
}
