/** An SVG filter as plain data. Lengths are in the local units of the node that it filters. */

import type { Color } from "../../color/color.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import type { Point } from "../../geometry/matrix.ts";

/** In place of the number of an earlier primitive. */
export const SOURCE_GRAPHIC = -1;
export const SOURCE_ALPHA = -2;

export type TransferFunction =
  | { readonly type: "table" | "discrete"; readonly values: readonly number[] }
  | { readonly type: "gamma"; readonly amplitude: number; readonly exponent: number; readonly offset: number };

export type Operator = "over" | "in" | "out" | "atop" | "xor" | "lighter";

export type Operation =
  | { readonly kind: "blend"; readonly mode: number }
  | { readonly kind: "matrix"; readonly values: readonly number[] }
  | { readonly kind: "transfer"; readonly functions: readonly TransferFunction[] }
  | { readonly kind: "composite"; readonly operator: Operator }
  | { readonly kind: "arithmetic"; readonly factors: readonly number[] }
  | { readonly kind: "displace"; readonly scale: Point; readonly channels: Point }
  | { readonly kind: "flood"; readonly color: Color }
  | { readonly kind: "blur"; readonly sigma: Point }
  | { readonly kind: "morphology"; readonly radius: Point; readonly dilates: boolean }
  | { readonly kind: "offset"; readonly shift: Point }
  | {
    readonly kind: "turbulence";
    readonly frequency: Point;
    readonly octaves: number;
    readonly seed: number;
    readonly isFractal: boolean;
    readonly stitches: boolean;
  };

export type Primitive = Operation & {
  /** Of two, the first is on top. */
  readonly inputs: readonly number[];
  /** Whether it works in linear light. */
  readonly isLinear: boolean;
  /** Its result is clear outside this. */
  readonly box: Box;
};

/** The last primitive gives the result. */
export interface FilterGraph {
  readonly region: Box;
  readonly primitives: readonly Primitive[];
}

/** How far from a point of the result lies what it depends on. */
export function reachOfGraph({ primitives }: FilterGraph): number {
  const reaches: number[] = [];
  for (const step of primitives) {
    const own = step.kind === "blur"
      ? step.sigma.map((sigma) => 3 * sigma)
      : step.kind === "morphology"
      ? step.radius
      : step.kind === "offset"
      ? step.shift
      : step.kind === "displace"
      ? step.scale
      : [0];
    reaches.push(Math.max(...own.map(Math.abs)) + Math.max(0, ...step.inputs.map((input) => reaches[input] ?? 0)));
  }
  return reaches.at(-1) ?? 0;
}

/** For each primitive that the result needs, and each source, the last that reads it. */
export function lastUses({ primitives }: FilterGraph): Map<number, number> {
  const uses = new Map([[primitives.length - 1, primitives.length]]);
  for (let index = primitives.length - 1; index >= 0; index--) {
    for (const input of uses.has(index) ? primitives[index].inputs : []) if (!uses.has(input)) uses.set(input, index);
  }
  return uses;
}

/** The most pictures that are held at once. */
export function picturesHeld(graph: FilterGraph): number {
  const changes = new Array<number>(graph.primitives.length + 2).fill(0);
  for (const [index, last] of lastUses(graph)) {
    changes[Math.max(0, index)]++;
    changes[last + 1]--;
  }
  let held = 0;
  return changes.reduce((most, change) => Math.max(most, held += change), 1);
}
