/** What is done to each colour of an isolated group. What is clear stays clear. */

export interface ColorFilter {
  readonly kind: "filter";
  /** Twelve numbers a step: for red, green and blue, the weights of straight red, green and blue, and a constant. */
  readonly steps: readonly number[];
  /** Whether its luminance then becomes its alpha, as in a mask. */
  readonly toLuminance: boolean;
}

export const STEP_SIZE = 12;

/** Filters `size` numbers of premultiplied RGBA in place. Colours are clamped after each step. */
export function filterRow({ steps, toLuminance }: ColorFilter, rgba: Float64Array, start: number, size: number): void {
  for (let step = 0; step < steps.length; step += STEP_SIZE) applyStep(steps, step, rgba, start, start + size);
  for (let at = start; toLuminance && at < start + size; at += 4) {
    rgba[at] =
      rgba[at + 1] =
      rgba[at + 2] =
      rgba[at + 3] =
        Math.min(1, 0.2125 * rgba[at] + 0.7154 * rgba[at + 1] + 0.0721 * rgba[at + 2]);
  }
}

/** A step is linear, so it needs no division by alpha. */
function applyStep(steps: readonly number[], step: number, rgba: Float64Array, start: number, end: number): void {
  const rr = steps[step];
  const rg = steps[step + 1];
  const rb = steps[step + 2];
  const ra = steps[step + 3];
  const gr = steps[step + 4];
  const gg = steps[step + 5];
  const gb = steps[step + 6];
  const ga = steps[step + 7];
  const br = steps[step + 8];
  const bg = steps[step + 9];
  const bb = steps[step + 10];
  const ba = steps[step + 11];
  for (let at = start; at < end; at += 4) {
    const r = rgba[at];
    const g = rgba[at + 1];
    const b = rgba[at + 2];
    const a = rgba[at + 3];
    const red = rr * r + rg * g + rb * b + ra * a;
    const green = gr * r + gg * g + gb * b + ga * a;
    const blue = br * r + bg * g + bb * b + ba * a;
    rgba[at] = red < 0 ? 0 : red > a ? a : red;
    rgba[at + 1] = green < 0 ? 0 : green > a ? a : green;
    rgba[at + 2] = blue < 0 ? 0 : blue > a ? a : blue;
  }
}

/** Whether the two give any colour within `tolerance`, but for what a later step amplifies. */
export function filtersAreAlike(one: ColorFilter, other: ColorFilter, tolerance: number): boolean {
  if (one.toLuminance !== other.toLuminance || one.steps.length !== other.steps.length) return false;
  const change = (row: number): number =>
    [0, 1, 2, 3].reduce((sum, i) => sum + Math.abs(one.steps[row + i] - other.steps[row + i]), 0);
  let total = 0;
  for (let step = 0; step < one.steps.length; step += STEP_SIZE) {
    total += Math.max(change(step), change(step + 4), change(step + 8));
  }
  return total <= tolerance;
}
