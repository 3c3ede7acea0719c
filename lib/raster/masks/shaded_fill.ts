/**
 * Paint that varies from pixel to pixel, for 32 samples at once.
 *
 * The samples, which are in order of time, form a binary tree. A pixel is shaded once, at the mean position of a
 * branch's samples, if the paint varies little among them; otherwise each half is tried. So still or smooth paint costs
 * one reading a pixel, and detail in fast motion still blurs.
 */

import { lowestBit, middleBit, popcount, withoutLowestBit } from "../../support/bits.ts";
import * as L from "../list/display_list.ts";
import { Window } from "../scan/window.ts";
import type { PlacedSampler, Sampler } from "../shading/sampler.ts";
import type { Samplers } from "../shading/samplers.ts";
import type { Canvas } from "./canvas.ts";
import type { ColorRuns } from "./color_runs.ts";

/** How much paint may vary in a branch that is shaded as one: errors cancel if all its samples are seen. */
const WHOLE_TOLERANCE = 6 / 255;
const PART_TOLERANCE = 3 / 255;

/** Branch b has the halves 2b and 2b + 1; from this one on, each is a single sample. */
const FIRST_LEAF = 32;

/** A branch is its mean placing (six numbers), then the farthest that any of its samples strays from that. */
const REACH = 6;
const BRANCH_SIZE = 7;

const BRANCH_MASKS = Int32Array.from({ length: 2 * FIRST_LEAF }, (_, branch) => {
  const size = 1 << Math.clz32(branch) - 26;
  return branch <= 1 ? -1 : (2 ** size - 1) << (branch * size - FIRST_LEAF);
});

export class ShadedFill {
  readonly #canvas: Canvas;
  readonly #placings = new Float64Array(6 * 32);
  readonly #branches = new Float64Array(BRANCH_SIZE * 2 * FIRST_LEAF);
  readonly #measured = new Uint8Array(2 * FIRST_LEAF);
  readonly #rgba = new Float64Array(4);
  readonly #tint = new Float64Array(4);
  /** The pixels of a row that are shaded once are painted together. */
  readonly #rowMasks: Int32Array;
  readonly #rowColors: Float64Array;
  #sampler!: Sampler;
  /** Where the shape can reach in this band. Unlike its window, this does not depend on what hides it. */
  readonly #extent = new Window();
  #samples = 0;
  #tag = 0;

  constructor(canvas: Canvas) {
    this.#canvas = canvas;
    this.#rowMasks = new Int32Array(canvas.layout.width);
    this.#rowColors = new Float64Array(4 * canvas.layout.width);
  }

