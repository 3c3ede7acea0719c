import { type Matrix, multiply } from "../../geometry/matrix.ts";
import { lastLevelOf, levelOf, type Texture } from "../list/texture.ts";
import { RowPoints, type Sampler } from "./sampler.ts";

const point = new RowPoints().set(0, 0, 1, 1);

/** A texture that repeats both ways, read bilinearly. Positions are in its texels. */
export class PatternSampler implements Sampler {
  readonly prefiltered = true;
  readonly opaque: boolean;
  readonly steepest = 1;
  readonly #placing: [number, number, number, number, number, number] = [0, 0, 0, 0, 0.5, 0.5];

  constructor(readonly matrix: Matrix, readonly texture: Texture) {
    this.opaque = texture.words !== undefined;
  }

  /** In the reduction whose texels are one or two to a pixel. `footprint` takes a pixel of the frame to the first level. */
  static ofImage(matrix: Matrix, levels: Texture[], [a, b, c, d]: Matrix): PatternSampler {
    const depth = Math.floor(Math.log2(Math.max(1, Math.hypot(a, b), Math.hypot(c, d)) || 1));
    const texture = levelOf(levels, Math.min(lastLevelOf(levels), depth));
    return new PatternSampler(
      multiply([texture.width / levels[0].width, 0, 0, texture.height / levels[0].height, 0, 0], matrix),
      texture,
    );
  }

  read(u: number, v: number, rgba: Float64Array): void {
    this.#placing[4] = u;
    this.#placing[5] = v;
    this.readRow(this.#placing, point, rgba);
  }

  readRow(placing: Matrix, { row, first, count, step }: RowPoints, out: Float64Array): void {
    const { width, height, texels, full } = this.texture;
    const du = placing[0];
    const dv = placing[1];
    const startU = placing[2] * row + placing[4] - 0.5;
    const startV = placing[3] * row + placing[5] - 0.5;
    const [perWidth, perHeight, share] = [1 / width, 1 / height, 1 / full];
    for (let to = 0, column = first; to < 4 * count; to += 4, column += step) {
      let u = startU + du * column;
      let v = startV + dv * column;
      u -= width * Math.floor(u * perWidth);
      v -= height * Math.floor(v * perHeight);
      if (!(u >= 0 && u < width)) u = 0;
      if (!(v >= 0 && v < height)) v = 0;
      const x = u | 0;
      const y = v | 0;
      const across = u - x;
      const down = v - y;
      const p = Math.imul(y, width) + x << 2;
      const right = (x + 1 === width ? -x : 1) << 2;
      const r = Math.imul(y + 1 === height ? 0 : y + 1, width) + x << 2;
      for (let i = 0; i < 4; i++) {
        const upper = texels[p + i] + across * (texels[p + right + i] - texels[p + i]);
        const lower = texels[r + i] + across * (texels[r + right + i] - texels[r + i]);
        out[to + i] = (upper + down * (lower - upper)) * share;
      }
    }
  }

  variation(_u: number, _v: number, reach: number): number {
    return this.texture.texels.length === 4 ? 0 : 2 * reach;
  }
}
