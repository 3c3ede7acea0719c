/** The samplers of one display list, made when first needed. Both engines read paint through these. */

import { invert, type Matrix, matrixAt, multiply } from "../../geometry/matrix.ts";
import { middleBit } from "../../support/bits.ts";
import * as L from "../display_list.ts";
import { LinearSampler, RadialSampler } from "./gradient_samplers.ts";
import type { Layers } from "./layers.ts";
import type { Sampler } from "./sampler.ts";
import { NearestSampler, SmoothSampler, SplineSampler } from "./texture_samplers.ts";

export class Samplers {
  readonly #made: (Sampler | undefined)[];

  constructor(readonly list: L.DisplayList, readonly layers: Layers) {
    this.#made = new Array(list.shaders.length);
  }

  /** The sampler of one of the shaders of `entry`. */
  of(entry: number, shader: number): Sampler {
    return this.#made[shader] ??= this.#make(entry, this.list.shaders[shader]);
  }

  /** From a pixel's column and row to where `sample` reads `sampler`. */
  placing(entry: number, sample: number, { matrix, prefiltered }: Sampler): Matrix {
    const [a, b, c, d, e, f] = multiply(matrix, this.#toLocal(entry, sample));
    const x = prefiltered ? 0.5 : this.list.dx[sample], y = prefiltered ? 0.5 : this.list.dy[sample];
    return [a, b, c, d, a * x + c * y + e, b * x + d * y + f];
  }

  #toLocal(entry: number, sample: number): Matrix {
    const { entries, matrices } = this.list, at = entry * L.ENTRY_SIZE;
    return invert(matrixAt(matrices, entries[at + L.MATRIX] + sample * entries[at + L.MATRIX_STEP]));
  }

  #make(entry: number, shader: L.Shader): Sampler {
    switch (shader.kind) {
      case "linear":
        return new LinearSampler(shader);
      case "radial":
        return new RadialSampler(shader);
      case "layer":
        return new SplineSampler(shader.matrix, this.layers.textureOf(shader));
      case "image": {
        if (!shader.smooth) return new NearestSampler(shader.matrix, shader.pyramid.levels[0]);
        // One amount of filtering serves the whole pass, so that neighbouring samples can be shaded together.
        const toLocal = this.#toLocal(entry, middleBit(this.list.entries[entry * L.ENTRY_SIZE + L.SAMPLES]));
        return new SmoothSampler(shader.matrix, shader.pyramid.levels, multiply(shader.matrix, toLocal));
      }
    }
  }
}
