/** Levels and spectra. They are worked out on fixed grids and interpolated, so no answer depends on those before. */

import { readPadded, type Recording, type Stereo } from "../../codecs/sound/recording.ts";
import { clamp } from "../../support/numbers.ts";
import { RecentCache } from "../../support/recent.ts";
import { fft } from "./fft.ts";

interface Page {
  readonly samples: Stereo;
  /** The power before each sample, and after the last. */
  readonly energy: Float64Array;
}

const PAGE = 4096;
const LEVEL_SECONDS = 1 / 30;
/** About this long: a shorter window could not tell the lowest bands apart. */
const WINDOW_SECONDS = 1 / 12;
const HOPS_PER_WINDOW = 8;
const LOWEST = 40;
const HIGHEST = 16_000;

export class Analyser {
  readonly #recording: Recording;
  readonly #window: Float64Array;
  /** Enough for a scene that shows some seconds of history at once. */
  readonly #pages = new RecentCache<number, Page>(256);
  readonly #bands = new RecentCache<number, Float64Array>(4096);

  constructor(recording: Recording) {
    this.#recording = recording;
    const length = 2 ** clamp(Math.round(Math.log2(recording.rate * WINDOW_SECONDS)), 4, 15);
    this.#window = Float64Array.from({ length }, (_, i) => Math.sin(Math.PI * i / length) ** 2);
  }

  level(time: number): number {
    const { rate, length } = this.#recording;
    const from = clamp((time - LEVEL_SECONDS / 2) * rate, 0, length);
    const to = clamp((time + LEVEL_SECONDS / 2) * rate, 0, length);
    let sum = 0;
    for (let page = Math.floor(from / PAGE); page * PAGE < to; page++) {
      const { energy } = this.#page(page);
      sum += between(energy, to - page * PAGE) - between(energy, from - page * PAGE);
    }
    return Math.sqrt(Math.max(0, sum) / (LEVEL_SECONDS * rate));
  }

  spectrum(time: number, bands: number): number[] {
    const { rate, length } = this.#recording;
    const size = this.#window.length;
    const place = clamp(time * rate, -size, length + size) * HOPS_PER_WINDOW / size;
    const hop = Math.floor(place);
    const before = this.#bandsAt(hop, bands);
    const after = this.#bandsAt(hop + 1, bands);
    const levels = new Array<number>(bands);
    for (let i = 0; i < bands; i++) levels[i] = before[i] + (place - hop) * (after[i] - before[i]);
    return levels;
  }

  #page(index: number): Page {
    return this.#pages.get(index, () => {
      const samples = readPadded(this.#recording, index * PAGE, PAGE);
      const [left, right] = samples;
      const energy = new Float64Array(PAGE + 1);
      for (let i = 0; i < PAGE; i++) energy[i + 1] = energy[i] + (left[i] ** 2 + right[i] ** 2) / 2;
      return { samples, energy };
    });
  }

  #bandsAt(hop: number, bands: number): Float64Array {
    return this.#bands.get(hop * 2048 + bands, () => {
      const power = this.#powerBelow(hop);
      const binOf = (edge: number): number =>
        LOWEST * (HIGHEST / LOWEST) ** (edge / bands) * this.#window.length / this.#recording.rate + 0.5;
      const levelOf = (band: number): number => between(power, binOf(band + 1)) - between(power, binOf(band));
      return Float64Array.from({ length: bands }, (_, band) => Math.sqrt(Math.max(0, levelOf(band))));
    });
  }

  /** The power below each bin. One transform takes both channels, as the two parts of a complex signal. */
  #powerBelow(hop: number): Float64Array {
    const window = this.#window;
    const size = window.length;
    const first = hop * size / HOPS_PER_WINDOW - size / 2;
    const real = new Float64Array(size);
    const imaginary = new Float64Array(size);
    for (let page = Math.floor(first / PAGE); page * PAGE < first + size; page++) {
      const [left, right] = this.#page(page).samples;
      const shift = first - page * PAGE;
      for (let i = Math.max(0, -shift); i < Math.min(size, PAGE - shift); i++) {
        real[i] = window[i] * left[i + shift];
        imaginary[i] = window[i] * right[i + shift];
      }
    }
    fft(real, imaginary);
    // A Hann window keeps three eighths of the power, and the two channels are averaged.
    const scale = 8 / 3 / size ** 2 / 2;
    const power = new Float64Array(size / 2 + 1);
    for (let bin = 1; bin < size / 2; bin++) {
      const both = real[bin] ** 2 + imaginary[bin] ** 2 + real[size - bin] ** 2 + imaginary[size - bin] ** 2;
      power[bin + 1] = power[bin] + scale * both;
    }
    return power;
  }
}

/** A running sum, read between its entries, and held beyond them. */
function between(sums: Float64Array, place: number): number {
  if (place <= 0) return 0;
  if (place >= sums.length - 1) return sums[sums.length - 1];
  const index = Math.floor(place);
  return sums[index] + (place - index) * (sums[index + 1] - sums[index]);
}
