/** Shaders as area sampling reads them: at any point of the frame, for one instant. */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import type { ViewShader } from "../list/view_shader.ts";
import type { Sampler } from "../shading/sampler.ts";
import { averageView } from "../view3d/average_view.ts";

export interface Paint {
  /** Whether it is already filtered over a pixel, and so is read only at the centre of the pixel being made. */
  readonly prefiltered: boolean;
  /** Writes the premultiplied colour at a point of the frame. */
  read(x: number, y: number, rgba: Float64Array): void;
  /** A bound on how much any channel differs within one pixel. */
  variation(column: number, row: number): number;
}

/** Keeps a jump that lies exactly on a pixel's border from counting as inside it. */
const JUST_INSIDE = 0.999;

export class SampledPaint implements Paint {
  readonly prefiltered: boolean;
  /** From a pixel's centre to its farthest corner, in the sampler's space. */
  readonly #reach: number;

  /** `placing` takes a pixel's column and row to where its centre lies in the sampler's space. */
  constructor(readonly sampler: Sampler, readonly placing: Matrix) {
    const [a, b, c, d] = placing;
    this.prefiltered = sampler.prefiltered;
    this.#reach = JUST_INSIDE * Math.max(Math.hypot(a + c, b + d), Math.hypot(a - c, b - d)) / 2;
  }

  read(x: number, y: number, rgba: Float64Array): void {
    const m = this.placing;
    const column = x - 0.5;
    const row = y - 0.5;
    this.sampler.read(m[0] * column + m[2] * row + m[4], m[1] * column + m[3] * row + m[5], rgba);
  }

  variation(column: number, row: number): number {
    if (this.prefiltered) return 0;
    const m = this.placing;
    return this.sampler.variation(m[0] * column + m[2] * row + m[4], m[1] * column + m[3] * row + m[5], this.#reach);
  }
}

/** A 3D view, drawn when first read. `box` holds every pixel that may read it. */
export class ViewPaint implements Paint {
  readonly prefiltered = true;
  #pixels: Float32Array | undefined;

  constructor(readonly view: ViewShader, readonly matrix: Matrix, readonly box: Box) {}

  read(x: number, y: number, rgba: Float64Array): void {
    const { left, top, right, bottom } = this.box;
    if (this.#pixels === undefined) {
      this.#pixels = new Float32Array(4 * (right - left) * (bottom - top));
      averageView(this.view, this.matrix, this.box, this.#pixels);
    }
    const at = 4 * ((Math.floor(y) - top) * (right - left) + Math.floor(x) - left);
    for (let channel = 0; channel < 4; channel++) rgba[channel] = this.#pixels[at + channel];
  }

  variation(): number {
    return 0;
  }
}