  /** Chooses the run that `paint` will use. A `steady` sampler stands for all its shaders and placings. */
  load(
    samplers: Samplers,
    entry: number,
    boxes: Int32Array,
    runs: ColorRuns,
    tint: number,
    steady?: PlacedSampler,
  ): void {
    const { top, bottom, width } = this.#canvas.layout;
    this.#extent.intersect(this.#extent.set(0, top, width, bottom), boxes, 4 * entry);
    this.#samples = runs.masks[tint];
    for (let channel = 0; channel < 4; channel++) this.#tint[channel] = runs.colors[4 * tint + channel];
    this.#measured.fill(0);
    if (steady) {
      this.#sampler = steady.sampler;
      this.#branches.set(steady.placing, BRANCH_SIZE);
      this.#branches[BRANCH_SIZE + REACH] = 0;
      return;
    }

    const { brushes } = samplers.list;
    const first = runs.firstBrushes[tint];
    const end = runs.firstBrushes[tint + 1];
    const middle = 1 << middleBit(this.#samples);
    for (let brush = first; brush < end; brush++) {
      const samples = brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES];
      if (samples === 0) continue;
      const sampler = samplers.of(entry, brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER]);
      if ((samples & middle) !== 0) this.#sampler = sampler;
      for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
        this.#placings.set(samplers.placing(entry, lowestBit(rest), sampler), 6 * lowestBit(rest));
      }
    }
    this.#measure(1);
  }

  /** Paints the run's samples, and leaves the flips as they are. */
  paint(flips: Int32Array, { left, top, right, bottom }: Window, tag: number): void {
    const { layout } = this.#canvas;
    this.#tag = tag;
    for (let row = top; row < bottom; row++) {
      const start = layout.indexOf(row, left);
      const end = layout.indexOf(row, right);
      if (start < end) this.#paintRow(flips, row, start, end);
    }
  }

  #paintRow(flips: Int32Array, row: number, start: number, end: number): void {
    const { masks } = this.#canvas.open;
    const { columns } = this.#canvas.layout;
    const samples = this.#samples;
    const reach = this.#branches[BRANCH_SIZE + REACH];
    const variation = reach === 0 ? 0 : 2 * reach * this.#sampler.steepest * this.#tint[3];
    const m = this.#branches;
    const at = BRANCH_SIZE;
    const sampler = this.#sampler;
    const rgba = this.#rgba;
    const tint = this.#tint;
    const red = tint[0];
    const green = tint[1];
    const blue = tint[2];
    const alpha = tint[3];
    const acrossU = m[at];
    const downU = m[at + 2] * row;
    const u = m[at + 4];
    const acrossV = m[at + 1];
    const downV = m[at + 3] * row;
    const v = m[at + 5];
    const rowMasks = this.#rowMasks;
    const rowColors = this.#rowColors;
    for (let pixel = start, covered = 0, i = 0; pixel < end; pixel++, i++) {
      covered ^= flips[pixel];
      const seen = covered & masks[pixel] & samples;
      rowMasks[i] = 0;
      if (seen === 0) continue;
      if (!(variation <= (seen === samples ? WHOLE_TOLERANCE : PART_TOLERANCE))) {
        this.#descend(1, row, pixel, seen);
        continue;
      }
      const column = columns[pixel];
      const to = i << 2;
      sampler.read(acrossU * column + downU + u, acrossV * column + downV + v, rgba);
      if (rgba[3] > 0) rowMasks[i] = seen;
      rowColors[to] = rgba[0] * red;
      rowColors[to | 1] = rgba[1] * green;
      rowColors[to | 2] = rgba[2] * blue;
      rowColors[to | 3] = rgba[3] * alpha;
    }
    this.#canvas.paintEach(row, start, end - start, rowMasks, this.#tag, rowColors);
  }

  #descend(branch: number, row: number, pixel: number, seen: number): void {
    if (this.#measured[branch] === 0) this.#measure(branch);
    const m = this.#branches;
    const at = BRANCH_SIZE * branch;
    const column = this.#canvas.layout.columns[pixel];
    if (branch >= FIRST_LEAF || m[at + REACH] === 0) return this.#shade(branch, row, pixel, seen);
    const u = m[at] * column + m[at + 2] * row + m[at + 4];
    const v = m[at + 1] * column + m[at + 3] * row + m[at + 5];
    const tolerance = seen === (this.#samples & BRANCH_MASKS[branch]) ? WHOLE_TOLERANCE : PART_TOLERANCE;
    if (this.#sampler.variation(u, v, m[at + REACH]) * this.#tint[3] <= tolerance) {
      return this.#shade(branch, row, pixel, seen);
    }
    for (let half = 2 * branch; half <= 2 * branch + 1; half++) {
      if ((seen & BRANCH_MASKS[half]) !== 0) this.#descend(half, row, pixel, seen & BRANCH_MASKS[half]);
    }
  }

  #shade(branch: number, row: number, pixel: number, seen: number): void {
    const m = this.#branches;
    const at = BRANCH_SIZE * branch;
    const rgba = this.#rgba;
    const tint = this.#tint;
    const column = this.#canvas.layout.columns[pixel];
    this.#sampler.read(
      m[at] * column + m[at + 2] * row + m[at + 4],
      m[at + 1] * column + m[at + 3] * row + m[at + 5],
      rgba,
    );
    if (!(rgba[3] > 0)) return;
    rgba[0] *= tint[0];
    rgba[1] *= tint[1];
    rgba[2] *= tint[2];
    rgba[3] *= tint[3];
    this.#canvas.paint(row, pixel, seen, this.#tag, rgba);
  }

  #measure(branch: number): void {
    const placings = this.#placings;
    const m = this.#branches;
    const at = BRANCH_SIZE * branch;
    const samples = this.#samples & BRANCH_MASKS[branch];
    const first = 6 * lowestBit(samples);
    const count = popcount(samples);
    // Summing differences from the first keeps the mean of equal placings exact.
    for (let i = 0; i < 6; i++) {
      let sum = 0;
      for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
        sum += placings[6 * lowestBit(rest) + i] - placings[first + i];
      }
      m[at + i] = placings[first + i] + sum / count;
    }
    const { left, top, right, bottom } = this.#extent;
    const x = (left + right - 1) / 2;
    const y = (top + bottom - 1) / 2;
    const halfWidth = x - left;
    const halfHeight = y - top;
    let farthest = 0;
    for (let rest = samples; rest !== 0; rest = withoutLowestBit(rest)) {
      let squared = 0;
      for (let axis = 0, own = 6 * lowestBit(rest); axis < 2; axis++) {
        const perColumn = placings[own + axis] - m[at + axis];
        const perRow = placings[own + 2 + axis] - m[at + 2 + axis];
        const atCentre = perColumn * x + perRow * y + placings[own + 4 + axis] - m[at + 4 + axis];
        squared += (Math.abs(atCentre) + Math.abs(perColumn) * halfWidth + Math.abs(perRow) * halfHeight) ** 2;
      }
      farthest = Math.max(farthest, squared);
    }
    m[at + REACH] = farthest < 1e-20 ? 0 : Math.sqrt(farthest);
    this.#measured[branch] = 1;
  }
}
