/** Pictures to paint with: images with their reductions, and blurred layers. */

import { hashOf } from "../../support/hash.ts";
import { FULL } from "../channels/transfer.ts";

type Texels = Uint8Array | Uint16Array;

export interface Texture {
  readonly width: number;
  readonly height: number;
  /** Premultiplied sRGB and alpha, from 0 to `full`. An opaque image needs no more than a byte for each. */
  readonly texels: Texels;
  readonly full: number;
  /** The texels of an opaque image, a word each. */
  readonly words: Int32Array | undefined;
  /** Grid g has, for each cell of 4 × 2^g texels, the largest step between neighbours in or beside it, in levels. */
  readonly steps: readonly Uint8Array[];
}

/** An image, then its reductions by half, down to one texel. On shared memory, so that workers need no copy. */
export interface Pyramid {
  readonly levels: readonly Texture[];
  readonly digest: string;
}

const CELL_SHIFT = 2;

export function pyramidOf(width: number, height: number, rgba: Uint8Array): Pyramid {
  const levels = [textureOf(width, height, texelsOf(rgba))];
  while (levels.at(-1)!.texels.length > 4) levels.push(halved(levels.at(-1)!));
  return { levels, digest: hashOf([width, rgba]) };
}

function texelsOf(rgba: Uint8Array): Texels {
  let at = 3;
  while (rgba[at] === 255) at += 4;
  const texels = sharedTexels(rgba.length, at > rgba.length);
  if (texels instanceof Uint8Array) texels.set(rgba);
  else premultiply(rgba, texels);
  return texels;
}

function premultiply(rgba: Uint8Array, texels: Uint16Array): void {
  for (let at = 0; at < rgba.length; at += 4) {
    const weight = 257 * rgba[at + 3] / 255;
    for (let channel = 0; channel < 3; channel++) texels[at + channel] = rgba[at + channel] * weight + 0.5;
    texels[at + 3] = 257 * rgba[at + 3];
  }
}

function sharedTexels(length: number, opaque: boolean): Texels {
  return opaque ? new Uint8Array(new SharedArrayBuffer(length)) : new Uint16Array(new SharedArrayBuffer(2 * length));
}

/** Weights of 1, 3, 3, 1 each way. A plain mean of four would let fine stripes through, to shimmer. */
function halved({ width, height, texels, words }: Texture): Texture {
  const across = Math.ceil(width / 2);
  const down = Math.ceil(height / 2);
  const out = sharedTexels(4 * across * down, words !== undefined);
  const line = new Int32Array(4 * width);
  for (let y = 0; y < down; y++) {
    const [r0, r1, r2, r3] = [-1, 0, 1, 2].map((dy) => 4 * width * Math.max(0, Math.min(height - 1, 2 * y + dy)));
    for (let i = 0; i < line.length; i++) {
      line[i] = texels[r0 + i] + 3 * (texels[r1 + i] + texels[r2 + i]) + texels[r3 + i];
    }
    for (let x = 0, at = 4 * y * across; x < across; x++) {
      const c0 = 4 * Math.max(0, 2 * x - 1);
      const c2 = 4 * Math.min(width - 1, 2 * x + 1);
      const c3 = 4 * Math.min(width - 1, 2 * x + 2);
      for (let i = 0; i < 4; i++) {
        out[at++] = line[c0 + i] + 3 * (line[8 * x + i] + line[c2 + i]) + line[c3 + i] + 32 >> 6;
      }
    }
  }
  return textureOf(across, down, out);
}

export function textureOf(width: number, height: number, texels: Texels): Texture {
  const words = texels instanceof Uint8Array ? new Int32Array(texels.buffer) : undefined;
  const full = words ? 255 : FULL;
  const steps: Uint8Array[] = [];
  const shared = texels.buffer instanceof SharedArrayBuffer;
  let across = cellsAlong(width, 0);
  let down = cellsAlong(height, 0);
  let grid = new Uint8Array(across * down);
  for (let y = 0; y < height; y++) measureRow(texels, full, width, y, grid, (y >> CELL_SHIFT) * across);
  for (;;) {
    const out = new Uint8Array(shared ? new SharedArrayBuffer(grid.length) : new ArrayBuffer(grid.length));
    steps.push(mostNearby(grid, across, down, out));
    if (across <= 2 && down <= 2) return { width, height, texels, full, words, steps };
    const coarser = new Uint8Array((across + 1 >> 1) * (down + 1 >> 1));
    for (let i = 0; i < grid.length; i++) {
      const cell = (i / across >> 1) * (across + 1 >> 1) + (i % across >> 1);
      coarser[cell] = Math.max(coarser[cell], grid[i]);
    }
    grid = coarser;
    across = across + 1 >> 1;
    down = down + 1 >> 1;
  }
}

function cellsAlong(texels: number, grid: number): number {
  return (texels - 1 >> CELL_SHIFT + grid) + 1;
}

function measureRow(texels: Texels, full: number, width: number, y: number, grid: Uint8Array, firstCell: number): void {
  const above = y > 0 ? 4 * width : 0;
  for (let x = 0, at = 4 * y * width; x < width; x++) {
    let most = 0;
    for (const left = x > 0 ? 4 : 0, end = at + 4; at < end; at++) {
      most = Math.max(most, Math.abs(texels[at] - texels[at - left]), Math.abs(texels[at] - texels[at - above]));
    }
    const cell = firstCell + (x >> CELL_SHIFT);
    const levels = Math.ceil(most * 255 / full);
    if (levels > grid[cell]) grid[cell] = levels;
  }
}

function mostNearby(grid: Uint8Array, across: number, down: number, out: Uint8Array): Uint8Array {
  for (let y = 0; y < down; y++) {
    const row = y * across;
    const up = y > 0 ? row - across : row;
    const below = y + 1 < down ? row + across : row;
    for (let x = 0, before = 0, here = Math.max(grid[up], grid[row], grid[below]); x < across; x++) {
      const after = x + 1 < across ? Math.max(grid[up + x + 1], grid[row + x + 1], grid[below + x + 1]) : 0;
      out[row + x] = Math.max(before, here, after);
      before = here;
      here = after;
    }
  }
  return out;
}

/** The largest step, in 0..1, between neighbouring texels within `reach` texels of a point. */
export function steepestNear({ width, height, steps }: Texture, x: number, y: number, reach: number): number {
  let grid = 0;
  while (grid + 1 < steps.length && reach > 1 << CELL_SHIFT + grid) grid++;
  const column = clampIndex(x, width) >> CELL_SHIFT + grid;
  const row = clampIndex(y, height) >> CELL_SHIFT + grid;
  return steps[grid][row * cellsAlong(width, grid) + column] / 255;
}

/** The texel that holds `position`, or the nearest of `count`. */
export function clampIndex(position: number, count: number): number {
  return position >= count ? count - 1 : position > 0 ? position | 0 : 0;
}
