/**
 * Paint that cannot go into the channels yet, because what lies behind it is still unknown.
 *
 * Each pixel has a list of fragments: a sample mask, a colour and a blend mode. Shapes arrive front to back and are
 * put at the head, so a list reads back to front, the order in which any blend mode can be composited. A fragment
 * with the same mask as the head merges into it, if its mode allows, so the inside of a stack of translucent shapes costs one fragment.
 */

import { clearColor } from "../../color/color.ts";
import { popcount } from "../../support/bits.ts";
import { moved } from "../../support/growable.ts";
import { blend, ERASE, isAssociative, NORMAL, SCREEN } from "../channels/blend.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import { Classes } from "./classes.ts";

// Fields of a fragment, which is named by the index of its first field. Two fragments fill a cache line.
const MASK = 0;
const NEXT = 1;
/** The depth of isolated groups that it was drawn in × 32, plus its blend mode. */
const TAG = 2;
/** How many fragments in a row, from this one on, have its tag. */
const RUN = 3;
/** Premultiplied RGBA, read through `#colors`. */
const COLOR = 4;
const SIZE = 8;

/** A run this long is composited down to at most 32 classes, which bounds memory however many shapes there are. */
const MAX_RUN = 64;

const CLEAR = new Float64Array(4);

export function tagOf(depth: number, mode: number): number {
  return depth << 5 | mode;
}

/** The tag of plain paint outside any isolated group. */
export const PLAIN: number = tagOf(0, NORMAL);

/** Plain paint that many pixels have as their front fragment. No paint has this tag, so it is never changed or freed. */
const SHARED = tagOf(-1, NORMAL);
const MAX_SHARING = 1 << 23;

export class Fragments {
  /** The backmost fragment of each pixel, or 0. */
  readonly heads: Int32Array;
  /** All the samples of the pass. */
  samples = -1;
  #fields = new Int32Array(1 << 12);
  #colors = new Float32Array(this.#fields.buffer);
  #end = SIZE;
  #free = 0;
  readonly #classes = new Classes();
  readonly #runClasses = new Classes();
  readonly #values = new Int32Array(4);

  constructor(pixels: number) {
    this.heads = new Int32Array(pixels);
  }

  get empty(): boolean {
    return this.#end === SIZE;
  }

  /** Call when every pixel has been finished. */
  forget(): void {
    this.#end = SIZE;
    this.#free = 0;
  }

  /** Puts a premultiplied colour behind what the pixel already has. */
  add(pixel: number, samples: number, tag: number, rgba: Float64Array): void {
    const merges = isAssociative(tag & 31);
    const at = (merges ? this.#findOrPush(pixel, samples, tag) : this.#push(pixel, samples, tag)) + COLOR;
    const colors = this.#colors;
    const front = colors[at + 3];
    if ((tag & 31) === NORMAL || !merges) {
      colors[at] += (1 - front) * rgba[0];
      colors[at + 1] += (1 - front) * rgba[1];
      colors[at + 2] += (1 - front) * rgba[2];
      colors[at + 3] = front + (1 - front) * rgba[3];
    } else this.#blendBehind(at, tag & 31, rgba);
  }

  #blendBehind(at: number, mode: number, rgba: Float64Array): void {
    const colors = this.#colors;
    const front = colors[at + 3];
    for (let i = 0; i < 4; i++) colors[at + i] = blend(mode, colors[at + i], front, rgba[i], rgba[3]);
  }

  /**
   * Sweeps the flips of the pixels [start, end), adding one colour, in the normal mode, to the open samples that they
   * cover. It is `add` unrolled, because translucent shapes spend their time here. Pixels that had the same shared
   * fragment `before` all get the one `after`, which is worked out once.
   */
  addAlong(flips: Int32Array, open: Int32Array, start: number, end: number, tag: number, color: Float64Array): void {
    this.#reserve(end - start);
    const heads = this.heads;
    const r = color[0];
    const g = color[1];
    const b = color[2];
    const a = color[3];
    const hides = a === 1;
    const fields = this.#fields;
    const colors = this.#colors;
    const shares = tag === PLAIN && this.#end < MAX_SHARING;
    const all = this.samples;
    for (let pixel = start | 0, covered = 0, before = -1, after = 0, mask = 0; pixel < end; pixel = pixel + 1 | 0) {
      const flip = flips[pixel];
      if (flip !== 0) {
        covered ^= flip;
        flips[pixel] = 0;
      }
      const seen = covered & open[pixel];
      if (seen === 0) continue;
      if (hides) open[pixel] ^= seen;
      let head = heads[pixel];
      if (head === before && seen === mask) {
        heads[pixel] = after;
        continue;
      }
      if (shares && (head === 0 ? seen === all : fields[head | TAG] === SHARED && fields[head | MASK] === seen)) {
        before = head;
        mask = seen;
        heads[pixel] = 0;
        head = after = this.#push(pixel, seen, SHARED);
        for (let i = COLOR; i < SIZE; i++) fields[after | i] = fields[before | i];
      } else if (fields[head | MASK] !== seen || fields[head | TAG] !== tag) head = this.#findOrPush(pixel, seen, tag);
      const front = colors[head | COLOR + 3];
      const through = 1 - front;
      colors[head | COLOR] += through * r;
      colors[head | COLOR + 1] += through * g;
      colors[head | COLOR + 2] += through * b;
      colors[head | COLOR + 3] = front + through * a;
    }
  }

