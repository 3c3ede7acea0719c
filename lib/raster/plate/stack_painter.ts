/** The colour of a stack along a row, averaged over the cuts of its exposure. */

import type { ChannelFormat } from "../channels/channels.ts";
import { STEPS } from "../channels/transfer.ts";
import { toPixels } from "../shading/packed_rows.ts";
import { MAX_ROW, type RowPoints } from "../shading/sampler.ts";
import { areOpaque, composite, type Term } from "./composite.ts";

/** Some samples in which a stack does not change. */
export interface Cut {
  readonly samples: number;
  readonly terms: readonly Term[];
}

const row = new Float64Array(4 * MAX_ROW);
const packed = new Int32Array(2 * MAX_ROW);
const otherPacked = new Int32Array(2 * MAX_ROW);
const sums = new Int32Array(4 * MAX_ROW);

export class StackPainter {
  readonly opaque: boolean;
  /** Whether an opaque image is all there is to it, so that `readPixels` may be used. */
  readonly isImage: boolean;
  readonly #samples: number;

  constructor(readonly cuts: readonly Cut[], readonly channels: ChannelFormat) {
    this.opaque = cuts.every(({ terms }) => areOpaque(terms));
    this.isImage = cuts.every(({ terms: [{ shading, tint }, other] }) =>
      !other && shading?.sampler.packs === true && tint.every((value) => value === 1)
    );
    this.#samples = cuts.reduce((sum, cut) => sum + cut.samples, 0);
  }

  /** Writes premultiplied sRGB. */
  read(points: RowPoints, out: Float64Array): void {
    const { cuts, channels } = this;
    const size = points.count << 2;
    if (cuts.length === 1) return composite(cuts[0].terms, points, out);
    sums.fill(0, 0, size);
    for (const { samples, terms } of cuts) {
      composite(terms, points, row);
      if (this.opaque) addRow(channels.transfer.encode, samples, size);
      else for (let at = 0; at < size; at += 4) channels.add(sums, at, samples, row, at);
    }
    if (this.opaque) return averageRow(channels.transfer.steps, this.#samples, size, out);
    for (let at = 0; at < size; at += 4) channels.averageTo(sums, at, this.#samples, out);
  }

  /** Writes RGBA pixels, from `pixels[at]` on. */
  readPixels(points: RowPoints, pixels: Int32Array, at: number): void {
    const { cuts, channels: { transfer } } = this;
    const { count } = points;
    const { sampler, placing } = cuts[0].terms[0].shading!;
    if (cuts.length === 1) return sampler.readPixels!(placing, points, pixels, at);
    if (cuts.length === 2 && cuts[0].samples === cuts[1].samples) {
      const second = cuts[1].terms[0].shading!;
      sampler.readPacked!(placing, points, packed);
      second.sampler.readPacked!(second.placing, points, otherPacked);
      return averagePair(transfer.encode, transfer.steps, count, pixels, at);
    }
    sums.fill(0, 0, count << 2);
    for (const { samples, terms: [{ shading }] } of cuts) {
      shading!.sampler.readPacked!(shading!.placing, points, packed);
      addPacked(transfer.encode, samples, count);
    }
    averagePacked(transfer.steps, this.#samples, count);
    toPixels(packed, 0, count, pixels, at);
  }
}

function addRow(encode: Uint16Array, samples: number, size: number): void {
  const scale = STEPS;
  for (let at = 0; at < size; at += 4) {
    sums[at] += Math.imul(samples, encode[row[at] * scale + 0.5 | 0]);
    sums[at | 1] += Math.imul(samples, encode[row[at | 1] * scale + 0.5 | 0]);
    sums[at | 2] += Math.imul(samples, encode[row[at | 2] * scale + 0.5 | 0]);
  }
}

function averageRow(steps: Uint16Array, samples: number, size: number, out: Float64Array): void {
  const share = 1 / samples;
  const scale = 1 / STEPS;
  for (let at = 0; at < size; at += 4) {
    out[at] = steps[sums[at] * share + 0.5 | 0] * scale;
    out[at | 1] = steps[sums[at | 1] * share + 0.5 | 0] * scale;
    out[at | 2] = steps[sums[at | 2] * share + 0.5 | 0] * scale;
    out[at | 3] = 1;
  }
}

function addPacked(encode: Uint16Array, samples: number, count: number): void {
  for (let from = 0, at = 0; at < count << 2; from += 2, at += 4) {
    const redBlue = packed[from] + 0x00080008 | 0;
    sums[at] += Math.imul(samples, encode[redBlue >> 4 & 0xfff]);
    sums[at | 1] += Math.imul(samples, encode[packed[from | 1] + 8 >> 4]);
    sums[at | 2] += Math.imul(samples, encode[redBlue >>> 20]);
  }
}

function averagePacked(steps: Uint16Array, samples: number, count: number): void {
  const share = 1 / samples;
  for (let to = 0, at = 0; at < count << 2; to += 2, at += 4) {
    packed[to] = steps[sums[at] * share + 0.5 | 0] << 4 | steps[sums[at | 2] * share + 0.5 | 0] << 20;
    packed[to | 1] = steps[sums[at | 1] * share + 0.5 | 0] << 4;
  }
}

/** Adds, averages and stores in one loop, for the two halves of a slow drift. */
function averagePair(encode: Uint16Array, steps: Uint16Array, count: number, pixels: Int32Array, at: number): void {
  for (let from = 0, to = at | 0; from < count << 1; from += 2, to = to + 1 | 0) {
    const one = packed[from] + 0x00080008 | 0;
    const other = otherPacked[from] + 0x00080008 | 0;
    const red = steps[encode[one >> 4 & 0xfff] + encode[other >> 4 & 0xfff] + 1 >> 1];
    const green = steps[encode[packed[from | 1] + 8 >> 4] + encode[otherPacked[from | 1] + 8 >> 4] + 1 >> 1];
    const blue = steps[encode[one >>> 20] + encode[other >>> 20] + 1 >> 1];
    pixels[to] = red + 8 >> 4 | green + 8 >> 4 << 8 | blue + 8 >> 4 << 16 | 0xff000000;
  }
}
