import { deflatePixels } from "../images/png_writer.ts";
import { changedBox, type FramePair } from "./changes.ts";

/** A film is kept and sent about, so it is worth more squeezing than a frame on its way to an editor. */
const DEFLATE_LEVEL = 6;

export function deflatePatch(
  { pixels, before, width: stride, opaque }: FramePair & { opaque: boolean },
): { place: [width: number, height: number, left: number, top: number]; data: Uint8Array } {
  const { left, top, right, bottom } = changedBox(pixels, before, stride);
  const width = right - left;
  const height = bottom - top;
  const patch = new Int32Array(width * height);
  for (let y = top; y < bottom; y++) {
    patch.set(pixels.subarray(y * stride + left, y * stride + right), (y - top) * width);
  }
  const data = deflatePixels({ width, height, data: new Uint8Array(patch.buffer) }, opaque, DEFLATE_LEVEL);
  // zlib's result may be a view of a much larger buffer, all of which would be copied to the other thread.
  return { place: [width, height, left, top], data: new Uint8Array(data) };
}
