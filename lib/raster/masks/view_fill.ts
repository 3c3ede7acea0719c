/**
 * 3D views in the fast engine. Depth differs from sample to sample, so each is drawn on its own, a strip at a time and
 * only where there are faces. Neighbouring samples of nearly one colour are then joined, and painted under one mask.
 */

import { bitsOf, popcount } from "../../support/bits.ts";
import { moved } from "../../support/growable.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import * as L from "../list/display_list.ts";
import type { ViewShader } from "../list/view_shader.ts";
import { Window } from "../scan/window.ts";
import { scanConvex } from "../view3d/convex_scan.ts";
import type { Surface } from "../view3d/surface.ts";
import { ViewPainter } from "../view3d/view_painter.ts";
import type { Canvas } from "./canvas.ts";

/** Vertices are projected again for each strip, so strips are much taller than bands. */
const STRIP_PIXELS = 1 << 18;

/** A sample joins a run if no channel is farther than this from the run's first. */
const NEAR = 1.5 / 255;

// Fields of a run: its samples, the pixel's run before it, its first colour, and the sum of the others' differences.
const MASK = 0;
const NEXT = 1;
const FIRST = 2;
const SUM = 6;
const SIZE = 10;

/** Some rows of one view, as runs of samples. */
class Strip {
  readonly window = new Window();
  heads = new Int32Array(0);
  fields = new Int32Array(1 << 12);
  colors = new Float32Array(this.fields.buffer);
  #end = SIZE;

  reset(left: number, top: number, right: number, bottom: number): void {
    const pixels = (right - left) * (bottom - top);
    this.window.set(left, top, right, bottom);
    this.heads = pixels > this.heads.length ? new Int32Array(pixels) : this.heads.fill(0);
    this.#end = SIZE;
  }

  /** The surface covers the same pixels, and so has the same indices. */
  addRow({ rgba }: Surface, start: number, end: number, bit: number, opacity: number): void {
    if (this.#end + SIZE * (end - start) > this.fields.length) {
      this.fields = moved(this.fields, new Int32Array(2 * (this.#end + SIZE * (end - start))));
      this.colors = new Float32Array(this.fields.buffer);
    }
    const { heads, fields, colors } = this;
    for (let pixel = start; pixel < end; pixel++) {
      const at = pixel << 2;
      const a = opacity * rgba[at + 3];
      const head = heads[pixel];
      if (a === 0) continue;
      const r = opacity * rgba[at];
      const g = opacity * rgba[at + 1];
      const b = opacity * rgba[at + 2];
      const dr = r - colors[head + FIRST];
      const dg = g - colors[head + FIRST + 1];
      const db = b - colors[head + FIRST + 2];
      const da = a - colors[head + FIRST + 3];
      if (head !== 0 && Math.abs(dr) <= NEAR && Math.abs(dg) <= NEAR && Math.abs(db) <= NEAR && Math.abs(da) <= NEAR) {
        fields[head + MASK] |= bit;
        colors[head + SUM] += dr;
        colors[head + SUM + 1] += dg;
        colors[head + SUM + 2] += db;
        colors[head + SUM + 3] += da;
        continue;
      }
      const run = heads[pixel] = this.#end;
      this.#end += SIZE;
      fields[run + MASK] = bit;
      fields[run + NEXT] = head;
      colors[run + FIRST] = r;
      colors[run + FIRST + 1] = g;
      colors[run + FIRST + 2] = b;
      colors[run + FIRST + 3] = a;
      fields[run + SUM] =
        fields[run + SUM + 1] =
        fields[run + SUM + 2] =
        fields[run + SUM + 3] =
          0;
    }
  }
}

/** The 3D views of one list. */
export class ViewFill {
  static #painter: ViewPainter | undefined;
  readonly #strips = new Map<number, Strip>();
  readonly #rgba = new Float64Array(4);

  /** `boxes` says where each entry can reach. */
  constructor(readonly list: L.DisplayList, readonly boxes: Int32Array, readonly canvas: Canvas) {}

  /** Paints the view that is `entry` inside its rectangle, and clears the flips. */
  paint(flips: Int32Array, window: Window, entry: number, tag: number): void {
    const strip = this.#stripWith(window, entry);
    const { open, layout } = this.canvas;
    const { left, top, right } = strip.window;
    for (let row = window.top; row < window.bottom; row++) {
      const end = layout.indexOf(row, window.right);
      const first = (row - top) * (right - left) - left;
      for (let pixel = layout.indexOf(row, window.left), covered = 0; pixel < end; pixel++) {
        covered ^= flips[pixel];
        const head = strip.heads[first + layout.columns[pixel]];
        if (head !== 0) this.#paintRuns(strip, head, row, pixel, covered & open.masks[pixel], tag);
      }
    }
    this.canvas.clear(flips, window);
  }

  #paintRuns({ fields, colors }: Strip, head: number, row: number, pixel: number, seen: number, tag: number): void {
    const rgba = this.#rgba;
    for (let run = head; run !== 0; run = fields[run + NEXT]) {
      if ((fields[run + MASK] & seen) === 0) continue;
      const share = 1 / popcount(fields[run + MASK]);
      for (let i = 0; i < 4; i++) rgba[i] = colors[run + FIRST + i] + share * colors[run + SUM + i];
      this.canvas.paint(row, pixel, fields[run + MASK] & seen, tag, rgba);
    }
  }

  #stripWith({ top, bottom }: Window, entry: number): Strip {
    const strip = this.#strips.get(entry) ?? new Strip();
    const { list, boxes } = this;
    const at = entry * L.ENTRY_SIZE;
    if (top >= strip.window.top && bottom <= strip.window.bottom) return strip;
    this.#strips.set(entry, strip);
    const left = Math.max(0, boxes[4 * entry]);
    const right = Math.min(this.canvas.layout.width, boxes[4 * entry + 2]);
    const rows = Math.min(MAX_SIDE, Math.max(64, Math.floor(STRIP_PIXELS / (right - left))));
    strip.reset(left, top, right, Math.min(top + rows, boxes[4 * entry + 3]));

    const { entries, brushes, brushColors, shaders } = list;
    const painter = ViewFill.#painter ??= new ViewPainter(scanConvex);
    for (let brush = entries[at + L.FIRST_BRUSH]; brush < entries[at + L.END_BRUSH]; brush++) {
      const view = shaders[brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER]] as ViewShader;
      for (const sample of bitsOf(brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES])) {
        const surface = painter.draw(
          view,
          L.matrixOf(list, entry, sample),
          list.dx[sample],
          list.dy[sample],
          strip.window,
        );
        for (let row = 0; top + row < strip.window.bottom; row++) {
          const start = surface.rowStart(top + row);
          const from = start + surface.lefts[row];
          const to = start + surface.rights[row];
          if (from < to) strip.addRow(surface, from, to, 1 << sample, brushColors[4 * brush + 3]);
        }
      }
    }
    return strip;
  }
}
