/** The fast rasteriser: it marks a band, draws the plate, and has the mask engine sample the pixels that are left. */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import { BAND_ROWS, chosenColumns, type Size, TILE_SHIFT } from "../channels/tiles.ts";
import type { Exposure } from "../list/exposure.ts";
import type { DrawOptions, Rasteriser, Target } from "../list/rasteriser.ts";
import { Marker } from "../mark/marker.ts";
import { newLayers } from "../masks/engine.ts";
import { MaskEngine, type PreparedPass } from "../masks/mask_engine.ts";
import { Plate } from "../plate/plate.ts";
import { Layout } from "../scan/layout.ts";
import type { Layers } from "../shading/layers.ts";
import { Samplers } from "../shading/samplers.ts";
import { Paints } from "../slices/paints.ts";
import { denseBands } from "../survey/dense_bands.ts";

export class FastRasteriser implements Rasteriser {
  readonly bandRows = BAND_ROWS;
  readonly #layers: Layers = newLayers();
  readonly #layout: Layout;
  readonly #masks: MaskEngine;
  readonly #marker: Marker;
  readonly #plate: Plate;
  /** For the pixels of the layout. The sums are left clear. */
  readonly #sums: Int32Array;
  readonly #pixels: Int32Array;

  constructor(readonly size: Size) {
    this.#layout = new Layout(size.width);
    this.#masks = new MaskEngine(this.#layout);
    this.#marker = new Marker(size.width, this.#masks.shapes);
    this.#plate = new Plate(this.#marker);
    this.#sums = new Int32Array(4 * this.#layout.capacity);
    this.#pixels = new Int32Array(this.#layout.capacity);
  }

  prepare(exposure: Exposure, options: DrawOptions): (top: number, bottom: number, target: Target) => void {
    const paints = this.#paintsOf(exposure, options);
    const dense = denseBands(exposure, this.size, options.dither);
    const passes = paints.samplers.map((samplers, pass) =>
      this.#masks.prepare(samplers, (entry) => paints.steadyShadingOf(exposure.itemOf(entry, pass)))
    );
    return (top, bottom, target) => {
      const columns = chosenColumns(options.chosen, this.size.width, top);
      const { channels } = options;
      if (columns.length === 0) return;
      if (dense[top >> TILE_SHIFT]) {
        this.#layout.takeAll(top, bottom);
        return this.#sampleAll(passes, channels, exposure.sampleCount, columns, target);
      }
      this.#mark(paints, options, top, bottom, columns);
      this.#plate.draw(bottom, target);
      this.#sampleUnsettled(passes, channels, exposure.sampleCount, target);
    };
  }

  /** For another engine: returns the function that visits the runs of a band that this one would dither. */
  prepareDither(
    exposure: Exposure,
    options: DrawOptions,
  ): (top: number, bottom: number, visit: (row: number, first: number, end: number) => void) => void {
    const paints = this.#paintsOf(exposure, options);
    return (top, bottom, visit) => {
      const columns = chosenColumns(options.chosen, this.size.width, top);
      if (columns.length === 0) return;
      this.#mark(paints, options, top, bottom, columns);
      this.#plate.forEachDithered(bottom, visit);
    };
  }

  #paintsOf(exposure: Exposure, options: DrawOptions): Paints {
    const { channels: { transfer }, frameSamples, continuous } = options;
    const { width, height } = this.size;
    const samplers = exposure.lists.map((list) => new Samplers(list, this.#layers));
    return new Paints(exposure, samplers, {
      width,
      height,
      transfer,
      frameSamples,
      continuous,
      region: regionOf(options, width),
    });
  }

  #mark(
    paints: Paints,
    { channels, dither }: DrawOptions,
    top: number,
    bottom: number,
    columns: readonly number[],
  ): void {
    this.#layout.takeAll(top, bottom);
    this.#masks.shapes.forgetBand();
    this.#marker.mark(paints, top, bottom, columns);
    this.#plate.begin(paints, channels, dither, top);
  }

  #sampleAll(
    passes: PreparedPass[],
    channels: ChannelFormat,
    count: number,
    columns: readonly number[],
    target: Target,
  ): void {
    const { width, top, bottom } = this.#layout;
    const sums = target.sums ?? this.#sums;
    const { pixels } = target;
    const isWhole = columns[0] === 0 && columns[1] === width;
    const gaps = isWhole ? [] : [0, ...columns, width];
    for (const pass of passes) this.#masks.draw(pass, channels, sums, gaps);
    if (!pixels) return;
    if (isWhole) return channels.resolve(sums, count, pixels.subarray(0, (bottom - top) * width));
    for (let start = 0; start < (bottom - top) * width; start += width) {
      for (let i = 0; i < columns.length; i += 2) {
        channels.resolve(
          sums.subarray(4 * (start + columns[i])),
          count,
          pixels.subarray(start + columns[i], start + columns[i + 1]),
        );
      }
    }
  }

  #sampleUnsettled(passes: PreparedPass[], channels: ChannelFormat, count: number, target: Target): void {
    const layout = this.#layout;
    const own = this.#sums;
    layout.pack(this.#marker.unsettled);
    if (layout.size === layout.bottom - layout.top) return;
    for (const pass of passes) this.#masks.draw(pass, channels, own);
    if (target.pixels) channels.resolve(own, count, this.#pixels.subarray(0, layout.size));
    for (let row = layout.top; row < layout.bottom; row++) this.#scatterRow(row, target);
    if (target.sums) own.fill(0, 0, 4 * layout.size);
  }

  #scatterRow(row: number, { pixels, sums }: Target): void {
    const layout = this.#layout;
    const { columns, width } = layout;
    const origin = (row - layout.top) * width;
    const start = layout.indexOf(row, 0);
    const end = layout.indexOf(row, width);
    const resolved = this.#pixels;
    const own = this.#sums;
    if (pixels) {
      for (let i = start; i < end; i++) pixels[origin + columns[i]] = resolved[i];
      return;
    }
    for (let i = start; i < end; i++) {
      const to = origin + columns[i] << 2;
      for (let channel = 0; channel < 4; channel++) sums[to | channel] += own[i << 2 | channel];
    }
  }
}

function regionOf({ rows: [top, bottom], chosen }: DrawOptions, width: number): Box {
  let left = width;
  let right = 0;
  for (let row = top; row < bottom; row += BAND_ROWS) {
    const columns = chosenColumns(chosen, width, row);
    left = Math.min(left, ...columns);
    right = Math.max(right, ...columns);
  }
  return { left, top, right, bottom };
}
