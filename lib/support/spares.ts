/** Buffers that are reused from frame to frame: the garbage collector is slow to free them. */
export class Spares {
  readonly #free: Int32Array[] = [];

  /** Shared memory is slower to fill and copy, so it is only for other threads. */
  constructor(readonly shared: boolean = true) {}

  take(length: number): Int32Array {
    const index = this.#free.findLastIndex((buffer) => buffer.length === length);
    if (index >= 0) return this.#free.splice(index, 1)[0];
    return this.shared ? new Int32Array(new SharedArrayBuffer(4 * length)) : new Int32Array(length);
  }

  giveBack(...buffers: Int32Array[]): void {
    this.#free.push(...buffers);
  }
}
