/**
 * Marks the pixels of a band that a visible edge touches in any sample, and finds the stack of each of the others. A
 * pixel with the edge of only one shape is `edged`, and keeps its stack without that shape. One with more is unsettled.
 * It goes from front to back, on bitmaps of a bit a pixel. The marks come from the same scan as the samples, so a pixel
 * that is left settled truly has every sample inside the same shapes.
 */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { BAND_ROWS, TILE_SHIFT } from "../channels/tiles.ts";
import * as L from "../list/display_list.ts";
import { ABSENT } from "../list/exposure.ts";
import { wordsAcross } from "../scan/layout.ts";
import { type Crossings, NO_CROSSINGS, type ScannedShapes } from "../scan/scanned_shapes.ts";
import { Window } from "../scan/window.ts";
import type { ItemPaint } from "../slices/item_paint.ts";
import type { Paints } from "../slices/paints.ts";
import { shownBoxOf } from "../view3d/shown_box.ts";
import { RowCoverage, setBits } from "./row_coverage.ts";
import { Stacks } from "./stacks.ts";

/** In place of a group: the frame itself. */
export const NO_GROUP = -1;

/** The pixels that a clip lets through wholly, and those that it lets through at all. */
interface ClipBits {
  readonly inside: Int32Array;
  readonly touched: Int32Array;
}

export class Marker {
  /** Bitmaps of the band, `words` to a row. */
  readonly unsettled: Int32Array;
  readonly edged: Int32Array;
  /** For each bit of `edged`, the shape and how many samples it covers. */
  readonly edgeShapes: Int32Array;
  readonly edgeCounts: Uint8Array;
  /** One row: the pixels that are to be drawn. */
  readonly wanted: Int32Array;
  readonly stacks: Stacks;
  readonly words: number;
  /** For each item that was met, the nearest isolated group round it. */
  groups: Int32Array = new Int32Array(0);
  /** Pixels that are not to be drawn, or that something opaque in front covers wholly. */
  readonly #hidden: Int32Array;
  readonly #coverage: RowCoverage;
  readonly #unclipped: ClipBits;
  readonly #spares: Int32Array[] = [];
  readonly #shapeWindow = new Window();
  #paints!: Paints;
  #top = 0;
  /** A bit for each row that has edged pixels. */
  #edgedRows = 0;

  constructor(readonly width: number, readonly shapes: ScannedShapes) {
    this.words = wordsAcross(width);
    this.unsettled = new Int32Array(this.words * BAND_ROWS);
    this.edged = new Int32Array(this.unsettled.length);
    this.edgeShapes = new Int32Array(32 * this.edged.length);
    this.edgeCounts = new Uint8Array(32 * this.edged.length);
    this.wanted = new Int32Array(this.words);
    this.#hidden = new Int32Array(this.unsettled.length);
    this.#coverage = new RowCoverage(this.words);
    this.stacks = new Stacks(width);
    const all = new Int32Array(this.unsettled.length).fill(-1);
    this.#unclipped = { inside: all, touched: all };
  }

