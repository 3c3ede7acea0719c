/**
 * Evenly spread points in (x, y, t). Each axis is cut into N strata and every stratum gets one point, so a still edge
 * or a moving one shows N distinct levels. What remains to choose is which x and y go with which t.
 */

import { seededGenerator } from "../support/seeded.ts";
import { TUNED_OFFSETS } from "./tuned_offsets.ts";

/** For the point in time stratum k, its strata in x and y. */
export interface Strata {
  readonly x: number[];
  readonly y: number[];
}

/** Up to this count there are too few lattices to find a good one, so points are swapped about as well. */
const FEW = 24;

/** Bounds the search, in points examined. */
const BUDGET = 1 << 21;

/** With `timed` false, only the spread in x and y matters. */
export function spreadPoints(count: number, timed: boolean): Strata {
  const tuned = timed ? TUNED_OFFSETS[count] : undefined;
  return tuned
    ? { x: [...Uint8Array.fromHex(tuned.x)], y: [...Uint8Array.fromHex(tuned.y)] }
    : latticePoints(count, timed);
}

export function latticePoints(count: number, timed: boolean): Strata {
  const cost = crowdingByGap(count);
  const timeCost = timed ? cost : cost.map(() => 1);
  const strata = latticeOf(cost, timeCost);
  if (count <= FEW) improveBySwaps(strata, cost, timeCost, timed);
  return strata;
}

/** Two more axes for points that are in order of time and lie at (dx, dy), as unrelated to those three as can be. */
export function spreadBeside(dx: Float64Array, dy: Float64Array): Strata {
  const count = dx.length;
  const cost = crowdingByGap(count);
  const costOf = (axis: Float64Array, k: number): number =>
    cost[Math.round(Math.abs(axis[k] - axis[0]) * count) % count];
  return latticeOf(cost, cost.map((inTime, k) => inTime + costOf(dx, k) * costOf(dy, k) / 2));
}

function latticeOf(cost: Float64Array, timeCost: Float64Array): Strata {
  const count = cost.length;
  const [x, y] = bestLattice(count, cost, timeCost).map((step) =>
    leastCorrelatedShift(Array.from(cost, (_, k) => k * step % count))
  );
  return { x, y };
}

/**
 * How much two points crowd each other along one axis, by the strata between them. Summed over all pairs, the
 * product over the axes is the diaphony: the error of integrating waves, weighted towards the long ones.
 */
function crowdingByGap(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, gap) => 1 + 6 * ((gap / count) ** 2 - gap / count + 1 / 6));
}

/** The steps (a, b) whose lattice (ka, kb, k) mod N is least crowded. All points of a lattice see the same gaps. */
function bestLattice(count: number, cost: Float64Array, timeCost: Float64Array): [number, number] {
  const steps: number[] = [];
  for (let step = 1; step === 1 || step <= count / 2; step++) if (gcd(step, count) === 1) steps.push(step);
  const pairs = steps.length ** 2;
  const tries = Math.min(pairs, Math.max(64, BUDGET / count));
  const next = seededGenerator(count);

  let best: [number, number] = [1, 1];
  let least = Infinity;
  for (let attempt = 0; attempt < tries; attempt++) {
    const pair = tries === pairs ? attempt : Math.floor(next() * pairs);
    const a = steps[pair % steps.length];
    const b = steps[Math.floor(pair / steps.length)];
    let crowding = 0;
    for (let k = 0, x = 0, y = 0; k < count; k++) {
      // Still edges are the commonest, so the view along t counts in its own right.
      crowding += cost[x] * cost[y] * (1 + timeCost[k]);
      if ((x += a) >= count) x -= count;
      if ((y += b) >= count) y -= count;
    }
    if (crowding < least - 1e-9) [best, least] = [[a, b], crowding];
  }
  return best;
}

/** Rolling an axis round leaves a lattice as even as it was, but changes how much that axis drifts with time. */
function leastCorrelatedShift(axis: number[]): number[] {
  const count = axis.length;
  const tries = Math.min(count, 32);
  let best = axis;
  let least = Infinity;
  for (let attempt = 0; attempt < tries; attempt++) {
    const shift = Math.floor(attempt * count / tries);
    const rolled = axis.map((stratum) => (stratum + shift) % count);
    const drift = Math.abs(correlation(rolled, (k) => k));
    if (drift < least) [best, least] = [rolled, drift];
  }
  return best;
}

function improveBySwaps(strata: Strata, cost: Float64Array, timeCost: Float64Array, timed: boolean): void {
  const { x, y } = strata;
  const count = x.length;
  const measure = (): number => {
    let crowding = 0;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) {
        crowding += cost[Math.abs(x[i] - x[j])] * cost[Math.abs(y[i] - y[j])] * (1 + timeCost[i - j]);
      }
    }
    const skew = correlation(x, (k) => y[k]) ** 2;
    return crowding + count * (timed ? skew + correlation(x, (k) => k) ** 2 + correlation(y, (k) => k) ** 2 : skew);
  };

  for (let least = measure(), before = Infinity; least < before;) {
    before = least;
    for (const axis of [x, y]) {
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < i; j++) {
          [axis[i], axis[j]] = [axis[j], axis[i]];
          const crowding = measure();
          if (crowding < least - 1e-9) least = crowding;
          else [axis[i], axis[j]] = [axis[j], axis[i]];
        }
      }
    }
  }
}

/** Pearson's correlation of two orderings of 0..N−1. */
function correlation(one: number[], other: (k: number) => number): number {
  const count = one.length;
  const middle = (count - 1) / 2;
  let sum = 0;
  for (let k = 0; k < count; k++) sum += (one[k] - middle) * (other(k) - middle);
  return count < 2 ? 0 : 12 * sum / (count ** 3 - count);
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
