/** The state of one band during one pass, and the sweeps that turn a shape's flips into paint. */

import { clearColor } from "../../color/color.ts";
import { popcount } from "../../support/bits.ts";
import { NORMAL } from "../channels/blend.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import { filterRow } from "../channels/color_filter.ts";
import type { Layout } from "../scan/layout.ts";
import { OpenSamples } from "../scan/open_samples.ts";
import type { Window } from "../scan/window.ts";
import type { ColorRuns } from "./color_runs.ts";
import { Fragments, PLAIN, tagOf } from "./fragments.ts";

/** A pixel is named by its index in the layout. */
export class Canvas {
  readonly open: OpenSamples;
  readonly #fragments: Fragments;
  /** What one sample of the current colour adds to the sums. */
  readonly #values = new Int32Array(4);
  /** Colours are passed in arrays, because V8 boxes the numbers of a call that it does not inline. */
  readonly #rgba = new Float64Array(4);
  readonly #others: Int32Array;
  #channels!: ChannelFormat;
  #sums!: Int32Array;

  constructor(readonly layout: Layout) {
    this.open = new OpenSamples(layout);
    this.#fragments = new Fragments(layout.capacity);
    this.#others = new Int32Array(layout.width);
  }

  begin(channels: ChannelFormat, sums: Int32Array, samples: number): void {
    this.#channels = channels;
    this.#sums = sums;
    this.#fragments.samples = samples;
    this.open.reset(samples);
  }

  /** Sends all pending paint to the sums. Samples that are still bare are background, which adds nothing. */
  finish(): void {
    const { layout, open } = this;
    if (this.#fragments.empty) return;
    for (let row = layout.top; row < layout.bottom; row++) {
      const start = layout.indexOf(row, 0);
      const end = layout.indexOf(row, layout.width);
      this.#fragments.finishAlong(open.masks, start, end, this.#channels, this.#sums, layout.sumsOf(row, start));
    }
    this.#fragments.forget();
  }

  /** Closes the samples that a shape covers, without painting them: this is how a clip is drawn. */
  occlude(flips: Int32Array, { left, top, right, bottom }: Window): void {
    const { layout } = this;
    const open = this.open.masks;
    for (let row = top; row < bottom; row++) {
      const end = layout.indexOf(row, right);
      for (let pixel = layout.indexOf(row, left), covered = 0; pixel < end; pixel++) {
        covered ^= flips[pixel];
        flips[pixel] = 0;
        open[pixel] &= ~covered;
      }
      flips[end] = 0;
    }
  }

  /** Paints the runs of a shape that are flat colour, and clears its flips. */
  fill(flips: Int32Array, window: Window, runs: ColorRuns, tag: number): void {
    if (runs.count === 1 && runs.shaded !== 0) this.clear(flips, window);
    else if (runs.count > 1 || (tag & 31) !== NORMAL) this.#fillByPixel(flips, window, runs, tag);
    else if (runs.colors[3] === 1 && tag === PLAIN) this.#fillOpaque(flips, window, runs.colors);
    else this.#fillDeferred(flips, window, runs.colors, tag);
  }

  clear(flips: Int32Array, { left, top, right, bottom }: Window): void {
    const { layout } = this;
    for (let row = top; row < bottom; row++) flips.fill(0, layout.indexOf(row, left), layout.indexOf(row, right) + 1);
  }

  /** Puts a premultiplied colour behind what the open `samples` of a pixel already have. */
  paint(row: number, pixel: number, samples: number, tag: number, rgba: Float64Array): void {
    if (rgba[3] === 1 && (tag & 31) === NORMAL) {
      this.open.masks[pixel] &= ~samples;
      if (tag === PLAIN && this.#fragments.heads[pixel] === 0) {
        return this.#channels.add(this.#sums, this.layout.sumsOf(row, pixel), popcount(samples), rgba, 0);
      }
    }
    this.#fragments.add(pixel, samples, tag, rgba);
  }

  /** `paint` for the `count` pixels from `start` on, each with its own samples and colour. */
  paintEach(row: number, start: number, count: number, masks: Int32Array, tag: number, colors: Float64Array): void {
    const open = this.open.masks;
    const rgba = this.#rgba;
    if (tag !== PLAIN && (tag & 31) === NORMAL) return this.#fragments.addEach(open, start, count, tag, masks, colors);
    for (let i = 0; i < count; i++) {
      if (masks[i] === 0) continue;
      rgba[0] = colors[4 * i];
      rgba[1] = colors[4 * i + 1];
      rgba[2] = colors[4 * i + 2];
      rgba[3] = colors[4 * i + 3];
      this.paint(row, start + i, masks[i], tag, rgba);
    }
  }

  /**
   * Ends the isolated group at `depth`: its fragments become paint of the level above, at the group's opacity.
   * The samples that its opaque children closed are opened again.
   */
  closeGroup(window: Window, depth: number, opacities: ColorRuns, mode: number): void {
    const fragments = this.#fragments;
    const tag = tagOf(depth - 1, mode);
    const { count, samples, mean, steady } = opacities;
    for (let row = window.top; row < window.bottom; row++) {
      const start = this.layout.indexOf(row, window.left);
      const end = this.layout.indexOf(row, window.right);
      if (mode === NORMAL && steady && opacities.shaded === 0) {
        const whole = count === 1 ? 0 : samples;
        const others = this.#others;
        const rest = fragments.fadeAlong(this.open.masks, start, end, depth, whole, mean[3], others);
        for (let i = 0; i < rest; i++) this.#closePixel(row, others[i], depth, opacities, tag);
        continue;
      }
      for (let pixel = start; pixel < end; pixel++) {
        if (fragments.isInGroup(pixel, depth)) this.#closePixel(row, pixel, depth, opacities, tag);
      }
    }
    this.open.reopened(window);
  }

  #closePixel(row: number, pixel: number, depth: number, opacities: ColorRuns, tag: number): void {
    const fragments = this.#fragments;
    const { classes } = fragments;
    const { masks, colors } = classes;
    const rgba = this.#rgba;
    const covered = fragments.takeGroup(pixel, depth);
    this.open.masks[pixel] |= covered;
    for (let i = 0; i < classes.count; i++) {
      for (let run = 0; run < opacities.count; run++) {
        const samples = masks[i] & covered & opacities.masks[run];
        const opacity = opacities.colors[4 * run + 3];
        if (samples === 0) continue;
        for (let channel = 0; channel < 4; channel++) rgba[channel] = opacity * colors[4 * i + channel];
        if ((opacities.shaded >> run & 1) !== 0) filterRow(opacities.filterOf(run), rgba, 0, 4);
        this.paint(row, pixel, samples, tag, rgba);
      }
    }
  }

