/** Perlin's noise as feTurbulence defines it, down to its random numbers, so that a seed looks the same everywhere. */

import type { Box } from "../../geometry/clip_polygon.ts";
import { invert, type Matrix } from "../../geometry/matrix.ts";
import type { Operation } from "../list/filter_graph.ts";
import { blankLike, type Plane } from "./planes.ts";

type Turbulence = Extract<Operation, { kind: "turbulence" }> & { box: Box; isLinear: boolean };

const SIZE = 256;
/** Is added to every position. */
const ORIGIN = 4096;
/** Those of Park and Miller's generator. */
const MODULUS = 2 ** 31 - 1;
const MULTIPLIER = 16_807;

interface Lattice {
  readonly order: Uint8Array;
  /** For each point, x and y for each of four channels. */
  readonly gradients: Float64Array;
}

function latticeOf(seed: number): Lattice {
  let state = seed <= 0 ? -(seed % (MODULUS - 1)) + 1 : Math.min(seed, MODULUS - 1);
  const next = (): number => state = state * MULTIPLIER % MODULUS;
  const gradients = new Float64Array(8 * SIZE);
  for (let channel = 0; channel < 4; channel++) {
    for (let point = 0; point < SIZE; point++) {
      const vector = [next(), next()].map((value) => value % (2 * SIZE) - SIZE);
      gradients.set(vector.map((value) => value / Math.hypot(...vector) || 0), 8 * point + 2 * channel);
    }
  }
  const order = Uint8Array.from({ length: SIZE }, (_, i) => i);
  for (let i = SIZE - 1; i > 0; i--) {
    const other = next() % SIZE;
    [order[i], order[other]] = [order[other], order[i]];
  }
  return { order, gradients };
}

/** The nearest frequency, by ratio, that fits a whole number of times in a length. */
function fitted(frequency: number, length: number): number {
  const [low, high] = [Math.floor, Math.ceil].map((round) => round(length * frequency) / length);
  return frequency === 0 ? 0 : frequency / low < high / frequency ? low : high;
}

/** `toTexels` only scales and shifts. */
export function turbulence(size: Plane, options: Turbulence, toTexels: Matrix): Plane {
  const { octaves, isFractal, stitches, box } = options;
  const out = blankLike(size, options.isLinear);
  const lattice = latticeOf(options.seed);
  const [a, , , d, e, f] = invert(toTexels);
  const tile = [box.right - box.left, box.bottom - box.top];
  const [acrossRate, downRate] = options.frequency.map((frequency, axis) =>
    stitches ? fitted(frequency, tile[axis]) : frequency
  );
  const periods = [Math.round(tile[0] * acrossRate), Math.round(tile[1] * downRate)];
  const limits = [box.left * acrossRate, box.top * downRate].map((start, axis) =>
    stitches ? Math.trunc(start + periods[axis]) : Infinity
  );
  const sums = new Float64Array(4);
  for (let y = 0, at = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++, at += 4) {
      sums.fill(0);
      for (let octave = 0, scale = 1; octave < octaves; octave++, scale *= 2) {
        const u = (a * (x + 0.5) + e) * acrossRate * scale;
        const v = (d * (y + 0.5) + f) * downRate * scale;
        addNoise(lattice, u, v, scale, periods, limits, isFractal, sums);
      }
      for (let i = 0; i < 4; i++) sums[i] = Math.max(0, Math.min(1, isFractal ? (sums[i] + 1) / 2 : sums[i])) || 0;
      for (let i = 0; i < 4; i++) out.rgba[at + i] = sums[i] * (i < 3 ? sums[3] : 1);
    }
  }
  return out;
}

function addNoise(
  { order, gradients }: Lattice,
  u: number,
  v: number,
  scale: number,
  periods: readonly number[],
  limits: readonly number[],
  isFractal: boolean,
  sums: Float64Array,
): void {
  const column = Math.floor(u);
  const row = Math.floor(v);
  const x = u - column;
  const y = v - row;
  const wrapped = (cell: number, axis: number): number =>
    (cell >= scale * limits[axis] ? cell - scale * periods[axis] : cell) + ORIGIN & SIZE - 1;
  const left = order[wrapped(column, 0)];
  const right = order[wrapped(column + 1, 0)];
  const top = wrapped(row, 1);
  const bottom = wrapped(row + 1, 1);
  const p = 8 * order[left + top & SIZE - 1];
  const q = 8 * order[right + top & SIZE - 1];
  const r = 8 * order[left + bottom & SIZE - 1];
  const s = 8 * order[right + bottom & SIZE - 1];
  const across = x * x * (3 - 2 * x);
  const down = y * y * (3 - 2 * y);
  for (let i = 0; i < 8; i += 2) {
    const upperLeft = x * gradients[p + i] + y * gradients[p + i + 1];
    const lowerLeft = x * gradients[r + i] + (y - 1) * gradients[r + i + 1];
    const upper = upperLeft + across * ((x - 1) * gradients[q + i] + y * gradients[q + i + 1] - upperLeft);
    const lower = lowerLeft + across * ((x - 1) * gradients[s + i] + (y - 1) * gradients[s + i + 1] - lowerLeft);
    const noise = upper + down * (lower - upper);
    sums[i >> 1] += (isFractal ? noise : Math.abs(noise)) / scale;
  }
}
