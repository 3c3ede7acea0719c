/** The tables between sRGB and the 16-bit channel values in which samples are averaged. */

import { toLinear } from "../../color/color.ts";

/** Whether samples are averaged as light or as stored values. */
export type Averaging = "linear" | "srgb";

export const FULL = 65_535;

/** Steps of the table from sRGB to channel values: 16 to an 8-bit level, so that levels and their halves are exact. */
export const STEPS = 255 * 16;

export class Transfer {
  static readonly #made: Partial<Record<Averaging, Transfer>> = {};
  /** The channel value of each step. */
  readonly encode: Uint16Array = new Uint16Array(STEPS + 1);
  /** The 8-bit level of each channel value. */
  readonly decode: Uint8Array = new Uint8Array(FULL + 1);
  #steps: Uint16Array | undefined;

  static of(averaging: Averaging): Transfer {
    return Transfer.#made[averaging] ??= new Transfer(averaging);
  }

  private constructor(averaging: Averaging) {
    const { encode, decode } = this;
    for (let i = 0; i <= STEPS; i++) {
      encode[i] = Math.round(FULL * (averaging === "linear" ? toLinear(i / STEPS) : i / STEPS));
    }
    for (let level = 1; level <= 255; level++) decode.fill(level, encode[16 * level - 8], encode[16 * level + 8]);
  }

  /** The step of each channel value: the inverse of `encode`, rounded down so that it agrees with `decode`. */
  get steps(): Uint16Array {
    if (this.#steps) return this.#steps;
    const steps = this.#steps = new Uint16Array(FULL + 1);
    for (let step = 1; step <= STEPS; step++) steps.fill(step, this.encode[step], this.encode[step + 1]);
    return steps;
  }
}

export function stepOf(value: number): number {
  const step = value * STEPS + 0.5 | 0;
  return step > STEPS ? STEPS : step;
}