  /** Where nothing translucent is in front, opaque paint goes straight to the sums. */
  #fillOpaque(flips: Int32Array, { left, top, right, bottom }: Window, color: Float64Array): void {
    const { layout } = this;
    const values = this.#values;
    const direct = this.#fragments.empty;
    clearColor(values);
    this.#channels.add(values, 0, 1, color, 0);
    for (let row = top; row < bottom; row++) {
      const start = layout.indexOf(row, left);
      const end = layout.indexOf(row, right);
      const at = layout.sumsOf(row, start);
      if (direct && values[3] === 0) addOpaqueAlong(flips, this.open.masks, start, end, this.#sums, at, values);
      else this.#paintOpaqueAlong(flips, start, end, at, color);
      flips[end] = 0;
    }
  }

  #paintOpaqueAlong(flips: Int32Array, start: number, end: number, at: number, color: Float64Array): void {
    const sums = this.#sums;
    const open = this.open.masks;
    const fragments = this.#fragments;
    const { heads } = fragments;
    const values = this.#values;
    const red = values[0];
    const green = values[1];
    const blue = values[2];
    const alpha = values[3];
    for (let pixel = start, covered = 0; pixel < end; pixel++, at += 4) {
      covered ^= flips[pixel];
      flips[pixel] = 0;
      const seen = covered & open[pixel];
      if (seen === 0) continue;
      open[pixel] ^= seen;
      if (heads[pixel] !== 0) {
        fragments.add(pixel, seen, PLAIN, color);
        continue;
      }
      const count = popcount(seen);
      sums[at] += Math.imul(count, red);
      sums[at + 1] += Math.imul(count, green);
      sums[at + 2] += Math.imul(count, blue);
      sums[at + 3] += Math.imul(count, alpha);
    }
  }

  #fillDeferred(flips: Int32Array, { left, top, right, bottom }: Window, color: Float64Array, tag: number): void {
    for (let row = top; row < bottom; row++) {
      const start = this.layout.indexOf(row, left);
      const end = this.layout.indexOf(row, right);
      this.#fragments.addAlong(flips, this.open.masks, start, end, tag, color);
      flips[end] = 0;
    }
  }

  #fillByPixel(flips: Int32Array, { left, top, right, bottom }: Window, runs: ColorRuns, tag: number): void {
    const open = this.open.masks;
    const { masks, colors, count, shaded } = runs;
    const rgba = this.#rgba;
    const whole = runs.steady && shaded === 0 ? runs.samples : 0;
    for (let row = top; row < bottom; row++) {
      const end = this.layout.indexOf(row, right);
      for (let pixel = this.layout.indexOf(row, left), covered = 0; pixel < end; pixel++) {
        covered ^= flips[pixel];
        flips[pixel] = 0;
        const seen = covered & open[pixel];
        if (seen === 0) continue;
        if (seen === whole) {
          this.paint(row, pixel, seen, tag, runs.mean);
          continue;
        }
        for (let i = 0, at = 0; i < count; i++, at += 4) {
          if ((seen & masks[i]) === 0 || (shaded >> i & 1) !== 0) continue;
          for (let channel = 0; channel < 4; channel++) rgba[channel] = colors[at + channel];
          this.paint(row, pixel, seen & masks[i], tag, rgba);
        }
      }
      flips[end] = 0;
    }
  }
}

/** The sweep for an opaque shape in an opaque frame with nothing pending, which is most of most scenes. */
function addOpaqueAlong(
  flips: Int32Array,
  open: Int32Array,
  start: number,
  end: number,
  sums: Int32Array,
  first: number,
  values: Int32Array,
): void {
  const red = values[0];
  const green = values[1];
  const blue = values[2];
  const shift = first - (start << 2) | 0;
  for (let pixel = start | 0, covered = 0; pixel < end; pixel = pixel + 1 | 0) {
    const flip = flips[pixel];
    const before = open[pixel];
    if (flip !== 0) {
      covered ^= flip;
      flips[pixel] = 0;
    }
    const seen = covered & before;
    if (seen === 0) continue;
    open[pixel] = before ^ seen;
    const count = seen === -1 ? 32 : popcount(seen);
    const at = (pixel << 2) + shift | 0;
    sums[at] += Math.imul(count, red);
    sums[at | 1] += Math.imul(count, green);
    sums[at | 2] += Math.imul(count, blue);
  }
}
