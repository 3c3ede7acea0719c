/**
 * A box filter along one line of an opaque image, in light. Step m of the line spans the positions from m to m + 1, and
 * the streak of pixel m begins at m. Sums are whole numbers, so it does not matter where a line is begun.
 */

import type { Transfer } from "../transfer.ts";
import { MAX_ROW, type PlacedSampler, RowPoints } from "./sampler.ts";

const packed = new Int32Array(2 * MAX_ROW), points = new RowPoints();

export class StreakLine {
  /** Two words a step, from `#origin` on: red and blue, then green. */
  #light = new Int32Array(0);
  #origin = 0;
  /** Three numbers a step: the sums of the light before it. Only streaks that are cut short need them. */
  #sums = new Int32Array(0);

  /** `lines` reads line j, step m at row j, column m. `length` is in steps. */
  constructor(readonly lines: PlacedSampler, readonly length: number, readonly transfer: Transfer) {}

  /** Writes the pixels [first, end) as packed points. Only what lies between the positions `least` and `most` counts. */
  average(
    line: number,
    first: number,
    end: number,
    [least, most]: readonly number[],
    out: Int32Array,
    at: number,
  ): void {
    const { length } = this, within = (position: number): number => Math.min(most, Math.max(least, position));
    const stop = Math.floor(within(end + length)) + 2;
    this.#origin = Math.floor(within(first));
    this.#read(line, stop);
    const inner = Math.min(end, Math.max(first, Math.ceil(least))) | 0;
    const outer = Math.max(inner, Math.min(end, Math.floor(most - length) + 1)) | 0;
    if (inner < outer) {
      this.#averageWhole(inner - this.#origin | 0, outer - inner | 0, out, at + 2 * (inner - first) | 0);
    }
    if (outer - inner === end - first) return;
    this.#sum(stop - this.#origin);
    for (let m = first; m < end; m++) {
      if (m === inner && inner < outer) m = outer - 1;
      else this.#averageBetween(within(m), within(m + length), out, at + 2 * (m - first));
    }
  }

  #read(line: number, stop: number): void {
    const { sampler, placing } = this.lines, origin = this.#origin;
    if (this.#light.length < 2 * (stop - origin)) this.#light = new Int32Array(4 * (stop - origin));
    for (let m = origin; m < stop; m += MAX_ROW) {
      const count = Math.min(MAX_ROW, stop - m) | 0;
      sampler.readPacked!(placing, points.set(line, m | 0, count, 1), packed);
      toLight(this.transfer.encode, count, this.#light, 2 * (m - origin) | 0);
    }
  }

  /** A streak is some whole steps and part of one more. */
  #averageWhole(first: number, count: number, out: Int32Array, at: number): void {
    const light = this.#light,
      { steps } = this.transfer,
      whole = this.length | 0,
      part = (this.length - whole) * 256 | 0;
    // Dividing by the length is a shift and a multiplication, each to 16 bits.
    const shift = 32 - Math.clz32(whole), inverse = 2 ** (15 + shift) / (whole + part / 256) | 0;
    let red = 0, green = 0, blue = 0, tail = first << 1, head = tail;
    for (const end = first + whole << 1; head < end; head = head + 2 | 0) {
      red = red + (light[head] & 0xffff) | 0;
      green = green + light[head | 1] | 0;
      blue = blue + (light[head] >>> 16) | 0;
    }
    for (let to = at, end = at + 2 * count | 0; to < end; to = to + 2 | 0, head = head + 2 | 0, tail = tail + 2 | 0) {
      const next = light[head], r = next & 0xffff, g = light[head | 1], b = next >>> 16, oldest = light[tail];
      const meanRed = Math.imul(red + (Math.imul(r, part) >> 8) >> shift, inverse) >>> 15;
      const meanGreen = Math.imul(green + (Math.imul(g, part) >> 8) >> shift, inverse) >>> 15;
      const meanBlue = Math.imul(blue + (Math.imul(b, part) >> 8) >> shift, inverse) >>> 15;
      out[to] = steps[meanRed] << 4 | steps[meanBlue] << 20;
      out[to | 1] = steps[meanGreen] << 4;
      red = red + r - (oldest & 0xffff) | 0;
      green = green + g - light[tail | 1] | 0;
      blue = blue + b - (oldest >>> 16) | 0;
    }
  }

  #sum(count: number): void {
    if (this.#sums.length < 3 * (count + 1)) this.#sums = new Int32Array(6 * (count + 1));
    const sums = this.#sums, light = this.#light;
    for (let from = 0, to = 3; from < 2 * count; from += 2, to += 3) {
      sums[to] = sums[to - 3] + (light[from] & 0xffff);
      sums[to + 1] = sums[to - 2] + light[from | 1];
      sums[to + 2] = sums[to - 1] + (light[from] >>> 16);
    }
  }

  /** The two positions may be the same. */
  #averageBetween(from: number, to: number, out: Int32Array, at: number): void {
    const sums = this.#sums, { steps } = this.transfer, one = Math.floor(from), other = Math.floor(to);
    out[at] = 0;
    for (let channel = 0; channel < 3; channel++) {
      const p = 3 * (one - this.#origin) + channel, q = 3 * (other - this.#origin) + channel;
      const firstStep = sums[p + 3] - sums[p] | 0, lastStep = sums[q + 3] - sums[q] | 0;
      const total = (sums[q] - sums[p] >>> 0) + (to - other) * lastStep - (from - one) * firstStep;
      const mean = steps[to - from < 1e-3 ? firstStep : total / (to - from) + 0.5 | 0] << 4;
      if (channel === 1) out[at + 1] = mean;
      else out[at] |= mean << 8 * channel;
    }
  }
}

/** A step of the transfer tables is 16 units of a packed channel. */
function toLight(encode: Uint16Array, count: number, light: Int32Array, at: number): void {
  for (let from = 0, to = at, end = count << 1; from < end; from = from + 2 | 0, to = to + 2 | 0) {
    const redBlue = packed[from] + 0x00080008 | 0;
    light[to] = encode[redBlue >> 4 & 0xfff] | encode[redBlue >>> 20] << 16;
    light[to | 1] = encode[packed[from | 1] + 8 >> 4];
  }
}
