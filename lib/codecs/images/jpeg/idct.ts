/** From a block's coefficients to its samples, by the factorisation of Loeffler, Ligtenberg and Moschytz. */

import { clampToByte } from "../bytes.ts";
import type { Component } from "./frame.ts";

const work = new Int32Array(64);

/** Writes block number `block` of a component from `coefficients[at .. at + 64)`. */
export function writeBlock(component: Component, block: number, coefficients: Int16Array, at: number): void {
  const { samples, blocksAcross } = component;
  const quantizer = component.quantizer!;
  for (let i = 0; i < 64; i++) work[i] = coefficients[at + i] * quantizer[i];
  // The columns keep two more bits, which the rows take off again, with the three of the transform's own scale.
  for (let column = 0; column < 8; column++) transform(column, 8, 11);
  for (let row = 0; row < 64; row += 8) transform(row, 1, 18);
  const column = block % blocksAcross;
  let to = 64 * (block - column) + 8 * column;
  for (let row = 0; row < 64; row += 8, to += 8 * blocksAcross) {
    for (let x = 0; x < 8; x++) samples[to + x] = clampToByte(work[row + x] + 128);
  }
}

/** Eight values of `work` in place. The factors are sums of cosines times 2¹³, rounded as libjpeg rounds them. */
function transform(at: number, step: number, shift: number): void {
  const x1 = work[at + step];
  const x2 = work[at + 2 * step];
  const x3 = work[at + 3 * step];
  const x4 = work[at + 4 * step];
  const x5 = work[at + 5 * step];
  const x6 = work[at + 6 * step];
  const x7 = work[at + 7 * step];
  const level = (work[at] << 13) + (1 << shift - 1) | 0;
  if ((x1 | x2 | x3 | x4 | x5 | x6 | x7) === 0) {
    for (let i = 0; i < 8; i++) work[at + i * step] = level >> shift;
    return;
  }
  const turned = Math.imul(x2 + x6, 4433);
  const outer = turned + Math.imul(x2, 6270);
  const inner = turned - Math.imul(x6, 15137);
  const even0 = level + (x4 << 13) + outer;
  const even1 = level - (x4 << 13) + inner;
  const even2 = level - (x4 << 13) - inner;
  const even3 = level + (x4 << 13) - outer;

  const all = Math.imul(x1 + x3 + x5 + x7, 9633);
  const of17 = Math.imul(x1 + x7, -7373);
  const of35 = Math.imul(x3 + x5, -20995);
  const of37 = all - Math.imul(x3 + x7, 16069);
  const of15 = all - Math.imul(x1 + x5, 3196);
  const odd0 = Math.imul(x1, 12299) + of17 + of15;
  const odd1 = Math.imul(x3, 25172) + of35 + of37;
  const odd2 = Math.imul(x5, 16819) + of35 + of15;
  const odd3 = Math.imul(x7, 2446) + of17 + of37;

  work[at] = even0 + odd0 >> shift;
  work[at + step] = even1 + odd1 >> shift;
  work[at + 2 * step] = even2 + odd2 >> shift;
  work[at + 3 * step] = even3 + odd3 >> shift;
  work[at + 4 * step] = even3 - odd3 >> shift;
  work[at + 5 * step] = even2 - odd2 >> shift;
  work[at + 6 * step] = even1 - odd1 >> shift;
  work[at + 7 * step] = even0 - odd0 >> shift;
}
