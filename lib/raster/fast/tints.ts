import { popcount } from "../../support/bits.ts";
import * as L from "../display_list.ts";

/** Colours this close, in any channel, are painted as their mean: a fade then costs one or two colours, not 32. */
const NEAR = 2 / 255;

/** An entry's inks, with neighbours in time merged where they are nearly equal. */
export class Tints {
  readonly masks: Int32Array = new Int32Array(32);
  /** Premultiplied RGBA, four numbers a tint. */
  readonly colors: Float64Array = new Float64Array(4 * 32);
  count = 0;

  load({ entries, inks, inkColors }: L.DisplayList, entry: number): this {
    const { masks, colors } = this, end = entries[entry * L.ENTRY_SIZE + L.END_INK];
    this.count = 0;
    for (let ink = entries[entry * L.ENTRY_SIZE + L.FIRST_INK], leader = -1; ink < end; ink++) {
      const samples = inks[ink * L.INK_SIZE + L.INK_SAMPLES];
      if (leader < 0 || !areNear(inkColors, 4 * leader, 4 * ink)) {
        leader = ink;
        masks[this.count] = samples;
        for (let channel = 0; channel < 4; channel++) colors[4 * this.count + channel] = inkColors[4 * ink + channel];
        this.count++;
        continue;
      }
      const at = 4 * (this.count - 1), share = popcount(samples) / popcount(masks[this.count - 1] |= samples);
      for (let channel = 0; channel < 4; channel++) {
        colors[at + channel] += share * (inkColors[4 * ink + channel] - colors[at + channel]);
      }
    }
    return this;
  }
}

function areNear(colors: Float64Array, a: number, b: number): boolean {
  for (let channel = 0; channel < 4; channel++) {
    if (Math.abs(colors[a + channel] - colors[b + channel]) > NEAR) return false;
  }
  return true;
}
