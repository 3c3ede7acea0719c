/**
 * Prints lib/sampling/tuned_offsets.ts. It starts from the best lattice, and swaps strata between points to lower the
 * squared error in the coverage of a straight edge, summed over where the edge lies and averaged over its direction
 * and speed. That sum is an energy distance, so it comes down to one number for each pair of points.
 */

import { latticePoints } from "../../lib/sampling/lattice.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";

const COUNTS = [32, 64, 128, 256];
const DIRECTIONS = 24;
const SWAPS = 24e6;
/** Pixels an exposure, along the edge's normal. */
const SPEEDS = [0, 0, 0.25, 0.5, 1, 1.5, 2.5, 4, 6, 10, 16, 25];

/** The mean distance along the normal between two points, by the strata between them in x, y and t. */
function distancesFor(count) {
  const side = count;
  const table = new Float32Array(side ** 3);
  for (let direction = 0; direction < DIRECTIONS; direction++) {
    const cos = Math.cos(2 * Math.PI * direction / DIRECTIONS);
    const sin = Math.sin(2 * Math.PI * direction / DIRECTIONS);
    for (const speed of SPEEDS) {
      for (let t = 0, at = 0; t < side; t++) {
        for (let y = 0; y < side; y++) {
          for (let x = 0; x < side; x++) table[at++] += Math.abs(x * cos + y * sin + t * speed);
        }
      }
    }
  }
  return table;
}

/** The mean distance from each cell to all cells, by a running sum along each axis in turn. */
function meanDistances(table, count) {
  const means = Float64Array.from(table);
  const sums = new Float64Array(count);
  for (const stride of [1, count, count * count]) {
    for (let start = 0; start < means.length; start++) {
      if (Math.floor(start / stride) % count !== 0) continue;
      for (let i = 0, sum = 0; i < count; i++) sums[i] = sum += means[start + i * stride];
      for (let i = 0; i < count; i++) means[start + i * stride] = (sums[i] + sums[count - 1 - i] - sums[0]) / count;
    }
  }
  return means;
}

function search(count) {
  const table = distancesFor(count);
  const means = meanDistances(table, count);
  const next = seededGenerator(count);
  const start = latticePoints(count, true);
  const x = Int32Array.from(start.x);
  const y = Int32Array.from(start.y);
  const costOf = (i) => {
    let sum = 0;
    for (let j = 0; j < count; j++) {
      sum += table[(Math.abs(i - j) * count + Math.abs(y[i] - y[j])) * count + Math.abs(x[i] - x[j])];
    }
    return means[(i * count + y[i]) * count + x[i]] - sum / count;
  };
  const swap = (axis, i, j) => [axis[i], axis[j]] = [axis[j], axis[i]];
  const tries = SWAPS * Math.min(1, 64 / count);
  const warmth = 0.1 * DIRECTIONS * SPEEDS.length / Math.sqrt(count);
  for (let attempt = 0; attempt < tries; attempt++) {
    // Neighbours in one axis are the likeliest to gain from a swap in it.
    const kind = Math.floor(3 * next());
    const i = Math.floor(count * next());
    const gap = Math.ceil(count * next() ** 4 / 2);
    const axes = [[x], [y], [x, y]][kind];
    const j = kind === 2 ? (i + gap) % count : axes[0].indexOf((axes[0][i] + gap) % count);
    const before = costOf(i) + costOf(j);
    for (const axis of axes) swap(axis, i, j);
    const tolerated = -warmth * (1 - attempt / tries) ** 2 * Math.log(next());
    if (costOf(i) + costOf(j) - before > tolerated) { for (const axis of axes) swap(axis, i, j); }
  }
  const hex = (axis) => Uint8Array.from(axis).toHex().match(/.{1,112}/g).map((line) => `"${line}"`).join(" +\n");
  return `${count}: {\nx: ${hex(x)},\ny: ${hex(y)},\n},`;
}

console.log(`/**
 * For the usual sample counts: each instant's strata in x and y, a byte each in hex.
 * Made by \`deno run tests/bench/search_offsets.ts\`, which says how.
 */
export const TUNED_OFFSETS: Readonly<Record<number, { x: string; y: string }>> = {
${COUNTS.map(search).join("\n")}
};`);
