/** Typed arrays that grow at the end. There are two classes so that each stays monomorphic. */

export class GrowableInts {
  data = new Int32Array(256);
  length = 0;

  /** Makes room for `count` more items and returns the index of the first. `data` may be replaced. */
  claim(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.data.length) this.data = moved(this.data, new Int32Array(2 * this.length));
    return start;
  }

  used(): Int32Array<ArrayBuffer> {
    return this.data.subarray(0, this.length);
  }
}

export class GrowableFloats {
  data = new Float64Array(256);
  length = 0;

  /** Makes room for `count` more items and returns the index of the first. `data` may be replaced. */
  claim(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.data.length) this.data = moved(this.data, new Float64Array(2 * this.length));
    return start;
  }

  used(): Float64Array<ArrayBuffer> {
    return this.data.subarray(0, this.length);
  }
}

export function moved<T extends Int32Array | Float64Array>(from: T, to: T): T {
  to.set(from);
  return to;
}
