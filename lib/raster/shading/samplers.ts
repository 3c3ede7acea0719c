/** The samplers of one display list, made when first needed. Both engines read paint through these. */

import { IDENTITY, invert, type Matrix, matrixAt, multiply } from "../../geometry/matrix.ts";
import { middleBit } from "../../support/bits.ts";
import * as L from "../list/display_list.ts";
import { ColoredOutline } from "./colored_outline.ts";
import { GouraudSampler } from "./gouraud_sampler.ts";
import { ConicSampler, LinearSampler, RadialSampler } from "./gradient_samplers.ts";
import type { Layers } from "./layers.ts";
import { PatternSampler } from "./pattern_sampler.ts";
import { PolylineSampler } from "./polyline_sampler.ts";
import type { Sampler } from "./sampler.ts";
import { NearestSampler, SmoothSampler, SplineSampler } from "./texture_samplers.ts";

/** A 3D view is drawn by its own pipeline, and is never read through a sampler. */
type SampledShader = Exclude<L.Shader, { kind: "view" | "filter" }>;

export class Samplers {
  readonly #made: (Sampler | undefined)[];

  constructor(readonly list: L.DisplayList, readonly layers: Layers) {
    this.#made = new Array(list.shaders.length);
  }

  /** The sampler of one of the shaders of `entry`. */
  of(entry: number, shader: number): Sampler {
    return this.#made[shader] ??= this.#make(entry, this.list.shaders[shader] as SampledShader);
  }

  /** From a pixel's column and row to where `sample` reads `sampler`. */
  placing(entry: number, sample: number, { matrix, prefiltered }: Sampler): Matrix {
    const [a, b, c, d, e, f] = multiply(matrix, invert(this.#toScreen(entry, sample)));
    const x = prefiltered ? 0.5 : this.list.dx[sample];
    const y = prefiltered ? 0.5 : this.list.dy[sample];
    return [a, b, c, d, a * x + c * y + e, b * x + d * y + f];
  }

  #toScreen(entry: number, sample: number): Matrix {
    const { entries, matrices } = this.list;
    const at = entry * L.ENTRY_SIZE;
    return matrixAt(matrices, entries[at + L.MATRIX] + sample * entries[at + L.MATRIX_STEP]);
  }

  #toScreenMidway(entry: number): Matrix {
    return this.#toScreen(entry, middleBit(this.list.entries[entry * L.ENTRY_SIZE + L.SAMPLES]));
  }

  #make(entry: number, shader: SampledShader): Sampler {
    switch (shader.kind) {
      case "linear":
        return new LinearSampler(shader);
      case "radial":
        return new RadialSampler(shader);
      case "conic":
        return new ConicSampler(shader);
      case "layer": {
        const texture = this.layers.textureOf(shader);
        if (shader.beyond === "repeat") return new PatternSampler(shader.matrix, texture);
        if (shader.graph) return new SmoothSampler(shader.matrix, [texture], IDENTITY);
        return new SplineSampler(shader.matrix, texture, shader.sigma, shader.silhouette, shader.background?.a === 1);
      }
      case "vertices": {
        if (!shader.closed) return new PolylineSampler(new ColoredOutline(shader, IDENTITY));
        // One direction of scanline serves the whole pass. A shape squashed flat midway still shows in other samples.
        const toScreen = this.#toScreenMidway(entry);
        return new GouraudSampler(shader, invert(toScreen).every(Number.isFinite) ? toScreen : IDENTITY);
      }
      case "image": {
        if (!shader.smooth) return new NearestSampler(shader.matrix, shader.pyramid.levels[0]);
        // One amount of filtering serves the whole pass, so that neighbouring samples can be shaded together.
        const footprint = multiply(shader.matrix, invert(this.#toScreenMidway(entry)));
        if (shader.repeats) return PatternSampler.ofImage(shader.matrix, shader.pyramid.levels, footprint);
        return new SmoothSampler(shader.matrix, shader.pyramid.levels, footprint);
      }
    }
  }
}
