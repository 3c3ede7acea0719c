/** From a JPEG's decoded components to RGBA bytes. Each plane is freed as soon as it has been used. */

import type { RgbaImage } from "../../../support/image.ts";
import { release } from "../bytes.ts";
import { rowReader } from "../planes.ts";
import type { Frame } from "./frame.ts";
import { writeBlock } from "./idct.ts";

/** `isLumaChroma` says that the first three components are Y, Cb and Cr, and not the colours or inks themselves. */
export function pixelsOf(frame: Frame, isLumaChroma: boolean): RgbaImage {
  const { width, height, components } = frame;
  for (const component of components) {
    const { coefficients } = component;
    for (let at = 0; at < coefficients.length; at += 64) writeBlock(component, at / 64, coefficients, at);
    release(coefficients);
  }
  const data = new Uint8Array(4 * width * height);
  const readers = components.map((component) => {
    const scaleX = frame.mostAcross / component.across;
    const scaleY = frame.mostDown / component.down;
    const plane = { ...component, stride: 8 * component.blocksAcross };
    return rowReader(plane, { width, height, scaleX, scaleY, alternates: true });
  });
  for (let y = 0; y < height; y++) {
    const [first, second = first, third = first, black] = readers.map((read) => read(y));
    const row = new Uint8ClampedArray(data.buffer, 4 * width * y, 4 * width);
    if (isLumaChroma) convertRow(first, second, third, row);
    else copyRow(first, second, third, row);
    if (black) darkenRow(black, isLumaChroma, row);
  }
  for (const { samples } of components) release(samples);
  return { width, height, data };
}

/** JFIF's equations, with the factors times 2¹⁶. */
function convertRow(luma: Uint8Array, blues: Uint8Array, reds: Uint8Array, row: Uint8ClampedArray): void {
  for (let x = 0, at = 0; at < row.length; x++, at += 4) {
    const level = (luma[x] << 16) + 0x8000;
    const blue = blues[x] - 128;
    const red = reds[x] - 128;
    row[at] = level + 91_881 * red >> 16;
    row[at + 1] = level - 22_554 * blue - 46_802 * red >> 16;
    row[at + 2] = level + 116_130 * blue >> 16;
    row[at + 3] = 255;
  }
}

function copyRow(reds: Uint8Array, greens: Uint8Array, blues: Uint8Array, row: Uint8ClampedArray): void {
  for (let x = 0, at = 0; at < row.length; x++, at += 4) {
    row[at] = reds[x];
    row[at + 1] = greens[x];
    row[at + 2] = blues[x];
    row[at + 3] = 255;
  }
}

/** Inks are stored as Photoshop stores them, with 255 for none. YCCK holds the first three the other way up. */
function darkenRow(black: Uint8Array, isInverted: boolean, row: Uint8ClampedArray): void {
  for (let x = 0, at = 0; at < row.length; x++, at += 4) {
    for (let i = at; i < at + 3; i++) row[i] = (isInverted ? 255 - row[i] : row[i]) * black[x] / 255;
  }
}
