/** Randomness that is the same in every worker and every run. */

import { finite, reject } from "../support/check.ts";
import { hashOf } from "../support/hash.ts";
import { scramble, seededGenerator } from "../support/seeded.ts";

function bitsOfSeed(seed: number | string): number {
  if (typeof seed !== "string" && !Number.isFinite(seed)) reject("the seed", seed, "a number or a string");
  return Number.parseInt(hashOf(typeof seed === "string" ? seed : seed + 0).slice(8), 16);
}

/**
 * A generator of numbers from 0 up to 1, for building a scene. It has state, so a property function must not call it;
 * `noise` is for those.
 *
 * ```ts
 * import { circle, random } from "shutterline";
 *
 * const next = random(7);
 * const stars = Array.from({ length: 200 }, () => circle({ x: 1920 * next(), y: 1080 * next(), radius: 2 }));
 * ```
 */
export function random(seed: number | string = 0): () => number {
  return seededGenerator(bitsOfSeed(seed));
}

/** A little over the most that these gradients can sum to. */
const PEAK = 1.04;

/**
 * Smooth gradient noise from −1 to 1, in up to three dimensions. It changes its mind about once a unit.
 *
 * ```ts
 * import { circle, noise } from "shutterline";
 *
 * const drift = noise(3);
 * circle({ radius: 9, x: (t) => 400 + 90 * drift(t), y: (t) => 300 + 90 * drift(t, 10) });
 * ```
 */
export function noise(seed: number | string = 0): (x: number, y?: number, z?: number) => number {
  const key = bitsOfSeed(seed);
  const next = seededGenerator(key);
  // Such noise is 0 at its lattice points, which would be just where whole-numbered arguments land.
  const [shiftX, shiftY, shiftZ] = [0, 1, 2].map(() => 0.25 + 0.5 * next());
  return (x, y = 0, z = 0) => {
    x = finite(x, "noise's x") + shiftX;
    y = finite(y, "noise's y") + shiftY;
    z = finite(z, "noise's z") + shiftZ;
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    const u = fade(x -= i);
    const v = fade(y -= j);
    const w = fade(z -= k);
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) {
      const di = corner & 1;
      const dj = corner >> 1 & 1;
      const dk = corner >> 2;
      const hash = scramble(scramble(scramble(key + i + di | 0) + j + dj | 0) + k + dk | 0);
      sum += (di ? u : 1 - u) * (dj ? v : 1 - v) * (dk ? w : 1 - w) * slopeAlong(hash, x - di, y - dj, z - dk);
    }
    return sum / PEAK;
  };
}

/** Has no velocity or acceleration at either end, so the cells join smoothly. */
function fade(share: number): number {
  return share ** 3 * (10 + share * (6 * share - 15));
}

/** The gradient points at one of the twelve edges of a cube. */
function slopeAlong(hash: number, x: number, y: number, z: number): number {
  const plane = (hash >>> 2) % 3;
  const a = plane === 0 ? y : x;
  const b = plane === 2 ? y : z;
  return (hash & 1 ? a : -a) + (hash & 2 ? b : -b);
}