  /** The same for paint that varies: pixel `start + i` gets colour i for the samples `masks[i]`. */
  addEach(open: Int32Array, start: number, count: number, tag: number, masks: Int32Array, paint: Float64Array): void {
    this.#reserve(count);
    const colors = this.#colors;
    for (let i = 0; i < count; i++) {
      const seen = masks[i];
      const pixel = start + i | 0;
      const from = i << 2;
      const alpha = paint[from | 3];
      if (seen === 0) continue;
      if (alpha === 1) open[pixel] &= ~seen;
      const head = this.#findOrPush(pixel, seen, tag);
      const front = colors[head | COLOR + 3];
      const through = 1 - front;
      colors[head | COLOR] += through * paint[from];
      colors[head | COLOR + 1] += through * paint[from | 1];
      colors[head | COLOR + 2] += through * paint[from | 2];
      colors[head | COLOR + 3] = front + through * alpha;
    }
  }

  /** With room for a new fragment in each pixel, the arrays stay the same through a loop, and V8 checks them once. */
  #reserve(pixels: number): void {
    while (this.#end + SIZE * pixels > this.#fields.length) this.#grow();
  }

  /**
   * Ends, in the normal mode, the group at `depth` for the pixels [start, end) in which it has just one fragment, and
   * that for all `samples`. This is most of any group, and needs no classes: the fragment is faded where it lies.
   * The group's other pixels are put in `others`, and their number is returned.
   */
  fadeAlong(
    open: Int32Array,
    start: number,
    end: number,
    depth: number,
    samples: number,
    opacity: number,
    others: Int32Array,
  ): number {
    const heads = this.heads;
    const fields = this.#fields;
    const colors = this.#colors;
    const tag = tagOf(depth - 1, NORMAL);
    let count = 0;
    for (let pixel = start; pixel < end; pixel++) {
      const head = heads[pixel];
      if (fields[head + TAG] >> 5 !== depth) continue;
      const next = fields[head + NEXT];
      const mask = fields[head + MASK];
      // Over nothing, any mode gives the source, except the one that erases.
      const erases = (fields[head + TAG] & 31) === ERASE;
      if (
        erases || (mask & samples) !== samples || fields[next + TAG] >> 5 === depth || fields[next + RUN] >= MAX_RUN
      ) {
        others[count++] = pixel;
        continue;
      }
      open[pixel] |= mask;
      const merges = fields[next + MASK] === mask && fields[next + TAG] === tag;
      const from = head + COLOR;
      if (merges) {
        const to = next + COLOR;
        const share = opacity * (1 - colors[to + 3]);
        colors[to] += share * colors[from];
        colors[to + 1] += share * colors[from + 1];
        colors[to + 2] += share * colors[from + 2];
        colors[to + 3] += share * colors[from + 3];
        heads[pixel] = next;
        fields[head + NEXT] = this.#free;
        this.#free = head;
      } else {
        colors[from] *= opacity;
        colors[from + 1] *= opacity;
        colors[from + 2] *= opacity;
        colors[from + 3] *= opacity;
        fields[head + TAG] = tag;
        fields[head + RUN] = fields[next + TAG] === tag ? fields[next + RUN] + 1 : 1;
      }
    }
    return count;
  }

  /** Whether the pixel has paint from inside the group at `depth`. */
  isInGroup(pixel: number, depth: number): boolean {
    return this.#fields[this.heads[pixel] + TAG] >> 5 === depth;
  }

  /**
   * Takes off the pixel's fragments from inside a group at `depth`, and composites them on their own.
   * Returns the samples that they cover; `classes` has the result.
   */
  takeGroup(pixel: number, depth: number): number {
    return this.#take(pixel, ~31, tagOf(depth, 0), this.#classes);
  }

  get classes(): Classes {
    return this.#classes;
  }

