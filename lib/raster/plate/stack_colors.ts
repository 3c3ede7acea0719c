/** What the stacks of a band look like: one flat colour each, or painters. Each is worked out when first needed. */

import { GrowableFloats, GrowableInts } from "../../support/growable.ts";
import { NORMAL } from "../channels/blend.ts";
import type { ChannelFormat } from "../channels/channels.ts";
import * as L from "../list/display_list.ts";
import { type Marker, NO_GROUP } from "../mark/marker.ts";
import { EMPTY } from "../mark/stacks.ts";
import type { Paints } from "../slices/paints.ts";
import { ShadedRuns } from "./shaded_runs.ts";
import { StackPainters } from "./stack_painters.ts";

// Fields of a flat stack: what all its samples add to a pixel's four sums, what one adds, and the pixel that they make.
export const ALL_SAMPLES = 0;
export const ONE_SAMPLE = 4;
export const PIXEL = 8;
export const FLAT_SIZE = 10;
const KNOWN = 9;

export class StackColors {
  /** Valid for a stack once `runsOf` has found it flat. */
  readonly flats: GrowableInts = new GrowableInts();
  paints!: Paints;
  channels!: ChannelFormat;
  /** Four numbers a stack: the colour of one that is only constant colours over one another, or else NaN. */
  readonly #colors = new GrowableFloats();
  readonly #painters: (StackPainters | undefined)[] = [];
  readonly #runs: (ShadedRuns | undefined)[] = [];
  readonly #rgba = new Float64Array(4);
  #dither = false;

  constructor(readonly marker: Marker) {}

  /** Takes up the band that the marker has just marked. */
  begin(paints: Paints, channels: ChannelFormat, dither: boolean): void {
    this.paints = paints;
    this.channels = channels;
    this.#dither = dither;
    this.#painters.length =
      this.#runs.length =
      this.flats.length =
      this.#colors.length =
        0;
    this.#takeNewStacks();
  }

  /** Nothing for a stack of constant colours. One that has painters but is not shaded is flat too. */
  paintersOf(stack: number): StackPainters | undefined {
    if (this.flats.data[stack * FLAT_SIZE + KNOWN] === 0) this.#study(stack);
    return this.#painters[stack];
  }

  /** Nothing for a flat stack. */
  runsOf(stack: number): ShadedRuns | undefined {
    if (this.flats.data[stack * FLAT_SIZE + KNOWN] === 0) this.#study(stack);
    return this.#runs[stack];
  }

  /** The stack with one more shape in its proper place, and without what that hides. */
  with(stack: number, shape: number): number {
    const { stacks, groups } = this.marker;
    const { exposure } = this.paints;
    const group = groups[shape];
    const behind: number[] = [];
    const hiddenFrom = !this.paints.hides(shape) ? shape : group === NO_GROUP ? 0 : exposure.firstChild(group);
    let front = stack;
    for (; front !== EMPTY && stacks.hindmostOf(front) < shape; front = stacks.frontOf(front)) {
      if (stacks.hindmostOf(front) < hiddenFrom) behind.push(stacks.hindmostOf(front));
    }
    const joined = behind.reduceRight((front, item) => stacks.behind(front, item), stacks.behind(front, shape));
    this.#takeNewStacks();
    return joined;
  }

  /** Most stacks are constant colours, and each of those costs one step from the stack that is its front. */
  #takeNewStacks(): void {
    const { stacks, groups } = this.marker;
    const { paints, flats } = this;
    const first = this.#painters.length;
    flats.claim(FLAT_SIZE * (stacks.count - first));
    this.#colors.claim(4 * (stacks.count - first));
    const colors = this.#colors.data.fill(0, 0, 4);
    for (let stack = first; stack < stacks.count; stack++) {
      this.#painters.push(undefined);
      this.#runs.push(undefined);
      flats.data[stack * FLAT_SIZE + KNOWN] = 0;
      if (stack === EMPTY) continue;
      const item = stacks.hindmostOf(stack);
      const front = stacks.frontOf(stack) << 2;
      const rest = 1 - colors[front | 3];
      const isPlain = groups[item] === NO_GROUP && paints.isConstant(item) &&
        paints.exposure.fieldOf(item, L.BLEND) === NORMAL;
      for (let i = 0; i < 4; i++) {
        colors[stack << 2 | i] = isPlain ? colors[front | i] + rest * paints.colors[4 * item + i] : NaN;
      }
    }
  }

  #study(stack: number): void {
    const { channels, paints } = this;
    const { sampleCount } = paints.exposure;
    const fields = this.flats.data;
    const at = stack * FLAT_SIZE;
    const colors = this.#colors.data;
    const rest = 1 - colors[stack << 2 | 3];
    fields.fill(0, at, at + FLAT_SIZE)[at + KNOWN] = 1;
    if (Number.isNaN(rest)) {
      const { stacks, groups } = this.marker;
      const shapes: number[] = [];
      for (let front = stack; front !== EMPTY; front = stacks.frontOf(front)) shapes.push(stacks.hindmostOf(front));
      const painters = this.#painters[stack] = new StackPainters(paints, groups, shapes, channels, this.#dither);
      if (painters.shaded) {
        this.#runs[stack] = new ShadedRuns(painters, this.marker.width);
        return;
      }
      painters.addTo(fields, at + ALL_SAMPLES);
    } else {
      for (let i = 0; i < 4; i++) this.#rgba[i] = colors[stack << 2 | i] + rest * channels.background[i];
      channels.add(fields, at + ALL_SAMPLES, sampleCount, this.#rgba, 0);
    }
    for (let i = 0; i < 4; i++) fields[at + ONE_SAMPLE + i] = Math.round(fields[at + ALL_SAMPLES + i] / sampleCount);
    fields[at + PIXEL] = channels.pixelOf(fields, at + ALL_SAMPLES, sampleCount);
  }
}
