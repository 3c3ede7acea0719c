/** An item's paint in each sample of an exposure, and its mean over a slice of those samples. */

import { cornersOf } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { lowestBit, SAMPLES_PER_PASS, withoutLowestBit } from "../../support/bits.ts";
import type { ColorFilter } from "../channels/color_filter.ts";
import * as L from "../list/display_list.ts";
import { ABSENT, type Exposure } from "../list/exposure.ts";
import type { PlacedSampler, Sampler } from "../shading/sampler.ts";
import type { Samplers } from "../shading/samplers.ts";
import { areAlike } from "../shading/similarity.ts";

/** The samples [first, end) of an exposure, in which an item is drawn as if it did not change. */
export interface Slice {
  readonly first: number;
  readonly end: number;
  /** Premultiplied, and all zeros where the item is absent. It multiplies the shading, if there is any. */
  readonly tint: Float64Array;
  readonly shading?: PlacedSampler;
  /** Of a group. */
  readonly filter?: ColorFilter;
  /** The placings that differ most from the mean, less the mean. */
  readonly strays: readonly Matrix[];
}

/** A steady change of this much, averaged as stored values and not as light, is off by half a level at most. */
const TINT_RANGE = 10 / 255;
const SHADER_RANGE = 2 / 255;

/** Samples are numbered through both passes. */
export class PaintHistory {
  /** The first sample of each slice that changes of colour and shader call for, then the end of the last. */
  readonly borders: number[] = [0];
  readonly #lists: readonly L.DisplayList[];
  readonly #samplers: readonly Samplers[];
  readonly #entries: number[];
  readonly #brushes: Int32Array;
  readonly #placings: Matrix[] = [];