  /** `columns` has the first and end column of each stretch that is to be drawn. */
  mark(paints: Paints, top: number, bottom: number, columns: readonly number[]): void {
    const { words, wanted } = this;
    const hidden = this.#hidden;
    const { itemCount } = paints.exposure;
    this.#paints = paints;
    this.#top = top;
    if (this.groups.length < itemCount) this.groups = new Int32Array(2 * itemCount);
    this.stacks.reset();
    this.unsettled.fill(0);
    this.edged.fill(0);
    this.#edgedRows = 0;
    wanted.fill(0);
    for (let i = 0; i < columns.length; i += 2) setBits(wanted, columns[i], columns[i + 1]);
    for (let word = 0; word < words; word++) hidden[word] = ~wanted[word];
    for (let at = words; at < hidden.length; at += words) hidden.copyWithin(at, 0, words);
    this.#markItems(
      0,
      itemCount,
      new Window().set(columns[0], top, columns.at(-1)!, bottom),
      NO_GROUP,
      this.#unclipped,
    );
  }

  hasEdges(row: number): boolean {
    return (this.#edgedRows >> row - this.#top & 1) !== 0;
  }

  #markItems(first: number, end: number, scissor: Window, group: number, clip: ClipBits): void {
    const { exposure } = this.#paints;
    const { boxes } = exposure;
    const { left, top, right, bottom } = scissor;
    for (let item = end - 1; item >= first; item = exposure.firstChild(item) - 1) {
      const box = 4 * item;
      if (boxes[box + 1] >= bottom || boxes[box + 3] <= top || boxes[box] >= right || boxes[box + 2] <= left) continue;
      const window = this.#shapeWindow.intersect(scissor, boxes, box);
      if (window.empty || this.#isDecided(window)) continue;
      this.groups[item] = group;
      if (exposure.isGroup(item)) this.#markGroup(item, new Window().intersect(scissor, boxes, box), group, clip);
      else this.#markShape(item, window, clip);
    }
  }

  #isDecided({ left, top, right, bottom }: Window): boolean {
    const { words, unsettled } = this;
    const hidden = this.#hidden;
    const first = left >> 5;
    const last = right - 1 >> 5;
    for (let row = (top - this.#top) * words, end = (bottom - this.#top) * words; row < end; row += words) {
      for (let at = row + first; at <= row + last; at++) if ((hidden[at] | unsettled[at]) !== -1) return false;
    }
    return true;
  }

  #markGroup(item: number, window: Window, group: number, outer: ClipBits): void {
    const paints = this.#paints;
    const { exposure } = paints;
    const firstClip = exposure.firstClip(item);
    const clip = firstClip < item ? this.#clipOf(item, item, window, outer) : outer;
    const isolated = exposure.hasBrushes(item);
    // What is opaque within a group that fades or blends hides only the rest of that group.
    const showsThrough = isolated && !paints.hides(item);
    const saved = showsThrough ? this.#takeBitmap() : undefined;
    saved?.set(this.#hidden);
    this.#markItems(exposure.firstChild(item), firstClip, window, isolated ? item : group, clip);
    if (clip !== outer) this.#spares.push(clip.inside, clip.touched);
    if (!saved) return;
    this.#hidden.set(saved);
    this.#spares.push(saved);
  }

  #markShape(item: number, window: Window, clip: ClipBits): void {
    const paints = this.#paints;
    const { exposure } = paints;
    const pass = exposure.passWith(item);
    if (!exposure.hasBrushes(item)) return;
    if (L.isView(exposure.lists[pass], exposure.entryOf(item, pass))) return this.#markView(item, window, clip);
    const coverage = this.#load(item, item);
    const { inside, edge } = coverage;
    const { unsettled, edged, words } = this;
    const hidden = this.#hidden;
    const { inside: letThrough, touched } = clip;
    const edges = L.isFadedLayer(exposure.lists[pass], exposure.entryOf(item, pass)) ? 0 : -1;
    let known = false;
    let hides = false;
    let paint: ItemPaint | undefined;
    for (let row = window.top - this.#top; row < window.bottom - this.#top; row++) {
      if (!coverage.read(row, window)) continue;
      const { first, end } = coverage;
      const start = row * words;
      let any = 0;
      for (let word = first, at = start + first; word < end; word++, at++) {
        const seen = touched[at] & ~hidden[at];
        const own = edge[word] & seen;
        const covered = inside[word] & seen | own & ~edges;
        const lone = own & edges;
        const cut = (covered | lone) & ~letThrough[at];
        if ((lone | cut) !== 0) {
          unsettled[at] |= lone & edged[at] | cut;
          this.#markEdged(item, row, word, lone & ~unsettled[at]);
        }
        any |= inside[word] = covered & ~unsettled[at];
      }
      if (any === 0) continue;
      if (!known) {
        known = true;
        hides = paints.hides(item);
        paint = paints.isConstant(item) || !paints.of(item).shaded ? undefined : paints.of(item);
      }
      if (paint?.mayBeRough) this.#markRough(paint, row, first, end);
      if (hides) { for (let word = first; word < end; word++) hidden[start + word] |= inside[word]; }
      this.stacks.add(item, start, inside, first, end);
    }
  }

  #markEdged(shape: number, row: number, word: number, bits: number): void {
    const { edgeShapes, edgeCounts } = this;
    const { counts } = this.#coverage;
    const at = row * this.words + word;
    this.edged[at] |= bits;
    this.#edgedRows |= 1 << row;
    for (let rest = bits; rest !== 0; rest = withoutLowestBit(rest)) {
      const bit = lowestBit(rest);
      edgeShapes[at << 5 | bit] = shape;
      edgeCounts[at << 5 | bit] = counts[word << 5 | bit];
    }
  }

  #markRough(paint: ItemPaint, row: number, first: number, end: number): void {
    const { inside } = this.#coverage;
    const band = this.#top >> TILE_SHIFT;
    for (let word = first; word < end; word++) {
      const rough = inside[word] === 0 ? undefined : paint.inTile(word, band).rough;
      if (rough) this.unsettled[row * this.words + word] |= inside[word] & rough[row];
    }
  }

  /** Depth is not known until samples are drawn, so all that the meshes can reach is unsettled. */
  #markView(item: number, window: Window, { touched }: ClipBits): void {
    const { exposure } = this.#paints;
    const { edge } = this.#coverage;
    const { words, unsettled } = this;
    exposure.lists.forEach((list, pass) => {
      const entry = exposure.entryOf(item, pass);
      const shown = entry === ABSENT ? new Window() : new Window().intersect(window, shownBoxOf(list, entry), 0);
      if (shown.empty) return;
      setBits(edge.fill(0), shown.left, shown.right);
      for (let at = (shown.top - this.#top) * words; at < (shown.bottom - this.#top) * words; at++) {
        unsettled[at] |= edge[at % words] & touched[at] & ~this.#hidden[at];
      }
    });
  }

  /** What the clip of `group` lets through, within `outer`, in the samples of `owner`. */
  #clipOf(group: number, owner: number, window: Window, outer: ClipBits): ClipBits {
    const clip = { inside: this.#takeBitmap().fill(0), touched: this.#takeBitmap().fill(0) };
    this.#addToClip(this.#paints.exposure.firstClip(group), group, owner, window, outer, clip);
    return clip;
  }

  #addToClip(first: number, end: number, owner: number, scissor: Window, outer: ClipBits, clip: ClipBits): void {
    const { exposure } = this.#paints;
    for (let item = end - 1; item >= first; item = exposure.firstChild(item) - 1) {
      const window = new Window().intersect(scissor, exposure.boxes, 4 * item);
      const firstClip = exposure.firstClip(item);
      if (window.empty) continue;
      if (!exposure.isGroup(item)) {
        this.#addShapeToClip(item, owner, window, outer, clip);
        continue;
      }
      const inner = firstClip < item ? this.#clipOf(item, owner, window, outer) : outer;
      this.#addToClip(exposure.firstChild(item), firstClip, owner, window, inner, clip);
      if (inner !== outer) this.#spares.push(inner.inside, inner.touched);
    }
  }

  #addShapeToClip(item: number, owner: number, window: Window, outer: ClipBits, clip: ClipBits): void {
    const coverage = this.#load(item, owner);
    const { inside, edge } = coverage;
    for (let row = window.top - this.#top; row < window.bottom - this.#top; row++) {
      if (!coverage.read(row, window)) continue;
      for (let word = coverage.first, at = row * this.words + word; word < coverage.end; word++, at++) {
        clip.inside[at] |= inside[word] & outer.inside[at];
        clip.touched[at] |= (inside[word] | edge[word]) & outer.touched[at];
      }
    }
  }

  #load(item: number, owner: number): RowCoverage {
    const { exposure } = this.#paints;
    const coverage = this.#coverage;
    const one = this.#crossingsOf(item, 0);
    const other = this.#crossingsOf(item, 1);
    coverage.load(one, other, exposure.samplesOf(owner, 0), exposure.samplesOf(owner, 1));
    return coverage;
  }

  #crossingsOf(item: number, pass: number): Crossings {
    const { exposure } = this.#paints;
    const entry = exposure.entryOf(item, pass);
    return entry === ABSENT ? NO_CROSSINGS : this.shapes.of(exposure.lists[pass], entry);
  }

  #takeBitmap(): Int32Array {
    return this.#spares.pop() ?? new Int32Array(this.unsettled.length);
  }
}
