/**
 * The mask engine: the 32 bits of an integer stand for the 32 samples of a pass, so one sweep over a shape's pixels
 * serves them all. Entries are drawn front to back, in bands small enough to stay in cache.
 */

import { firstBits, lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { GrowableInts } from "../../support/growable.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import * as L from "../list/display_list.ts";
import { type Extents, measureExtents } from "../list/extents.ts";
import type { Layout } from "../scan/layout.ts";
import { ScannedShapes } from "../scan/scanned_shapes.ts";
import { Scanner } from "../scan/scanner.ts";
import { Window } from "../scan/window.ts";
import type { PlacedSampler } from "../shading/sampler.ts";
import type { Samplers } from "../shading/samplers.ts";
import { Canvas } from "./canvas.ts";
import { ColorRuns } from "./color_runs.ts";
import { tagOf } from "./fragments.ts";
import { ShadedFill } from "./shaded_fill.ts";
import { ViewFill } from "./view_fill.ts";

/** In place of a depth of isolation: the entries are a clip, to be drawn without paint. */
const CLIPPING = -1;

/** What all the bands of one list share. */
export interface PreparedPass {
  readonly list: L.DisplayList;
  readonly extents: Extents;
  readonly samplers: Samplers;
  readonly views: ViewFill;
  /** The sampler, if there is one, that may stand for an entry's paint in all its samples. */
  steadySamplerOf(entry: number): PlacedSampler | undefined;
}

export class MaskEngine {
  readonly shapes: ScannedShapes;
  readonly #canvas: Canvas;
  readonly #scanner: Scanner;
  readonly #shadedFill: ShadedFill;
  readonly #runs = new ColorRuns();
  readonly #shapeWindow = new Window();
  /** For each clip in force, the open samples that it shuts out, to be opened again afterwards. */
  readonly #shutOut = new GrowableInts();
  #pass!: PreparedPass;

  constructor(readonly layout: Layout) {
    this.#canvas = new Canvas(layout);
    this.#scanner = new Scanner(this.#canvas.open);
    this.#shadedFill = new ShadedFill(this.#canvas);
    this.shapes = new ScannedShapes(this.#scanner, layout);
  }

  prepare(samplers: Samplers, steadySamplerOf: PreparedPass["steadySamplerOf"]): PreparedPass {
    const { list } = samplers;
    const extents = measureExtents(list);
    return { list, extents, samplers, steadySamplerOf, views: new ViewFill(list, extents.boxes, this.#canvas) };
  }

  /** Adds a pass's samples to the sums of the layout's pixels, except between each pair of the columns in `gaps`. */
  draw(pass: PreparedPass, channels: ChannelFormat, sums: Int32Array, gaps: readonly number[] = []): void {
    const { top, bottom, width } = this.layout;
    this.#pass = pass;
    this.#canvas.begin(channels, sums, firstBits(pass.list.dx.length));
    for (let i = 0; i < gaps.length; i += 2) this.#canvas.open.close(gaps[i], gaps[i + 1]);
    this.#drawEntries(0, pass.list.nodes.length, new Window().set(0, top, width, bottom), 0);
    this.#canvas.finish();
  }

  #drawEntries(first: number, end: number, scissor: Window, depth: number): void {
    const { entries } = this.#pass.list;
    const { boxes } = this.#pass.extents;
    const { left, top, right, bottom } = scissor;
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) {
      const box = 4 * entry;
      if (boxes[box + 1] >= bottom || boxes[box + 3] <= top || boxes[box] >= right || boxes[box + 2] <= left) continue;
      if (entries[entry * L.ENTRY_SIZE + L.KIND] === L.GROUP) this.#drawGroup(entry, scissor, depth);
      else this.#drawShape(entry, scissor, depth);
    }
  }

  #drawShape(entry: number, scissor: Window, depth: number): void {
    const pass = this.#pass;
    const { list, extents } = pass;
    const { flips } = this.#scanner;
    const window = this.#shapeWindow.intersect(scissor, extents.boxes, 4 * entry);
    if (!this.#findFlips(entry, window)) return;
    if (depth === CLIPPING) return this.#canvas.occlude(flips, window);
    const tag = tagOf(depth, list.entries[entry * L.ENTRY_SIZE + L.BLEND]);
    if (L.isView(list, entry)) return pass.views.paint(flips, window, entry, tag);
    const steady = L.isShaded(list, entry) ? pass.steadySamplerOf(entry) : undefined;
    const runs = this.#runs.load(list, entry, steady !== undefined);
    for (let rest = runs.shaded; rest !== 0; rest = withoutLowestBit(rest)) {
      this.#shadedFill.load(pass.samplers, entry, extents.boxes, runs, lowestBit(rest), steady);
      this.#shadedFill.paint(flips, window, tag);
    }
    this.#canvas.fill(flips, window, runs, tag);
  }

  /** Shrinks `window` to where the shape may show, and returns false if that is nowhere. */
  #findFlips(entry: number, window: Window): boolean {
    const { list, extents } = this.#pass;
    if (!this.layout.packed) return this.#scanner.scan(list, extents, entry, window, false);
    if (!window.empty) this.#canvas.open.trim(window);
    if (window.empty) return false;
    this.shapes.replay(list, entry, window);
    return true;
  }

  #drawGroup(entry: number, scissor: Window, depth: number): void {
    const { list, extents } = this.#pass;
    const { entries } = list;
    const at = entry * L.ENTRY_SIZE;
    const window = new Window().intersect(scissor, extents.boxes, 4 * entry);
    const firstClip = entries[at + L.FIRST_CLIP];
    if (!window.empty) this.#canvas.open.trim(window);
    if (window.empty) return;
    const isolated = depth !== CLIPPING && entries[at + L.FIRST_BRUSH] < entries[at + L.END_BRUSH];

    if (firstClip < entry) this.#beginClip(firstClip, entry, window);
    this.#drawEntries(entries[at + L.FIRST_CHILD], firstClip, window, isolated ? depth + 1 : depth);
    if (isolated) this.#canvas.closeGroup(window, depth + 1, this.#runs.load(list, entry), entries[at + L.BLEND]);
    if (firstClip < entry) this.#endClip(window);
  }

  /** Leaves open only the samples inside the clip, so that shapes need no test of their own. */
  #beginClip(first: number, end: number, window: Window): void {
    const { open, layout } = this.#canvas;
    const { masks } = open;
    const { left, top, right, bottom } = window;
    const saved = this.#shutOut.claim((right - left) * (bottom - top));
    for (let row = top, at = saved; row < bottom; row++, at += right - left) {
      this.#shutOut.data.set(masks.subarray(layout.indexOf(row, left), layout.indexOf(row, right)), at);
    }
    this.#drawEntries(first, end, window, CLIPPING);
    const shutOut = this.#shutOut.data;
    for (let row = top; row < bottom; row++) {
      const stop = layout.indexOf(row, right);
      for (let pixel = layout.indexOf(row, left), at = saved + (row - top) * (right - left); pixel < stop; pixel++) {
        const outside = masks[pixel];
        masks[pixel] = shutOut[at] & ~outside;
        shutOut[at++] = outside;
      }
    }
    open.reopened(window);
  }

  #endClip(window: Window): void {
    const { open, layout } = this.#canvas;
    const { masks } = open;
    const { left, top, right, bottom } = window;
    const shutOut = this.#shutOut.data;
    const saved = this.#shutOut.length -= (right - left) * (bottom - top);
    for (let row = top; row < bottom; row++) {
      const stop = layout.indexOf(row, right);
      for (let pixel = layout.indexOf(row, left), at = saved + (row - top) * (right - left); pixel < stop; pixel++) {
        masks[pixel] |= shutOut[at++];
      }
    }
    open.reopened(window);
  }
}
