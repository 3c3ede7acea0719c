/** How much a trapezoid weighs in its own pixel and, under a wide filter, in the eight round it. */

import { type FilterName, type Kernel, WIDE_KERNELS } from "../../sampling/filters.ts";
import { Trapezoid } from "./trapezoids.ts";

/** Four-point Gauss–Legendre quadrature on 0..1. */
const NODES = [-1, 1].flatMap((inner) =>
  [-1, 1].map((side) => ({
    at: 0.5 + side * Math.sqrt(3 / 7 - inner * 2 / 7 * Math.sqrt(6 / 5)) / 2,
    weight: (18 + inner * Math.sqrt(30)) / 72,
  }))
);

export class Footprint {
  /** How many pixels the filter reaches beyond its own. */
  readonly reach: number;
  readonly #kernel: Kernel | undefined;
  readonly #weights: Float64Array;
  readonly #ofWholePixel: Float64Array;
  readonly #across = new Float64Array(3);

  constructor(filter: FilterName) {
    this.#kernel = filter === "box" ? undefined : WIDE_KERNELS[filter];
    this.reach = this.#kernel ? 1 : 0;
    this.#weights = new Float64Array((2 * this.reach + 1) ** 2);
    this.#ofWholePixel = this.#integrate(new Trapezoid()).slice();
  }

  /** The weight in each pixel within reach, row by row. It is valid until the next call. */
  weigh(part: Trapezoid): Float64Array {
    return part.area === 1 ? this.#ofWholePixel : this.#integrate(part);
  }

  #integrate(part: Trapezoid): Float64Array {
    const weights = this.#weights;
    const kernel = this.#kernel;
    if (kernel === undefined) {
      weights[0] = part.area;
      return weights;
    }
    // The tent has corners halfway down a pixel, and quadrature needs a smooth stretch.
    const halfway = (0.5 - part.top) / (part.bottom - part.top);
    const split = halfway > 0 && halfway < 1 ? halfway : 1;
    weights.fill(0);
    this.#addStretch(kernel, part, 0, split);
    if (split < 1) this.#addStretch(kernel, part, split, 1);
    return weights;
  }

  /** Integrates in closed form across the trapezoid, and by quadrature between two shares of the way down it. */
  #addStretch(kernel: Kernel, part: Trapezoid, from: number, to: number): void {
    const weights = this.#weights;
    const across = this.#across;
    const height = (to - from) * (part.bottom - part.top);
    for (const node of NODES) {
      const down = from + node.at * (to - from);
      const y = part.yAt(down);
      const left = part.xAt(0, down);
      const right = part.xAt(1, down);
      for (let i = 0; i < 3; i++) across[i] = kernel.integral(right - (i - 0.5)) - kernel.integral(left - (i - 0.5));
      for (let j = 0; j < 3; j++) {
        const share = height * node.weight * kernel.density(y - (j - 0.5));
        for (let i = 0; i < 3; i++) weights[3 * j + i] += share * across[i];
      }
    }
  }
}
