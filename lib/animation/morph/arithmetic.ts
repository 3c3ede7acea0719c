/** The small sums that the steps of a morph share. */

import type { Point } from "../../geometry/matrix.ts";
import { clamp, lastAtMost } from "../../support/numbers.ts";

/** Shares and parameters closer than this are one place. */
export const DUST = 1e-9;

/** Exact at both ends, and where they are equal. */
export function mix(from: number, to: number, t: number): number {
  return t === 1 ? to : from + t * (to - from);
}

export function fractionOf(value: number, from: number, to: number): number {
  return to > from ? clamp((value - from) / (to - from), 0, 1) : 0;
}

/** The piecewise linear function through some ascending inputs and their outputs. */
export function lookUp(inputs: readonly number[], outputs: readonly number[], value: number): number {
  const i = clamp(lastAtMost(inputs, value), 0, inputs.length - 2);
  return mix(outputs[i], outputs[i + 1], fractionOf(value, inputs[i], inputs[i + 1]));
}

export function squaredDistance(a: Point, b: Point): number {
  const dx = a[0] - b[0];
  const dy = a[1] - b[1];
  return dx * dx + dy * dy;
}

/** The first of the items that cost the least. There must be one. */
export function cheapest<T>(items: readonly T[], costOf: (item: T) => number): T {
  let best = items[0];
  let least = Infinity;
  for (const item of items) {
    const cost = costOf(item);
    if (cost < least) [best, least] = [item, cost];
  }
  return best;
}

/**
 * Every value of two ascending lists over one range, in order, as its index in each. The index is a fraction in a
 * list that lacks the value.
 */
export function interleave(a: readonly number[], b: readonly number[]): [inA: number, inB: number][] {
  const before = (list: readonly number[], next: number, value: number): number =>
    next === list.length ? next - 1 : next - 1 + fractionOf(value, list[next - 1], list[next]);
  const indices: [number, number][] = [[0, 0]];
  for (let i = 1, j = 1; i < a.length || j < b.length;) {
    const lead = (a[i] ?? Infinity) - (b[j] ?? Infinity);
    if (j === b.length || lead < -DUST) indices.push([i, before(b, j, a[i++])]);
    else if (i === a.length || lead > DUST) indices.push([before(a, i, b[j]), j++]);
    else indices.push([i++, j++]);
  }
  return indices;
}

/** The value at an index that may be a fraction. */
export function valueAt(list: readonly number[], index: number): number {
  const whole = Math.floor(index);
  return whole === index ? list[index] : mix(list[whole], list[whole + 1], index - whole);
}

/** The x, y pairs of a line's two ends or a cubic's four control points. */
export type Piece = readonly number[];
