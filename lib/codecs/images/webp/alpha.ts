/** The transparency of a lossy WebP, which is a chunk of its own. */

import type { RgbaImage } from "../../../support/image.ts";
import { clampToByte, release } from "../bytes.ts";
import { damaged } from "./errors.ts";
import { decodeArgb } from "./lossless.ts";
import { BitReader } from "./prefix_codes.ts";

const HORIZONTAL = 1;
const VERTICAL = 2;

export function applyAlpha({ width, height, data }: RgbaImage, chunk: Uint8Array): void {
  const compression = chunk[0] & 3;
  const filter = chunk[0] >> 2 & 3;
  const count = width * height;
  if (compression === 1) {
    // The values are the green of a lossless picture.
    const argb = decodeArgb(new BitReader(chunk.subarray(1)), width, height);
    for (let i = 0; i < count; i++) data[4 * i + 3] = argb[i] >> 8;
    release(argb);
  } else if (compression === 0 && chunk.length > count) {
    for (let i = 0; i < count; i++) data[4 * i + 3] = chunk[1 + i];
  } else throw damaged("its transparency cannot be read");
  if (filter === 0) return;

  const stride = 4 * width;
  for (let at = 7; at < stride; at += 4) data[at] += data[at - 4];
  for (let y = 1; y < height; y++) {
    for (let x = 0, at = y * stride + 3; x < width; x++, at += 4) {
      if (x === 0 || filter === VERTICAL) data[at] += data[at - stride];
      else if (filter === HORIZONTAL) data[at] += data[at - 4];
      else data[at] += clampToByte(data[at - 4] + data[at - stride] - data[at - stride - 4]);
    }
  }
}
