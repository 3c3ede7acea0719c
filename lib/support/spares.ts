/** Buffers on shared memory, reused from frame to frame: the garbage collector is slow to free them. */
export class Spares {
  readonly #free: Int32Array[] = [];

  take(length: number): Int32Array {
    const index = this.#free.findLastIndex((buffer) => buffer.length === length);
    return index >= 0 ? this.#free.splice(index, 1)[0] : new Int32Array(new SharedArrayBuffer(4 * length));
  }

  giveBack(...buffers: Int32Array[]): void {
    this.#free.push(...buffers);
  }
}
