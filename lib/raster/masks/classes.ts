import { blendOnto, NORMAL } from "../channels/blend.ts";

/** One pixel's 32 samples, divided into classes that have the same colour. */
export class Classes {
  readonly masks: Int32Array = new Int32Array(32);
  /** Premultiplied RGBA, four numbers a class. */
  readonly colors: Float64Array = new Float64Array(4 * 32);
  count = 0;

  /** Makes all samples one class, of the colour `rgba`. */
  reset(rgba: Float64Array): void {
    const colors = this.colors;
    this.count = 1;
    this.masks[0] = -1;
    colors[0] = rgba[0];
    colors[1] = rgba[1];
    colors[2] = rgba[2];
    colors[3] = rgba[3];
  }

  /** Composites the colour at `source[from]` onto `samples`, splitting any class that they cover in part. */
  paint(samples: number, mode: number, source: Float32Array, from: number): void {
    const { masks, colors } = this;
    const before = this.count;
    const r = source[from];
    const g = source[from + 1];
    const b = source[from + 2];
    const a = source[from + 3];
    let count = before;
    for (let i = 0; i < before; i++) {
      const mask = masks[i];
      const covered = mask & samples;
      const at = i << 2;
      if (covered === 0) continue;
      let to = at;
      if (covered !== mask) {
        masks[i] = mask ^ covered;
        masks[count] = covered;
        to = count++ << 2;
      }
      if (mode === NORMAL) {
        colors[to] = r + (1 - a) * colors[at];
        colors[to + 1] = g + (1 - a) * colors[at + 1];
        colors[to + 2] = b + (1 - a) * colors[at + 2];
        colors[to + 3] = a + (1 - a) * colors[at + 3];
      } else {
        for (let channel = 0; channel < 4; channel++) colors[to + channel] = colors[at + channel];
        blendOnto(colors, to, mode, r, g, b, a);
      }
    }
    this.count = count;
  }
}
