/** Reads a recording between its samples, through a windowed sinc. */

import { readPadded, type Recording, type Stereo, stretchOf } from "../../codecs/sound/recording.ts";

/** Which of a source's samples a mix wants: its nth is at `origin + n × step`, for n from `first` on. */
export interface Sweep {
  readonly origin: number;
  readonly step: number;
  readonly first: number;
  /** Whether the source's end is followed by its start. */
  readonly loops: boolean;
}

/** On each side. With this window, what must go is 80 dB down, and 18 kHz is still whole at 44.1 kHz. */
const ZERO_CROSSINGS = 16;
const KAISER_BETA = 8.6;
const STEPS_PER_CROSSING = 512;
/** Sound that is sped up more than this is no longer filtered fully, which keeps the cost in bounds. */
const WIDEST = 32;
/** About as many of the source's samples are held at a time. */
const SPAN = 1 << 16;

let kernel: Float64Array | undefined;

export function resample(recording: Recording, sweep: Sweep, into: Stereo): void {
  const { origin, step, first } = sweep;
  const count = into[0].length;
  if (step === 1 && Number.isInteger(origin)) {
    return readPadded(recording, origin + first, count).forEach((channel, i) => into[i].set(channel));
  }
  const stride = Math.max(1, Math.floor(SPAN / step));
  for (let done = 0; done < count; done += stride) {
    filter(recording, { ...sweep, first: first + done }, stretchOf(into, done, done + stride));
  }
}

function filter(recording: Recording, { origin, step, first, loops }: Sweep, [outLeft, outRight]: Stereo): void {
  const table = kernel ??= kaiserSinc();
  const width = Math.min(WIDEST, Math.max(1, step));
  const reach = ZERO_CROSSINGS * width;
  const scale = STEPS_PER_CROSSING / width;
  const base = Math.floor(origin + first * step - reach);
  const end = Math.ceil(origin + (first + outLeft.length) * step + reach);
  const [left, right] = readExtended(recording, base, Math.min(end - base, 2 * SPAN), loops);
  for (let i = 0; i < outLeft.length; i++) {
    const position = origin + (first + i) * step;
    let sumLeft = 0;
    let sumRight = 0;
    let total = 0;
    for (let at = Math.ceil(position - reach); at < position + reach; at++) {
      const place = Math.abs(at - position) * scale;
      const index = place | 0;
      const weight = table[index] + (place - index) * (table[index + 1] - table[index]);
      sumLeft += weight * left[at - base];
      sumRight += weight * right[at - base];
      total += weight;
    }
    outLeft[i] = sumLeft / total;
    outRight[i] = sumRight / total;
  }
}

/** Beyond its ends it goes round, or else holds its level, since a drop to silence would ring. */
function readExtended(recording: Recording, first: number, count: number, loops: boolean): Stereo {
  const { length } = recording;
  const samples = readPadded(recording, first, count);
  const extend = (from: number, to: number, edge: number): void => {
    for (let at = from; at < to;) {
      const source = loops ? (at % length + length) % length : edge;
      const run = loops ? Math.min(to - at, length - source) : to - at;
      const target = stretchOf(samples, at - first, at - first + run);
      if (loops) recording.read(source, target);
      else readPadded(recording, source, 1).forEach(([value], channel) => target[channel].fill(value));
      at += run;
    }
  };
  extend(first, Math.min(0, first + count), 0);
  extend(Math.max(length, first), first + count, length - 1);
  return samples;
}

function kaiserSinc(): Float64Array {
  const last = ZERO_CROSSINGS * STEPS_PER_CROSSING;
  return Float64Array.from({ length: last + 2 }, (_, i) => {
    if (i === 0 || i >= last) return Number(i === 0);
    const angle = Math.PI * i / STEPS_PER_CROSSING;
    return Math.sin(angle) / angle * bessel(KAISER_BETA * Math.sqrt(1 - (i / last) ** 2)) / bessel(KAISER_BETA);
  });
}

/** The modified Bessel function of order 0, by its series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}
