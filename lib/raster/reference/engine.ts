/**
 * The reference engine, written to be read: for each sample, paint the whole picture back to front without
 * antialiasing, then add it to the channels. It is the oracle for the fast engine.
 */

import type { Box } from "../../geometry/clip_polygon.ts";
import { blendOnto } from "../channels/blend.ts";
import { filterRow } from "../channels/color_filter.ts";
import * as L from "../list/display_list.ts";
import { placePolygon } from "../list/edge_rule.ts";
import type { Band, Engine } from "../list/engine.ts";
import { scanPolygons } from "../scan/edge_table.ts";
import { Layers } from "../shading/layers.ts";
import { Samplers } from "../shading/samplers.ts";
import { ViewPainter } from "../view3d/view_painter.ts";
import { Picture } from "./picture.ts";

const BAND_PIXELS = 1 << 20;

/** One sample of one list, in one band. */
interface Exposure {
  readonly list: L.DisplayList;
  readonly samplers: Samplers;
  readonly sample: number;
  readonly scissor: Box;
}

export class ReferenceEngine implements Engine {
  readonly bandRows: number;
  readonly #spare: Picture[] = [];

  constructor(
    readonly width: number,
    height: number,
    readonly layers: Layers = new Layers((...args) => new ReferenceEngine(...args)),
  ) {
    this.bandRows = Math.min(height, Math.floor(BAND_PIXELS / width));
  }

  prepare(list: L.DisplayList): (band: Band) => void {
    const samplers = new Samplers(list, this.layers);
    return (band) => {
      const scissor = { left: 0, top: band.top, right: this.width, bottom: band.bottom };
      for (let sample = 0; sample < list.dx.length; sample++) {
        this.#addSample({ list, samplers, sample, scissor }, band);
      }
    };
  }

  #addSample(exposure: Exposure, { top, bottom, sums, channels }: Band): void {
    const picture = this.#borrow();
    const { rgba } = picture;
    const length = picture.indexOf(bottom - top, 0);
    for (let row = 0; row < bottom - top; row++) picture.touch(row, 0, this.width);
    for (let at = 0; at < length; at++) rgba[at] = channels.background[at & 3];
    this.#drawEntries(exposure, 0, exposure.list.entries.length / L.ENTRY_SIZE, picture);
    for (let at = 0; at < length; at += 4) channels.add(sums, at, 1, rgba, at);
    this.#giveBack(picture);
  }

  #drawEntries(exposure: Exposure, first: number, end: number, picture: Picture): void {
    const { entries } = exposure.list;
    const frontToBack: number[] = [];
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) frontToBack.push(entry);
    for (const entry of frontToBack.reverse()) {
      if (!includes(entries[entry * L.ENTRY_SIZE + L.SAMPLES], exposure.sample)) continue;
      if (entries[entry * L.ENTRY_SIZE + L.KIND] === L.GROUP) this.#drawGroup(exposure, entry, picture);
      else drawShape(exposure, entry, picture);
    }
  }

  #drawGroup(exposure: Exposure, entry: number, picture: Picture): void {
    const { entries, brushColors } = exposure.list;
    const at = entry * L.ENTRY_SIZE;
    const brush = brushOf(exposure, entry);
    const content = this.#borrow();
    const clip = entries[at + L.FIRST_CLIP] < entry ? this.#borrow() : undefined;
    if (clip) this.#drawEntries(exposure, entries[at + L.FIRST_CLIP], entry, clip);
    // A group that is not isolated draws on a copy of what is behind it, and the copy then replaces that.
    if (brush === undefined) clip?.forEachDrawnRow((row, left, right) => content.copyRow(picture, row, left, right));
    this.#drawEntries(exposure, entries[at + L.FIRST_CHILD], entries[at + L.FIRST_CLIP], content);

    const { rgba } = content;
    const opacity = brush === undefined ? 1 : brushColors[4 * brush + 3];
    const filter = brush === undefined ? undefined : L.filterOf(exposure.list, brush);
    content.forEachDrawnRow((row, left, right) => {
      picture.touch(row, left, right);
      if (filter) filterRow(filter, rgba, picture.indexOf(row, left), 4 * (right - left));
      for (let i = picture.indexOf(row, left); i < picture.indexOf(row, right); i += 4) {
        if (clip && clip.rgba[i + 3] === 0) continue;
        if (brush === undefined) picture.rgba.fill(0, i, i + 4);
        const r = rgba[i] * opacity;
        const g = rgba[i + 1] * opacity;
        const b = rgba[i + 2] * opacity;
        blendOnto(picture.rgba, i, entries[at + L.BLEND], r, g, b, rgba[i + 3] * opacity);
      }
    });
    this.#giveBack(content);
    if (clip) this.#giveBack(clip);
  }

  #borrow(): Picture {
    return this.#spare.pop() ?? new Picture(this.width, this.bandRows);
  }

  #giveBack(picture: Picture): void {
    picture.clear();
    this.#spare.push(picture);
  }
}

