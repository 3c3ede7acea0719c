/** 8-bit YUV 4:2:0 to RGBA. Doing it here spares the pictures that a worker passes over, and most of the piping. */

import type { YuvCoding } from "./video_file.ts";

/** Chroma lies between two rows and on the even columns, and is interpolated from there. */
export function yuvToRgba(yuv: Uint8Array, width: number, height: number, coding: YuvCoding, pixels: Int32Array): void {
  const { red, blue, isFullRange } = coding;
  const green = 1 - red - blue;
  // Sums have 16 bits after the point, and chroma comes eight times too large.
  const chroma = (isFullRange ? 1 : 255 / 224) * 65_536 / 8;
  const luma = Math.round((isFullRange ? 1 : 255 / 219) * 65_536);
  const weights = Int32Array.of(
    luma,
    32_768 - (isFullRange ? 0 : 16 * luma),
    Math.round(chroma * (2 - 2 * red)),
    Math.round(chroma * (2 - 2 * blue) * blue / green),
    Math.round(chroma * (2 - 2 * red) * red / green),
    Math.round(chroma * (2 - 2 * blue)),
  );
  const across = width + 1 >> 1;
  const down = height + 1 >> 1;
  for (let row = 0; row < height; row++) {
    const other = Math.max(0, Math.min(down - 1, (row >> 1) + (row & 1 ? 1 : -1)));
    const near = width * height + (row >> 1) * across;
    convertRow(yuv, row * width, width, near, width * height + other * across, across * down, weights, pixels);
  }
}

/** `near` and `far` are where its two rows of U start; those of V come `toV` later. */
function convertRow(
  yuv: Uint8Array,
  start: number,
  width: number,
  near: number,
  far: number,
  toV: number,
  weights: Int32Array,
  pixels: Int32Array,
): void {
  const luma = weights[0];
  const offset = weights[1];
  const redV = weights[2];
  const greenU = weights[3];
  const greenV = weights[4];
  const blueU = weights[5];
  let u = 3 * yuv[near] + yuv[far] - 512 | 0;
  let v = 3 * yuv[near + toV] + yuv[far + toV] - 512 | 0;
  for (let at = start, end = start + width | 0; at < end; at = at + 2 | 0) {
    const step = at + 2 < end ? 1 : 0;
    near = near + step | 0;
    far = far + step | 0;
    const nextU = 3 * yuv[near] + yuv[far] - 512 | 0;
    const nextV = 3 * yuv[near + toV | 0] + yuv[far + toV | 0] - 512 | 0;
    let y = Math.imul(yuv[at], luma) + offset | 0;
    let twiceU = u << 1;
    let twiceV = v << 1;
    pixels[at] = packed(
      y + Math.imul(twiceV, redV) >> 16,
      (y - Math.imul(twiceU, greenU) | 0) - Math.imul(twiceV, greenV) >> 16,
      y + Math.imul(twiceU, blueU) >> 16,
    );
    if (at + 1 === end) break;
    y = Math.imul(yuv[at + 1 | 0], luma) + offset | 0;
    twiceU = u + nextU | 0;
    twiceV = v + nextV | 0;
    pixels[at + 1 | 0] = packed(
      y + Math.imul(twiceV, redV) >> 16,
      (y - Math.imul(twiceU, greenU) | 0) - Math.imul(twiceV, greenV) >> 16,
      y + Math.imul(twiceU, blueU) >> 16,
    );
    u = nextU;
    v = nextV;
  }
}

function packed(red: number, green: number, blue: number): number {
  if (((red | green | blue) & ~255) === 0) return red | green << 8 | blue << 16 | 255 << 24;
  return clamped(red) | clamped(green) << 8 | clamped(blue) << 16 | 255 << 24;
}

function clamped(level: number): number {
  return (level & ~(level >> 31) | 255 - level >> 31) & 255;
}
