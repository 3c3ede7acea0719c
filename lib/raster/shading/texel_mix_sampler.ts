/**
 * An opaque, upright image without smoothing, averaged over some samples. Which texel a sample reads depends on the
 * column for u and on the row for v, so each has a few masks of samples, and a pixel's shares are counts of their
 * overlaps. Its space is the frame's columns and rows.
 */

import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import { popcount } from "../../support/bits.ts";
import type { Transfer } from "../channels/transfer.ts";
import { clampIndex, type Texture } from "../list/texture.ts";
import { expand, unpack } from "./packed_rows.ts";
import { MAX_ROW, RowPoints, type Sampler } from "./sampler.ts";

const pixels = new Int32Array(MAX_ROW);
const packed = new Int32Array(2 * MAX_ROW);
const one = new RowPoints();

/** Three numbers for each texel that is read: its index along one axis, and the masks of the first and last 32 samples. */
type Shares = readonly number[];

const NONE: Shares = [];

export class TexelMixSampler implements Sampler {
  readonly matrix: Matrix = IDENTITY;
  readonly prefiltered = true;
  readonly steepest = Infinity;
  readonly opaque = true;
  readonly packs = true;
  readonly #columns: Shares[] = [];
  readonly #rows: Shares[] = [];

  /** There is one of `placings` for each sample. */
  constructor(readonly texture: Texture, readonly placings: readonly Matrix[], readonly transfer: Transfer) {}

  read(column: number, row: number, rgba: Float64Array): void {
    this.readRow(IDENTITY, one.set(row, column, 1, 1), rgba);
  }

  readRow(placing: Matrix, points: RowPoints, out: Float64Array): void {
    this.readPacked(placing, points, packed);
    unpack(packed, points.count, out);
  }

  readPacked(placing: Matrix, points: RowPoints, out: Int32Array): void {
    this.readPixels(placing, points, pixels, 0);
    expand(pixels, 0, points.count, out);
  }

  readPixels(_placing: Matrix, { row, first, count }: RowPoints, out: Int32Array, at: number): void {
    const { width, height } = this.texture;
    const words = this.texture.words!;
    const down = this.#sharesOf(this.#rows, row, 1, height);
    for (let i = 0; i < count; i++) {
      const across = this.#sharesOf(this.#columns, first + i, 0, width);
      out[at + i] = across.length + down.length === 6 ? words[down[0] * width + across[0]] : this.#mix(across, down);
    }
  }

  variation(): number {
    return 1;
  }

  #sharesOf(known: Shares[], pixel: number, axis: number, texels: number): Shares {
    const found = known[pixel];
    if (found !== undefined && found !== NONE) return found;
    const shares: number[] = [];
    this.placings.forEach((placing, sample) => {
      const texel = clampIndex(placing[3 * axis] * pixel + placing[4 + axis], texels);
      let at = 0;
      while (at < shares.length && shares[at] !== texel) at += 3;
      if (at === shares.length) shares.push(texel, 0, 0);
      shares[at + 1 + (sample >> 5)] |= 1 << sample;
    });
    // An array with holes would be slow.
    while (known.length < pixel) known.push(NONE);
    return known[pixel] = shares;
  }

  #mix(across: Shares, down: Shares): number {
    const { width } = this.texture;
    const words = this.texture.words!;
    const { encode, decode } = this.transfer;
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let j = 0; j < down.length; j += 3) {
      for (let i = 0; i < across.length; i += 3) {
        const count = popcount(across[i + 1] & down[j + 1]) + popcount(across[i + 2] & down[j + 2]);
        const texel = words[down[j] * width + across[i]];
        red += count * encode[texel << 4 & 0xff0];
        green += count * encode[texel >> 4 & 0xff0];
        blue += count * encode[texel >> 12 & 0xff0];
      }
    }
    const samples = this.placings.length;
    return decode[red / samples + 0.5 | 0] | decode[green / samples + 0.5 | 0] << 8 |
      decode[blue / samples + 0.5 | 0] << 16 | 255 << 24;
  }
}
