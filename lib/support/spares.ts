/** Buffers on shared memory, reused from frame to frame: the garbage collector is slow to free them. */
export class Spares {
  readonly #free: Int32Array[] = [];

  constructor(readonly length: number) {}

  take(): Int32Array {
    return this.#free.pop() ?? new Int32Array(new SharedArrayBuffer(4 * this.length));
  }

  giveBack(...buffers: Int32Array[]): void {
    this.#free.push(...buffers);
  }
}
