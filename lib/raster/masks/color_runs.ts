import { popcount } from "../../support/bits.ts";
import * as L from "../list/display_list.ts";
import { areAlike } from "../shading/similarity.ts";

/** Colours this close, in any channel, are painted as their mean: a fade then costs one or two colours, not 32. */
const NEAR = 2 / 255;

/** An entry's inks, with neighbours in time merged where they are nearly equal. */
export class Tints {
  readonly masks: Int32Array = new Int32Array(32);
  /** Premultiplied RGBA, four numbers a tint. */
  readonly colors: Float64Array = new Float64Array(4 * 32);
  /** Tint i stands for the inks from `firstInks[i]` up to the next. */
  readonly firstInks: Int32Array = new Int32Array(33);
  count = 0;
  /** Bit i is set if tint i has a shader. */
  shaded = 0;
  /** All the tints' samples, and their mean colour. */
  samples = 0;
  readonly mean: Float64Array = new Float64Array(4);
  /** Whether the mean will do for a pixel that shows all the samples, in which the errors cancel. */
  steady = true;

  /** With `oneShader`, one shader will stand for all of the entry's, so only colours keep inks apart. */
  load(list: L.DisplayList, entry: number, oneShader = false): this {
    const { entries, inks, inkColors } = list,
      { masks, colors } = this,
      end = entries[entry * L.ENTRY_SIZE + L.END_INK];
    this.count = this.shaded = 0;
    for (let ink = entries[entry * L.ENTRY_SIZE + L.FIRST_INK], leader = -1; ink < end; ink++) {
      const samples = inks[ink * L.INK_SIZE + L.INK_SAMPLES];
      if (samples === 0) continue;
      const joins = leader >= 0 && areNear(inkColors, 4 * leader, 4 * ink, NEAR);
      if (!joins || !(oneShader || shadeAlike(list, leader, ink))) {
        this.firstInks[this.count] = leader = ink;
        masks[this.count] = samples;
        for (let channel = 0; channel < 4; channel++) colors[4 * this.count + channel] = inkColors[4 * ink + channel];
        if (inks[ink * L.INK_SIZE + L.INK_SHADER] !== L.NO_SHADER) this.shaded |= 1 << this.count;
        this.count++;
        continue;
      }
      const at = 4 * (this.count - 1), share = popcount(samples) / popcount(masks[this.count - 1] |= samples);
      for (let channel = 0; channel < 4; channel++) {
        colors[at + channel] += share * (inkColors[4 * ink + channel] - colors[at + channel]);
      }
    }
    this.firstInks[this.count] = end;
    this.#summarise();
    return this;
  }

  #summarise(): void {
    const { masks, colors, mean } = this;
    this.samples = 0;
    this.steady = true;
    for (let tint = 0; tint < this.count; tint++) {
      const share = popcount(masks[tint]) / popcount(this.samples |= masks[tint]);
      for (let i = 0; i < 4; i++) mean[i] = share * colors[4 * tint + i] + (1 - share) * mean[i];
      this.steady &&= areNear(colors, 0, 4 * tint, 1.5 * NEAR);
    }
  }
}

function shadeAlike({ inks, shaders }: L.DisplayList, a: number, b: number): boolean {
  const one = inks[a * L.INK_SIZE + L.INK_SHADER], other = inks[b * L.INK_SIZE + L.INK_SHADER];
  return one === other ||
    (one !== L.NO_SHADER && other !== L.NO_SHADER && areAlike(shaders[one], shaders[other], NEAR));
}

function areNear(colors: Float64Array, a: number, b: number, tolerance: number): boolean {
  for (let channel = 0; channel < 4; channel++) {
    if (Math.abs(colors[a + channel] - colors[b + channel]) > tolerance) return false;
  }
  return true;
}
