/** From a node's position, rotation and scale to its matrices in the display list. */

import { cosDegrees, IDENTITY, type Matrix, sinDegrees } from "../../geometry/matrix.ts";
import type { Matrices } from "../../raster/list/list_builder.ts";
import { highestBit, lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { ShutterlineError } from "../../support/errors.ts";
import type { GrowableFloats } from "../../support/growable.ts";
import { type Pose, UNSCALED } from "../nodes/common.ts";
import { varies } from "../track.ts";
import type { Clock } from "./runs.ts";

export function storeMatrix(store: GrowableFloats, matrix: Matrix): Matrices {
  const offset = store.claim(6);
  store.data.set(matrix, offset);
  return { offset, step: 0 };
}

/** Runs for every moving node at every sample, so it keeps to locals and reads each track inline. */
export function place(
  store: GrowableFloats,
  { x, y, rotation, scale, anchor, transform }: Pose,
  parent: Matrices,
  samples: number,
  { times, zipped, frameTimes = times }: Clock,
): Matrices {
  if (x === 0 && y === 0 && rotation === 0 && scale === UNSCALED && transform === IDENTITY) return parent;
  const moves = varies(x) || varies(y) || varies(rotation) || varies(scale) || varies(anchor) || varies(transform);
  const step = moves || parent.step !== 0 ? 6 : 0;
  const size = 6 + step * highestBit(samples);
  const offset = store.claim(size);
  const m = store.data;
  // Lists are hashed, so the gaps left by absent samples must not hold stale numbers.
  if (samples !== -1) m.fill(0, offset, offset + size);

  let a = 1;
  let b = 0;
  let c = 0;
  let d = 1;
  let e = 0;
  let f = 0;
  let time = NaN;
  let angle = 0;
  let sin = 0;
  let cos = 1;
  let total = 0;
  for (let rest = samples; rest !== 0; rest = step === 0 ? 0 : withoutLowestBit(rest)) {
    const sample = lowestBit(rest);
    if (rest === samples || (moves && (zipped || times[sample] !== time))) {
      time = times[sample];
      const frameTime = frameTimes[sample];
      const degrees = varies(rotation) ? rotation(time, sample, frameTime) : rotation;
      if (degrees !== angle) {
        angle = degrees;
        sin = sinDegrees(angle);
        cos = cosDegrees(angle);
      }
      const factors = varies(scale) ? scale(time, sample, frameTime) : scale;
      const pivot = varies(anchor) ? anchor(time, sample, frameTime) : anchor;
      a = cos * factors[0];
      b = sin * factors[0];
      c = -sin * factors[1];
      d = cos * factors[1];
      e = (varies(x) ? x(time, sample, frameTime) : x) + (pivot[0] - a * pivot[0] - c * pivot[1]);
      f = (varies(y) ? y(time, sample, frameTime) : y) + (pivot[1] - b * pivot[0] - d * pivot[1]);
      if (transform !== IDENTITY) {
        const first = varies(transform) ? transform(time, sample, frameTime) : transform;
        const a0 = a;
        const b0 = b;
        e += a * first[4] + c * first[5];
        f += b * first[4] + d * first[5];
        a = a0 * first[0] + c * first[1];
        b = b0 * first[0] + d * first[1];
        c = a0 * first[2] + c * first[3];
        d = b0 * first[2] + d * first[3];
      }
    }
    const from = parent.offset + sample * parent.step;
    const to = offset + sample * step;
    total += m[to] = m[from] * a + m[from + 2] * b;
    total += m[to + 1] = m[from + 1] * a + m[from + 3] * b;
    total += m[to + 2] = m[from] * c + m[from + 2] * d;
    total += m[to + 3] = m[from + 1] * c + m[from + 3] * d;
    total += m[to + 4] = m[from] * e + m[from + 2] * f + m[from + 4];
    total += m[to + 5] = m[from + 1] * e + m[from + 3] * f + m[from + 5];
  }
  if (!Number.isFinite(total)) throw new ShutterlineError("its scale or position, with its parents', is infinite");
  return step === 0 ? { offset, step } : settled(store, offset, samples);
}

/** The latest matrices in the store, cut down to one if they are all the same. */
export function settled(store: GrowableFloats, offset: number, samples: number): Matrices {
  const m = store.data;
  if (!standsStill(m, offset, samples)) return { offset, step: 6 };
  m.copyWithin(offset, offset + 6 * lowestBit(samples), offset + 6 * lowestBit(samples) + 6);
  store.length = offset + 6;
  return { offset, step: 0 };
}

/** Most animated nodes are at rest most of the time. */
function standsStill(m: Float64Array, offset: number, samples: number): boolean {
  const first = offset + 6 * lowestBit(samples);
  for (let rest = withoutLowestBit(samples); rest !== 0; rest = withoutLowestBit(rest)) {
    const at = offset + 6 * lowestBit(rest);
    for (let i = 0; i < 6; i++) if (m[at + i] !== m[first + i]) return false;
  }
  return true;
}

/** The most that the matrices stretch anything, in any of `samples`. */
export function magnification(store: GrowableFloats, { offset, step }: Matrices, samples: number): number {
  const m = store.data;
  let most = 0;
  for (let rest = samples; rest !== 0; rest = step === 0 ? 0 : withoutLowestBit(rest)) {
    const at = offset + lowestBit(rest) * step;
    const a = m[at];
    const b = m[at + 1];
    const c = m[at + 2];
    const d = m[at + 3];
    const twice = Math.sqrt((a + d) ** 2 + (b - c) ** 2) + Math.sqrt((a - d) ** 2 + (b + c) ** 2);
    if (twice > most) most = twice;
  }
  return most / 2;
}
