import { blendOnto, NORMAL } from "../blend.ts";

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
    colors[0] = rgba[0], colors[1] = rgba[1], colors[2] = rgba[2], colors[3] = rgba[3];
  }

  /** Composites the colour at `source[from]` onto `samples`, splitting any class that they cover in part. */
  paint(samples: number, mode: number, source: Float64Array, from: number): void {
    const { masks, colors } = this, before = this.count;
    const r = source[from], g = source[from + 1], b = source[from + 2], a = source[from + 3];
    for (let i = 0; i < before; i++) {
      const covered = masks[i] & samples;
      if (covered === 0) continue;
      const at = 4 * i;
      let to = at;
      if (covered !== masks[i]) {
        masks[i] ^= covered;
        masks[this.count] = covered;
        to = 4 * this.count++;
      }
      const keep = mode === NORMAL ? 1 - a : 1, add = mode === NORMAL ? 1 : 0;
      colors[to] = add * r + keep * colors[at];
      colors[to + 1] = add * g + keep * colors[at + 1];
      colors[to + 2] = add * b + keep * colors[at + 2];
      colors[to + 3] = add * a + keep * colors[at + 3];
      if (mode !== NORMAL) blendOnto(colors, to, mode, r, g, b, a);
    }
  }
}
