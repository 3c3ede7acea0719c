/** Small readers for binary headers. */

/** A few bytes as text, such as the name of a chunk. It is shorter than asked for at the end of the data. */
export function textAt(bytes: Uint8Array, at: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function clampToByte(value: number): number {
  return value < 0 ? 0 : value > 255 ? 255 : value;
}

/** Frees an array's whole buffer now. The collector would let several copies of a large photograph pile up first. */
export function release(array: ArrayBufferView): void {
  (array.buffer as ArrayBuffer).transfer(0);
}
