/**
 * A box filter along one line of an opaque image, in light. Step m of the line spans the positions from m to m + 1, and
 * the streak of pixel m begins at m + `lead`. Sums are whole numbers, so it does not matter where a line is begun.
 */

import type { Transfer } from "../channels/transfer.ts";
import { pixelOf } from "./packed_rows.ts";
import { type PlacedSampler, RowPoints } from "./sampler.ts";

/** How many steps are read at once. */
const PIECE = 1000;

const packed = new Int32Array(2 * PIECE);
const points = new RowPoints();

export class StreakLine {
  /** Two words a step, from `#origin` on: red and blue, then green. */
  #light = new Int32Array(0);
  #origin = 0;
  /** Three numbers a step: the sums of the light before it. Only streaks that are cut short need them. */
  #sums = new Int32Array(0);

  /** Where the next means go: as RGBA pixels that are `stride` apart or, if that is 0, as packed points. */
  out: Int32Array = packed;
  at = 0;
  stride = 0;

  /** `lines` reads line j, step m at row j, column m. `lead` is under 1, and `length` is in steps. */
  constructor(
    readonly lines: PlacedSampler,
    readonly lead: number,
    readonly length: number,
    readonly transfer: Transfer,
  ) {}

  into(out: Int32Array, at: number, stride: number): this {
    this.out = out;
    this.at = at;
    this.stride = stride;
    return this;
  }

  /** Writes the pixels [first, end). Only what lies between the positions `least` and `most` counts. */
  average(line: number, first: number, end: number, [least, most]: readonly number[]): void {
    const { lead, length } = this;
    const within = (position: number): number => Math.min(most, Math.max(least, position));
    const stop = Math.floor(within(end + lead + length)) + 2;
    const placeOf = (m: number): number => this.at + (m - first) * (this.stride || 2) | 0;
    this.#origin = Math.floor(within(first));
    this.#read(line, stop);
    const inner = Math.min(end, Math.max(first, Math.ceil(least))) | 0;
    const outer = Math.max(inner, Math.min(end, Math.floor(most - lead - length) + 1)) | 0;
    if (inner < outer) this.#averageWhole(inner - this.#origin | 0, outer - inner | 0, placeOf(inner));
    if (outer - inner === end - first) return;
    this.#sum(stop - this.#origin);
    for (let m = first; m < end; m++) {
      if (m === inner && inner < outer) m = outer - 1;
      else this.#averageBetween(within(m + lead), within(m + lead + length), placeOf(m));
    }
  }

  #read(line: number, stop: number): void {
    const { sampler, placing } = this.lines;
    const origin = this.#origin;
    if (this.#light.length < 2 * (stop - origin)) this.#light = new Int32Array(4 * (stop - origin));
    for (let m = origin; m < stop; m += PIECE) {
      const count = Math.min(PIECE, stop - m) | 0;
      sampler.readPacked!(placing, points.set(line, m | 0, count, 1), packed);
      toLight(this.transfer.encode, count, this.#light, 2 * (m - origin) | 0);
    }
  }

  /** A streak is some whole steps, less part of the first and plus part of the next. */
  #averageWhole(first: number, count: number, at: number): void {
    const light = this.#light;
    const { out, stride, lead, transfer: { steps, decode } } = this;
    const whole = lead + this.length | 0;
    const less = lead * 256 | 0;
    const more = (lead + this.length - whole) * 256 | 0;
    const length = whole + (more - less) / 256;
    // Dividing by the length is a shift and a multiplication, each to 16 bits.
    const shift = 32 - Math.clz32(length);
    const inverse = 2 ** (15 + shift) / length | 0;
    let red = 0;
    let green = 0;
    let blue = 0;
    let tail = first << 1;
    let head = tail;
    for (const end = first + whole << 1; head < end; head = head + 2 | 0) {
      red = red + (light[head] & 0xffff) | 0;
      green = green + light[head | 1] | 0;
      blue = blue + (light[head] >>> 16) | 0;
    }
    for (let to = at, end = head + 2 * count | 0; head < end; head = head + 2 | 0, tail = tail + 2 | 0) {
      const next = light[head];
      const r = next & 0xffff;
      const g = light[head | 1];
      const b = next >>> 16;
      const oldest = light[tail];
      const oldR = oldest & 0xffff;
      const oldG = light[tail | 1];
      const oldB = oldest >>> 16;
      const meanRed = Math.imul(red + (Math.imul(r, more) - Math.imul(oldR, less) >> 8) >> shift, inverse) >>> 15;
      const meanGreen = Math.imul(green + (Math.imul(g, more) - Math.imul(oldG, less) >> 8) >> shift, inverse) >>> 15;
      const meanBlue = Math.imul(blue + (Math.imul(b, more) - Math.imul(oldB, less) >> 8) >> shift, inverse) >>> 15;
      red = red + r - oldR | 0;
      green = green + g - oldG | 0;
      blue = blue + b - oldB | 0;
      if (stride !== 0) {
        out[to] = decode[meanRed] | decode[meanGreen] << 8 | decode[meanBlue] << 16 | 255 << 24;
        to = to + stride | 0;
        continue;
      }
      out[to] = steps[meanRed] << 4 | steps[meanBlue] << 20;
      out[to | 1] = steps[meanGreen] << 4;
      to = to + 2 | 0;
    }
  }

  #sum(count: number): void {
    if (this.#sums.length < 3 * (count + 1)) this.#sums = new Int32Array(6 * (count + 1));
    const sums = this.#sums;
    const light = this.#light;
    for (let from = 0, to = 3; from < 2 * count; from += 2, to += 3) {
      sums[to] = sums[to - 3] + (light[from] & 0xffff);
      sums[to + 1] = sums[to - 2] + light[from | 1];
      sums[to + 2] = sums[to - 1] + (light[from] >>> 16);
    }
  }

  /** The two positions may be the same. */
  #averageBetween(from: number, to: number, at: number): void {
    const sums = this.#sums;
    const { out, transfer: { steps } } = this;
    const one = Math.floor(from);
    const other = Math.floor(to);
    packed[0] = 0;
    for (let channel = 0; channel < 3; channel++) {
      const p = 3 * (one - this.#origin) + channel;
      const q = 3 * (other - this.#origin) + channel;
      const firstStep = sums[p + 3] - sums[p] | 0;
      const lastStep = sums[q + 3] - sums[q] | 0;
      const total = (sums[q] - sums[p] >>> 0) + (to - other) * lastStep - (from - one) * firstStep;
      const mean = steps[to - from < 1e-3 ? firstStep : total / (to - from) + 0.5 | 0] << 4;
      if (channel === 1) packed[1] = mean;
      else packed[0] |= mean << 8 * channel;
    }
    out[at] = this.stride === 0 ? packed[0] : pixelOf(packed[0], packed[1]);
    if (this.stride === 0) out[at + 1] = packed[1];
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
