import { popcount } from "../../support/bits.ts";
import type { ColorFilter } from "../channels/color_filter.ts";
import * as L from "../list/display_list.ts";
import { areAlike } from "../shading/similarity.ts";

/** Colours this close, in any channel, are painted as their mean: a fade then costs one or two colours, not 32. */
const NEAR = 2 / 255;

/** An entry's brushes, with neighbours in time merged where they are nearly equal. */
export class ColorRuns {
  readonly masks: Int32Array = new Int32Array(32);
  /** Premultiplied RGBA, four numbers a run. */
  readonly colors: Float64Array = new Float64Array(4 * 32);
  /** Run i stands for the brushes from `firstInks[i]` up to the next. */
  readonly firstBrushes: Int32Array = new Int32Array(33);
  count = 0;
  /** Bit i is set if run i has a shader. */
  shaded = 0;
  /** All the runs' samples, and their mean colour. */
  samples = 0;
  readonly mean: Float64Array = new Float64Array(4);
  /** Whether the mean will do for a pixel that shows all the samples, in which the errors cancel. */
  steady = true;
  #list!: L.DisplayList;

  /** With `oneShader`, one shader will stand for all of the entry's, so only colours keep brushes apart. */
  load(list: L.DisplayList, entry: number, oneShader = false): this {
    const { entries, brushes, brushColors } = list;
    const { masks, colors } = this;
    const end = entries[entry * L.ENTRY_SIZE + L.END_BRUSH];
    this.count = this.shaded = 0;
    this.#list = list;
    for (let brush = entries[entry * L.ENTRY_SIZE + L.FIRST_BRUSH], leader = -1; brush < end; brush++) {
      const samples = brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES];
      if (samples === 0) continue;
      const joins = leader >= 0 && areNear(brushColors, 4 * leader, 4 * brush, NEAR);
      if (!joins || !(oneShader || shadeAlike(list, leader, brush))) {
        this.firstBrushes[this.count] = leader = brush;
        masks[this.count] = samples;
        for (let channel = 0; channel < 4; channel++) {
          colors[4 * this.count + channel] = brushColors[4 * brush + channel];
        }
        if (brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER] !== L.NO_SHADER) this.shaded |= 1 << this.count;
        this.count++;
        continue;
      }
      const at = 4 * (this.count - 1);
      const share = popcount(samples) / popcount(masks[this.count - 1] |= samples);
      for (let channel = 0; channel < 4; channel++) {
        colors[at + channel] += share * (brushColors[4 * brush + channel] - colors[at + channel]);
      }
    }
    this.firstBrushes[this.count] = end;
    this.#summarise();
    return this;
  }

  /** For a shaded run of a group. */
  filterOf(run: number): ColorFilter {
    return L.filterOf(this.#list, this.firstBrushes[run] + this.firstBrushes[run + 1] >> 1) ??
      L.filterOf(this.#list, this.firstBrushes[run])!;
  }

  #summarise(): void {
    const { masks, colors, mean } = this;
    this.samples = 0;
    this.steady = true;
    for (let run = 0; run < this.count; run++) {
      const share = popcount(masks[run]) / popcount(this.samples |= masks[run]);
      for (let i = 0; i < 4; i++) mean[i] = share * colors[4 * run + i] + (1 - share) * mean[i];
      this.steady &&= areNear(colors, 0, 4 * run, 1.5 * NEAR);
    }
  }
}

function shadeAlike({ brushes, shaders }: L.DisplayList, a: number, b: number): boolean {
  const one = brushes[a * L.BRUSH_SIZE + L.BRUSH_SHADER];
  const other = brushes[b * L.BRUSH_SIZE + L.BRUSH_SHADER];
  return one === other ||
    (one !== L.NO_SHADER && other !== L.NO_SHADER && areAlike(shaders[one], shaders[other], NEAR));
}

function areNear(colors: Float64Array, a: number, b: number, tolerance: number): boolean {
  for (let channel = 0; channel < 4; channel++) {
    if (Math.abs(colors[a + channel] - colors[b + channel]) > tolerance) return false;
  }
  return true;
}