function drawShape(exposure: Exposure, entry: number, picture: Picture): void {
  const { list: { entries, brushes, brushColors }, scissor } = exposure;
  const at = entry * L.ENTRY_SIZE;
  const brush = brushOf(exposure, entry);
  const mode = entries[at + L.BLEND];
  if (brush === undefined) return;
  const [r, g, b, a] = brushColors.subarray(4 * brush, 4 * brush + 4);
  const shade = Float64Array.of(1, 1, 1, 1);
  const readShade = shadeReader(exposure, entry, brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER]);

  scanPolygons(polygonsOf(exposure, entry), entries[at + L.KIND] === L.NONZERO_SHAPE, scissor, (y, left, right) => {
    const row = y - scissor.top;
    picture.touch(row, left, right);
    for (let x = left; x < right; x++) {
      readShade?.(x, y, shade);
      blendOnto(picture.rgba, picture.indexOf(row, x), mode, r * shade[0], g * shade[1], b * shade[2], a * shade[3]);
    }
  });
}

const viewPainter = new ViewPainter((coords, scissor, onSpan) => scanPolygons([coords], false, scissor, onSpan));

type ShadeReader = (x: number, y: number, rgba: Float64Array) => void;

function shadeReader(
  { list, samplers, sample, scissor }: Exposure,
  entry: number,
  index: number,
): ShadeReader | undefined {
  if (index === L.NO_SHADER) return undefined;
  const shader = list.shaders[index];
  if (shader.kind !== "view") {
    const sampler = samplers.of(entry, index);
    const m = samplers.placing(entry, sample, sampler);
    return (x, y, rgba) => sampler.read(m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5], rgba);
  }
  const surface = viewPainter.draw(shader, L.matrixOf(list, entry, sample), list.dx[sample], list.dy[sample], scissor);
  return (x, y, rgba) => {
    for (let i = 0, at = 4 * (surface.rowStart(y) + x); i < 4; i++) rgba[i] = surface.rgba[at + i];
  };
}

function polygonsOf({ list, sample }: Exposure, entry: number): (readonly number[])[] {
  const { entries, parts } = list;
  const at = entry * L.ENTRY_SIZE;
  const polygons: (readonly number[])[] = [];
  const matrix = entries[at + L.MATRIX] + sample * entries[at + L.MATRIX_STEP];
  for (let part = entries[at + L.FIRST_PART]; part < entries[at + L.END_PART]; part++) {
    const fields = part * L.PART_SIZE;
    if (!includes(parts[fields + L.PART_SAMPLES], sample)) continue;
    for (let polygon = parts[fields + L.FIRST_POLYGON]; polygon < parts[fields + L.END_POLYGON]; polygon++) {
      polygons.push(placePolygon(list, polygon, matrix, sample));
    }
  }
  return polygons;
}

function brushOf({ list: { entries, brushes }, sample }: Exposure, entry: number): number | undefined {
  const at = entry * L.ENTRY_SIZE;
  for (let brush = entries[at + L.FIRST_BRUSH]; brush < entries[at + L.END_BRUSH]; brush++) {
    if (includes(brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES], sample)) return brush;
  }
}

function includes(samples: number, sample: number): boolean {
  return (samples >> sample & 1) === 1;
}