  /** Composites the fragments of the pixels [start, end) over the background, and adds them to the sums from `at` on. */
  finishAlong(
    open: Int32Array,
    start: number,
    end: number,
    channels: ChannelFormat,
    sums: Int32Array,
    at: number,
  ): void {
    const heads = this.heads;
    const fields = this.#fields;
    const own = this.#colors;
    const values = this.#values;
    const rgba = this.#classes.colors;
    const red = channels.background[0];
    const green = channels.background[1];
    const blue = channels.background[2];
    const alpha = channels.background[3];
    for (let pixel = start, latest = 0; pixel < end; pixel++, at = at + 4 | 0) {
      const head = heads[pixel];
      if (head === 0) continue;
      heads[pixel] = 0;
      if (fields[head + NEXT] !== 0 || fields[head + TAG] > PLAIN) {
        this.#finishLayers(head, open[pixel], channels, sums, at);
        continue;
      }
      // Inside flat shapes, most pixels have the same one fragment as their neighbour.
      const differs = head === latest
        ? 0
        : fields[head + MASK] ^ fields[latest + MASK] | fields[head + COLOR] ^ fields[latest + COLOR] |
          fields[head + COLOR + 1] ^ fields[latest + COLOR + 1] |
          fields[head + COLOR + 2] ^ fields[latest + COLOR + 2] |
          fields[head + COLOR + 3] ^ fields[latest + COLOR + 3];
      if (differs !== 0) {
        const through = 1 - own[head + COLOR + 3];
        rgba[0] = own[head + COLOR] + through * red;
        rgba[1] = own[head + COLOR + 1] + through * green;
        rgba[2] = own[head + COLOR + 2] + through * blue;
        rgba[3] = own[head + COLOR + 3] + through * alpha;
        clearColor(values);
        channels.add(values, 0, popcount(fields[head + MASK]), rgba, 0);
        latest = head;
      }
      sums[at] += values[0];
      sums[at | 1] += values[1];
      sums[at | 2] += values[2];
      sums[at | 3] += values[3];
    }
  }

  #finishLayers(head: number, open: number, channels: ChannelFormat, sums: Int32Array, at: number): void {
    const fields = this.#fields;
    const classes = this.#classes;
    const { masks, colors } = classes;
    let pending = open;
    classes.reset(channels.background);
    for (let fragment = head; fragment !== 0; fragment = fields[fragment + NEXT]) {
      pending |= fields[fragment + MASK];
      classes.paint(fields[fragment + MASK], fields[fragment + TAG] & 31, this.#colors, fragment + COLOR);
    }
    if (channels.background[3] === 1) return channels.addOpaque(sums, at, pending, masks, colors, classes.count);
    for (let i = 0; i < classes.count; i++) {
      const count = popcount(masks[i] & pending);
      if (count > 0) channels.add(sums, at, count, colors, 4 * i);
    }
  }

  /** A fragment that new paint for `samples` may merge into: one with only other samples behind it, or a clear one. */
  #findOrPush(pixel: number, samples: number, tag: number): number {
    const fields = this.#fields;
    const head = this.heads[pixel];
    for (let fragment = head; fragment !== 0 && fields[fragment + TAG] === tag; fragment = fields[fragment + NEXT]) {
      if (fields[fragment + MASK] === samples) return fragment;
      if ((fields[fragment + MASK] & samples) !== 0) break;
    }
    if (fields[head + RUN] >= MAX_RUN) this.#shortenRun(pixel);
    return this.#push(pixel, samples, tag);
  }

  #push(pixel: number, samples: number, tag: number): number {
    let fragment = this.#free;
    if (fragment !== 0) this.#free = this.#fields[fragment + NEXT];
    else {
      fragment = this.#end;
      if ((this.#end += SIZE) > this.#fields.length) this.#grow();
    }
    const fields = this.#fields;
    const next = this.heads[pixel];
    fields[fragment + MASK] = samples;
    fields[fragment + NEXT] = next;
    fields[fragment + TAG] = tag;
    fields[fragment + RUN] = fields[next + TAG] === tag && (tag & 31) <= SCREEN ? fields[next + RUN] + 1 : 1;
    fields[fragment + COLOR] = fields[fragment + COLOR + 1] = fields[fragment + COLOR + 2] = 0;
    fields[fragment + COLOR + 3] = 0;
    return this.heads[pixel] = fragment;
  }

  #grow(): void {
    this.#fields = moved(this.#fields, new Int32Array(2 * this.#fields.length));
    this.#colors = new Float32Array(this.#fields.buffer);
  }

  #shortenRun(pixel: number): void {
    const tag = this.#fields[this.heads[pixel] + TAG];
    const classes = this.#runClasses;
    const covered = this.#take(pixel, -1, tag, classes);
    for (let i = 0; i < classes.count; i++) {
      if ((classes.masks[i] & covered) === 0) continue;
      const fragment = this.#push(pixel, classes.masks[i], tag);
      for (let channel = 0; channel < 4; channel++) {
        this.#colors[fragment + COLOR + channel] = classes.colors[4 * i + channel];
      }
    }
  }

  /** Composites into `classes`, and frees, the fragments at the head whose tag under `tagBits` is `tag`. */
  #take(pixel: number, tagBits: number, tag: number, classes: Classes): number {
    const fields = this.#fields;
    let fragment = this.heads[pixel];
    let covered = 0;
    classes.reset(CLEAR);
    while (fragment !== 0 && (fields[fragment + TAG] & tagBits) === tag) {
      covered |= fields[fragment + MASK];
      classes.paint(fields[fragment + MASK], fields[fragment + TAG] & 31, this.#colors, fragment + COLOR);
      const next = fields[fragment + NEXT];
      fields[fragment + NEXT] = this.#free;
      this.#free = fragment;
      fragment = next;
    }
    this.heads[pixel] = fragment;
    return covered;
  }
}
