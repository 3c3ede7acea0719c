/**
 * The fast engine: the 32 bits of an integer stand for the 32 samples of a pass, so one sweep over a shape's pixels
 * serves them all. Entries are drawn front to back, in bands small enough to stay in cache.
 */

import { firstBits, lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { GrowableInts } from "../../support/growable.ts";
import * as L from "../display_list.ts";
import { type Band, BAND_ROWS, type Engine } from "../engine.ts";
import { Layers } from "../shading/layers.ts";
import { Samplers } from "../shading/samplers.ts";
import { Canvas } from "./canvas.ts";
import { type Extents, measureExtents } from "./extents.ts";
import { tagOf } from "./fragments.ts";
import { Scanner } from "./scanner.ts";
import { ShadedFill } from "./shaded_fill.ts";
import { Tints } from "./tints.ts";
import { ViewFill } from "./view_fill.ts";
import { Window } from "./window.ts";

/** In place of a depth of isolation: the entries are a clip, to be drawn without paint. */
const CLIPPING = -1;

export class FastEngine implements Engine {
  readonly bandRows: number = BAND_ROWS;
  readonly #canvas: Canvas;
  readonly #scanner: Scanner;
  readonly #shadedFill: ShadedFill;
  readonly #tints = new Tints();
  readonly #shapeWindow = new Window();
  /** For each clip in force, the open samples that it shuts out, to be opened again afterwards. */
  readonly #shutOut = new GrowableInts();
  #list!: L.DisplayList;
  #extents!: Extents;
  #samplers!: Samplers;
  #views!: ViewFill;

  constructor(
    readonly width: number,
    readonly layers: Layers = new Layers((width, _, layers) => new FastEngine(width, layers)),
  ) {
    this.#canvas = new Canvas(width, this.bandRows);
    this.#scanner = new Scanner(this.#canvas.open);
    this.#shadedFill = new ShadedFill(this.#canvas);
  }

  prepare(list: L.DisplayList): (band: Band) => void {
    const extents = measureExtents(list), samplers = new Samplers(list, this.layers);
    const views = new ViewFill(list, extents.boxes, this.#canvas);
    return (band) => {
      const window = new Window().set(0, band.top, this.width, band.bottom);
      this.#list = list;
      this.#extents = extents;
      this.#samplers = samplers;
      this.#views = views;
      this.#canvas.begin(band, window, firstBits(list.dx.length));
      this.#drawEntries(0, list.entries.length / L.ENTRY_SIZE, window, 0);
      this.#canvas.finish();
    };
  }

  #drawEntries(first: number, end: number, scissor: Window, depth: number): void {
    const { entries } = this.#list, { boxes } = this.#extents, { left, top, right, bottom } = scissor;
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) {
      const box = 4 * entry;
      if (boxes[box + 1] >= bottom || boxes[box + 3] <= top || boxes[box] >= right || boxes[box + 2] <= left) continue;
      if (entries[entry * L.ENTRY_SIZE + L.KIND] === L.GROUP) this.#drawGroup(entry, scissor, depth);
      else this.#drawShape(entry, scissor, depth);
    }
  }

  #drawShape(entry: number, scissor: Window, depth: number): void {
    const list = this.#list, { boxes, drift } = this.#extents, { flips } = this.#scanner, box = 4 * entry;
    const window = this.#shapeWindow.intersect(scissor, boxes, box);
    const size = Math.max(boxes[box + 2] - boxes[box], boxes[box + 3] - boxes[box + 1]);
    if (!this.#scanner.scan(list, drift, entry, size, window)) return;
    if (depth === CLIPPING) return this.#canvas.occlude(flips, window);
    const tag = tagOf(depth, list.entries[entry * L.ENTRY_SIZE + L.BLEND]);
    if (L.isView(list, entry)) return this.#views.paint(flips, window, entry, tag);
    const tints = this.#tints.load(list, entry);
    for (let rest = tints.shaded; rest !== 0; rest = withoutLowestBit(rest)) {
      this.#shadedFill.paint(flips, window, this.#samplers, entry, tints, lowestBit(rest), tag);
    }
    this.#canvas.fill(flips, window, tints, tag);
  }

  #drawGroup(entry: number, scissor: Window, depth: number): void {
    const { entries } = this.#list, at = entry * L.ENTRY_SIZE, firstClip = entries[at + L.FIRST_CLIP];
    const window = new Window().intersect(scissor, this.#extents.boxes, 4 * entry);
    if (!window.empty) this.#canvas.open.trim(window);
    if (window.empty) return;
    const isolated = depth !== CLIPPING && entries[at + L.FIRST_INK] < entries[at + L.END_INK];

    if (firstClip < entry) this.#beginClip(firstClip, entry, window);
    this.#drawEntries(entries[at + L.FIRST_CHILD], firstClip, window, isolated ? depth + 1 : depth);
    if (isolated) {
      this.#canvas.closeGroup(window, depth + 1, this.#tints.load(this.#list, entry), entries[at + L.BLEND]);
    }
    if (firstClip < entry) this.#endClip(window);
  }

  /** Leaves open only the samples inside the clip, so that shapes need no test of their own. */
  #beginClip(first: number, end: number, window: Window): void {
    const { open } = this.#canvas, { masks } = open, width = window.right - window.left;
    const saved = this.#shutOut.claim(width * (window.bottom - window.top));
    for (let row = window.top, at = saved; row < window.bottom; row++, at += width) {
      this.#shutOut.data.set(masks.subarray(open.rowStart(row) + window.left, open.rowStart(row) + window.right), at);
    }
    this.#drawEntries(first, end, window, CLIPPING);
    const shutOut = this.#shutOut.data;
    for (let row = window.top, at = saved; row < window.bottom; row++) {
      for (let pixel = open.rowStart(row) + window.left, stop = pixel + width; pixel < stop; pixel++, at++) {
        const outside = masks[pixel];
        masks[pixel] = shutOut[at] & ~outside;
        shutOut[at] = outside;
      }
    }
    open.reopened(window);
  }

  #endClip(window: Window): void {
    const { open } = this.#canvas, { masks } = open, width = window.right - window.left, shutOut = this.#shutOut.data;
    this.#shutOut.length -= width * (window.bottom - window.top);
    for (let row = window.top, at = this.#shutOut.length; row < window.bottom; row++) {
      for (let pixel = open.rowStart(row) + window.left, stop = pixel + width; pixel < stop; pixel++, at++) {
        masks[pixel] |= shutOut[at];
      }
    }
    open.reopened(window);
  }
}
