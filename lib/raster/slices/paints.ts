/** The paints of an exposure's items, studied when they are first needed. */

import { intersection } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { firstBits } from "../../support/bits.ts";
import { ERASE, NORMAL } from "../channels/blend.ts";
import type { Size } from "../channels/tiles.ts";
import type { Transfer } from "../channels/transfer.ts";
import * as L from "../list/display_list.ts";
import { ABSENT, type Exposure } from "../list/exposure.ts";
import type { PlacedSampler } from "../shading/sampler.ts";
import type { Samplers } from "../shading/samplers.ts";
import { TexelMixSampler } from "../shading/texel_mix_sampler.ts";
import { streakFor, type StreakOptions, texelMixFor } from "./exposed_images.ts";
import { ItemPaint } from "./item_paint.ts";
import { PaintHistory, type Slice } from "./slices.ts";

export interface PaintOptions extends Size, Omit<StreakOptions, "transfer"> {
  readonly transfer: Transfer;
  /** How many samples the whole frame has. */
  readonly frameSamples: number;
}

/** With this many samples, or on an image of this many pixels, nobody tells the samples from a continuous exposure. */
const MANY_SAMPLES = 64;
const LARGE_IMAGE = 1 << 16;

const UNKNOWN = 0;
const CONSTANT = 1;
const VARYING = 2;

export class Paints {
  /** Four numbers an item: the colour of those that are constant. */
  readonly colors: Float64Array;
  readonly #kinds: Uint8Array;
  readonly #studied = new Map<number, ItemPaint>();

  constructor(readonly exposure: Exposure, readonly samplers: readonly Samplers[], readonly options: PaintOptions) {
    this.colors = new Float64Array(4 * exposure.itemCount);
    this.#kinds = new Uint8Array(exposure.itemCount);
  }

  /** Whether the item has one flat colour in all samples. Most have, and then `colors` is all there is to know. */
  isConstant(item: number): boolean {
    if (this.#kinds[item] === UNKNOWN) this.#kinds[item] = this.#findColor(item) ? CONSTANT : VARYING;
    return this.#kinds[item] === CONSTANT;
  }

  isOpaque(item: number): boolean {
    return this.isConstant(item) ? this.colors[4 * item + 3] === 1 : this.of(item).opaque;
  }

  /** Whether nothing shows through the item where it covers. */
  hides(item: number): boolean {
    return this.exposure.fieldOf(item, L.BLEND) === NORMAL && this.isOpaque(item) && !this.#isMasked(item);
  }

  /** A mask is the front of its group, or one of two if the passes' could not be paired. */
  #isMasked(item: number): boolean {
    const { exposure } = this;
    let child = exposure.firstClip(item) - 1;
    for (let i = 0; i < 2 && child >= exposure.firstChild(item); i++, child = exposure.firstChild(child) - 1) {
      if (exposure.fieldOf(child, L.BLEND) === ERASE) return true;
    }
    return false;
  }

  of(item: number): ItemPaint {
    let paint = this.#studied.get(item);
    if (paint === undefined) this.#studied.set(item, paint = this.#study(item));
    return paint;
  }

  /** What the mask engine may read, once a pixel, in place of an item's paint. */
  steadyShadingOf(item: number): PlacedSampler | undefined {
    const paint = this.of(item);
    // Within a pixel, hard texels differ too much for some samples to pass for all.
    if (paint.steadyShading?.sampler instanceof TexelMixSampler) return undefined;
    // A streak knows nothing of the shape's outline, other than its box, nor of clips.
    return paint.isStreaked && !(this.#isBox(item) && !this.#isClipped(item)) ? undefined : paint.steadyShading;
  }

  /** Whether any few of an item's samples have about the colour of all, in the tiles where it has a depth of 0. */
  isUniform(item: number): boolean {
    const paint = this.of(item);
    return paint.uniform && (!paint.isStreaked || this.steadyShadingOf(item) !== undefined);
  }

  #findColor(item: number): boolean {
    const { exposure, colors } = this;
    for (let pass = 0; pass < exposure.lists.length; pass++) {
      const { entries, brushes, brushColors, dx } = exposure.lists[pass];
      const entry = exposure.entryOf(item, pass);
      if (entry === ABSENT || exposure.samplesOf(item, pass) !== firstBits(dx.length)) return false;
      const brush = entries[entry * L.ENTRY_SIZE + L.FIRST_BRUSH];
      if (entries[entry * L.ENTRY_SIZE + L.END_BRUSH] !== brush + 1) return false;
      if (brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER] !== L.NO_SHADER) return false;
      for (let channel = 0; channel < 4; channel++) {
        if (pass > 0 && colors[4 * item + channel] !== brushColors[4 * brush + channel]) return false;
        colors[4 * item + channel] = brushColors[4 * brush + channel];
      }
    }
    return true;
  }

  #study(item: number): ItemPaint {
    const { exposure, options } = this;
    const [left, top, right, bottom] = exposure.boxes.subarray(4 * item, 4 * item + 4);
    const box = intersection({ left, top, right, bottom }, {
      left: 0,
      top: 0,
      right: options.width,
      bottom: options.height,
    });
    const history = new PaintHistory(exposure, this.samplers, item, box);
    const area = (box.right - box.left) * (box.bottom - box.top);
    if (options.frameSamples < MANY_SAMPLES && area < LARGE_IMAGE) return new ItemPaint(history, undefined);
    return new ItemPaint(
      history,
      (slice: Slice) =>
        texelMixFor(history, slice, options) ?? streakFor(history, slice, this.#boundsOf(item), options),
    );
  }

  /** The box round the item's first outline, in its local space. */
  #boundsOf(item: number): Box {
    const { partBounds } = this.exposure.lists[this.exposure.passWith(item)];
    const part = this.exposure.fieldOf(item, L.FIRST_PART);
    const [left, top, right, bottom] = partBounds.subarray(4 * part, 4 * part + 4);
    return { left, top, right, bottom };
  }

  #isBox(item: number): boolean {
    const { exposure } = this;
    const { parts, polygons } = exposure.lists[exposure.passWith(item)];
    const part = exposure.fieldOf(item, L.FIRST_PART);
    const at = part * L.PART_SIZE;
    const coordinates = polygons[parts[at + L.END_POLYGON]] - polygons[parts[at + L.FIRST_POLYGON]];
    return exposure.fieldOf(item, L.END_PART) === part + 1 && coordinates === 2 * 5;
  }

  #isClipped(item: number): boolean {
    const { exposure } = this;
    for (let group = item + 1; group < exposure.itemCount; group++) {
      if (exposure.firstChild(group) <= item && exposure.firstClip(group) < group) return true;
    }
    return false;
  }
}