  /** `box` holds the pixels in which the item can show. */
  constructor(exposure: Exposure, samplers: readonly Samplers[], item: number, readonly box: Box) {
    this.#lists = exposure.lists;
    this.#samplers = samplers;
    this.#entries = exposure.lists.map((_, pass) => exposure.entryOf(item, pass));
    this.#brushes = new Int32Array(exposure.sampleCount).fill(ABSENT);
    exposure.lists.forEach((list, pass) => this.#findBrushes(list, pass));
    this.#divide(0, exposure.sampleCount);
  }

  /** Whether the item is there, with an alpha of 1, in every sample. */
  isOpaque(): boolean {
    return this.#brushes.every((brush, sample) =>
      brush !== ABSENT && this.#channel(sample, 3) === 1 && !this.#filterAt(sample)?.toLuminance &&
      (!this.shaderAt(sample) || this.#samplerAt(sample).opaque)
    );
  }

  /** The most by which a channel of its colour differs between two samples. */
  tintRange(): number {
    return Math.max(...[0, 1, 2, 3].map((channel) => {
      const values = Array.from(this.#brushes, (_, sample) => this.#channel(sample, channel));
      return Math.max(...values) - Math.min(...values);
    }));
  }

  shaderAt(sample: number): L.Shader | undefined {
    const shader = this.#anyShaderAt(sample);
    return shader?.kind === "filter" ? undefined : shader;
  }

  #filterAt(sample: number): ColorFilter | undefined {
    const shader = this.#anyShaderAt(sample);
    return shader?.kind === "filter" ? shader : undefined;
  }

  #anyShaderAt(sample: number): L.Shader | undefined {
    const { brushes, shaders } = this.#listAt(sample);
    const brush = this.#brushes[sample];
    const shader = brush === ABSENT ? L.NO_SHADER : brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER];
    return shader === L.NO_SHADER ? undefined : shaders[shader];
  }

  placingAt(sample: number): Matrix {
    const pass = sample >> 5;
    return this.#placings[sample] ??= this.#samplers[pass]
      .placing(this.#entries[pass], sample % SAMPLES_PER_PASS, this.#samplerAt(sample));
  }

  /** The samples must lie between two neighbouring borders. */
  slice(first: number, end: number): Slice {
    const tint = new Float64Array(4);
    const middle = first + end >> 1;
    for (let channel = 0; channel < 4; channel++) tint[channel] = meanOf(first, end, (k) => this.#channel(k, channel));
    if (!this.shaderAt(middle)) return { first, end, tint, filter: this.#filterAt(middle), strays: [] };
    const mean = (i: number): number => meanOf(first, end, (k) => this.placingAt(k)[i]);
    const placing: Matrix = [mean(0), mean(1), mean(2), mean(3), mean(4), mean(5)];
    const shading = { sampler: this.#samplerAt(middle), placing };
    return { first, end, tint, shading, strays: this.#strays(first, end, placing) };
  }

  /** The differences are affine, so the largest anywhere in the box is at a corner. */
  #strays(first: number, end: number, mean: Matrix): Matrix[] {
    const all: Matrix[] = [];
    const chosen = new Set([0, end - first - 1]);
    const corners = cornersOf(this.box);
    for (let sample = first; sample < end; sample++) all.push(difference(this.placingAt(sample), mean));
    for (let at = 0; at < corners.length; at += 2) {
      const lengths = all.map((stray) => lengthAt(stray, corners[at], corners[at + 1]));
      chosen.add(Math.max(0, lengths.indexOf(Math.max(...lengths))));
    }
    return [...chosen].map((i) => all[i]);
  }

  #findBrushes({ entries, brushes }: L.DisplayList, pass: number): void {
    const at = this.#entries[pass] * L.ENTRY_SIZE;
    if (at < 0) return;
    for (let brush = entries[at + L.FIRST_BRUSH]; brush < entries[at + L.END_BRUSH]; brush++) {
      const samples = brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES] & entries[at + L.SAMPLES];
      for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
        this.#brushes[pass * SAMPLES_PER_PASS + lowestBit(rest)] = brush;
      }
    }
  }

  #divide(first: number, end: number): void {
    if (this.#isSteady(first, end)) {
      this.borders.push(end);
      return;
    }
    let border = first + 1;
    while (border < end && this.#areClose(border - 1, border, TINT_RANGE / 2)) border++;
    if (border === end) border = first + end >> 1;
    this.#divide(first, border);
    this.#divide(border, end);
  }

  #isSteady(first: number, end: number): boolean {
    const middle = first + end >> 1;
    for (let sample = first; sample < end; sample++) {
      const repeats = sample > first && sample % SAMPLES_PER_PASS > 0 &&
        this.#brushes[sample] === this.#brushes[sample - 1];
      if (!repeats && !this.#areClose(middle, sample, TINT_RANGE / 2)) return false;
    }
    return true;
  }

  #areClose(one: number, other: number, tolerance: number): boolean {
    if (one === other) return true;
    if ((this.#brushes[one] === ABSENT) !== (this.#brushes[other] === ABSENT)) return false;
    for (let channel = 0; channel < 4; channel++) {
      if (Math.abs(this.#channel(one, channel) - this.#channel(other, channel)) > tolerance) return false;
    }
    const a = this.#anyShaderAt(one);
    const b = this.#anyShaderAt(other);
    if (!a || !b) return a === b;
    if (!areAlike(a, b, SHADER_RANGE)) return false;
    // Vertex colours are read in a space that each pass chooses for itself.
    if (a.kind !== "vertices" || one >> 5 === other >> 5) return true;
    return this.#samplerAt(one).matrix.every((value, i) => value === this.#samplerAt(other).matrix[i]);
  }

  #listAt(sample: number): L.DisplayList {
    return this.#lists[sample >> 5];
  }

  #channel(sample: number, channel: number): number {
    const brush = this.#brushes[sample];
    return brush === ABSENT ? 0 : this.#listAt(sample).brushColors[4 * brush + channel];
  }

  #samplerAt(sample: number): Sampler {
    const pass = sample >> 5;
    const shader = this.#lists[pass].brushes[this.#brushes[sample] * L.BRUSH_SIZE + L.BRUSH_SHADER];
    return this.#samplers[pass].of(this.#entries[pass], shader);
  }
}

/** Summing differences from the first keeps the mean of equal values exact. */
function meanOf(first: number, end: number, valueAt: (sample: number) => number): number {
  const origin = valueAt(first);
  let sum = 0;
  for (let sample = first + 1; sample < end; sample++) sum += valueAt(sample) - origin;
  return origin + sum / (end - first);
}

export function difference(a: Matrix, b: Matrix): Matrix {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5]];
}

/** The length of the vector to which `m` takes a point. */
export function lengthAt(m: Matrix, x: number, y: number): number {
  const u = m[0] * x + m[2] * y + m[4];
  const v = m[1] * x + m[3] * y + m[5];
  return Math.sqrt(u * u + v * v);
}

/** The most by which `m` lengthens a vector. */
export function stretchOf(m: Matrix): number {
  const sum = Math.sqrt((m[0] + m[3]) ** 2 + (m[1] - m[2]) ** 2);
  return (sum + Math.sqrt((m[0] - m[3]) ** 2 + (m[1] + m[2]) ** 2)) / 2;
}

/** How far a slice's samples read from its mean, for the pixels within `radius` of one. */
export function reachOf({ strays }: Slice, x: number, y: number, radius: number): number {
  let most = 0;
  for (const stray of strays) most = Math.max(most, lengthAt(stray, x, y) + radius * stretchOf(stray));
  return most < 1e-10 ? 0 : most;
}
