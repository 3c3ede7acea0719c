/** VP8's loop filter, which smooths the edges between blocks (RFC 6386, section 15). */

import { clamp } from "../../../support/numbers.ts";
import { clampToByte } from "../bytes.ts";
import type { Plane } from "../planes.ts";

/** The filter at one level, for one plane. */
export class LoopFilter {
  readonly #samples: Uint8Array;
  readonly #stride: number;
  /** Steps above these are detail, and are kept: across an edge, and beside it. */
  readonly #edgeLimit: number;
  readonly #sideLimit: number;
  /** With a step above this beside an edge, only the nearest samples change. */
  readonly #calmLimit: number;

  constructor({ samples, stride }: Plane, level: number, sharpness: number, readonly isSimple: boolean) {
    this.#samples = samples;
    this.#stride = stride;
    this.#sideLimit = Math.max(1, sharpness === 0 ? level : Math.min(9 - sharpness, level >> (sharpness > 4 ? 2 : 1)));
    this.#edgeLimit = 2 * level + this.#sideLimit;
    this.#calmLimit = level >= 40 ? 2 : level >= 15 ? 1 : 0;
  }

  /** A macroblock's left and top edges, unless they are the picture's, and perhaps those between its blocks. */
  apply(column: number, row: number, size: number, hasInnerEdges: boolean): void {
    const stride = this.#stride;
    const at = size * (row * stride + column);
    const end = hasInnerEdges ? size : 4;
    for (let x = column > 0 ? 0 : 4; x < end; x += 4) {
      for (let y = 0; y < size; y++) this.#smooth(at + y * stride + x, 1, x === 0);
    }
    for (let y = row > 0 ? 0 : 4; y < end; y += 4) {
      for (let x = 0; x < size; x++) this.#smooth(at + y * stride + x, stride, y === 0);
    }
  }

  /** Across the edge that lies just before `at`. */
  #smooth(at: number, step: number, isOuter: boolean): void {
    const samples = this.#samples;
    const p1 = samples[at - 2 * step];
    const p0 = samples[at - step];
    const q0 = samples[at];
    const q1 = samples[at + step];
    if (2 * Math.abs(p0 - q0) + (Math.abs(p1 - q1) >> 1) > this.#edgeLimit + (isOuter ? 4 : 0)) return;
    if (!this.isSimple && (this.#isRough(at - step, -step) || this.#isRough(at, step))) return;
    const isCalm = !this.isSimple && Math.max(Math.abs(p1 - p0), Math.abs(q1 - q0)) <= this.#calmLimit;
    const jump = clamp(3 * (q0 - p0) + (isCalm && !isOuter ? 0 : clamp(p1 - q1, -128, 127)), -128, 127);
    if (isCalm && isOuter) {
      for (let i = 0; i < 3; i++) this.#drawTogether(at, step, i, (27 - 9 * i) * jump + 63 >> 7);
      return;
    }
    const change = Math.min(15, jump + 4 >> 3);
    samples[at - step] = clampToByte(p0 + Math.min(15, jump + 3 >> 3));
    samples[at] = clampToByte(q0 - change);
    if (isCalm) this.#drawTogether(at, step, 1, change + 1 >> 1);
  }

  #isRough(at: number, step: number): boolean {
    for (let i = 0; i < 3; i++, at += step) {
      if (Math.abs(this.#samples[at] - this.#samples[at + step]) > this.#sideLimit) return true;
    }
    return false;
  }

  /** Changes the two samples that have `depth` others between them and the edge. */
  #drawTogether(at: number, step: number, depth: number, change: number): void {
    const samples = this.#samples;
    const before = at - (depth + 1) * step;
    const after = at + depth * step;
    samples[before] = clampToByte(samples[before] + change);
    samples[after] = clampToByte(samples[after] - change);
  }
}
