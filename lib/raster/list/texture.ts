/** Pictures to paint with: images with their reductions, and blurred layers. */

import type { VideoPicture } from "../../codecs/video/video_file.ts";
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
  readonly steps: Uint8Array[];
}

/** An image, then its reductions by half, down to one texel. On shared memory, so that workers need no copy. */
export interface Pyramid {
  readonly levels: Texture[];
  readonly digest: string;
  /** A video's picture has levels only while it is drawn, and only as many as are read. */
  readonly picture?: VideoPicture;
}

const CELL_SHIFT = 2;

export function pyramidOf(width: number, height: number, rgba: Uint8Array): Pyramid {
  const levels = [textureOf(width, height, texelsOf(rgba))];
  levelOf(levels, lastLevelOf(levels));
  for (const level of levels.slice(1)) measure(level);
  return { levels, digest: hashOf([width, rgba]) };
}

/** For a picture that is shown once. It may keep `rgba`. Its steps are measured only if they are asked for. */
export function unmeasuredTexture(width: number, height: number, rgba: Uint8Array, isKnownOpaque: boolean): Texture {
  if (isKnownOpaque || isOpaque(rgba)) return bareTexture(width, height, rgba);
  const texels = new Uint16Array(rgba.length);
  premultiply(rgba, texels);
  return bareTexture(width, height, texels);
}

/** The number of the level that has one texel. */
export function lastLevelOf([{ width, height }]: readonly Texture[]): number {
  return 32 - Math.clz32(Math.max(width, height) - 1);
}

export function levelOf(levels: Texture[], level: number): Texture {
  while (levels.length <= level) levels.push(halved(levels.at(-1)!));
  return levels[level];
}

function isOpaque(rgba: Uint8Array): boolean {
  let at = 3;
  while (rgba[at] === 255) at += 4;
  return at > rgba.length;
}

function texelsOf(rgba: Uint8Array): Texels {
  const texels = newTexels(rgba.length, isOpaque(rgba), true);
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

function newTexels(length: number, opaque: boolean, shared: boolean): Texels {
  const buffer = new (shared ? SharedArrayBuffer : ArrayBuffer)(opaque ? length : 2 * length);
  return opaque ? new Uint8Array(buffer) : new Uint16Array(buffer);
}

/** Weights of 1, 3, 3, 1 each way. A plain mean of four would let fine stripes through, to shimmer. */
function halved({ width, height, texels, words }: Texture): Texture {
  const across = Math.ceil(width / 2);
  const down = Math.ceil(height / 2);
  const out = newTexels(4 * across * down, words !== undefined, texels.buffer instanceof SharedArrayBuffer);
  const half = bareTexture(across, down, out);
  if (words) {
    for (let y = 0; y < down; y++) halveRow(words, width, height, y, half.words!);
    return half;
  }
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
  return half;
}

const PAIR = 0x00ff00ff;

/** The same for opaque texels, with red and blue in one word. */
function halveRow(words: Int32Array, width: number, height: number, y: number, out: Int32Array): void {
  const [r0, r1, r2, r3] = [-1, 0, 1, 2].map((dy) => width * Math.max(0, Math.min(height - 1, 2 * y + dy)));
  const column = (x: number, mask: number): number =>
    (words[r0 + x] & mask) + (words[r3 + x] & mask) + Math.imul(3, (words[r1 + x] & mask) + (words[r2 + x] & mask)) | 0;
  let pairs = column(0, PAIR) << 2;
  let green = column(0, 0xff00) << 2;
  for (let x = 0, to = y * (width + 1 >> 1); x < width; x += 2, to++) {
    const second = Math.min(width - 1, x + 1);
    const third = Math.min(width - 1, x + 2);
    const secondPairs = column(second, PAIR);
    const secondGreen = column(second, 0xff00);
    const thirdPairs = column(third, PAIR);
    const thirdGreen = column(third, 0xff00);
    out[to] = pairs + 3 * secondPairs + thirdPairs + 0x200020 >> 6 & PAIR |
      green + 3 * secondGreen + thirdGreen + 0x2000 >> 6 & 0xff00 | 255 << 24;
    pairs = secondPairs + 3 * thirdPairs | 0;
    green = secondGreen + 3 * thirdGreen | 0;
  }
}

export function textureOf(width: number, height: number, texels: Texels): Texture {
  const texture = bareTexture(width, height, texels);
  measure(texture);
  return texture;
}

function bareTexture(width: number, height: number, texels: Texels): Texture {
  const words = texels instanceof Uint8Array ? new Int32Array(texels.buffer) : undefined;
  return { width, height, texels, full: words ? 255 : FULL, words, steps: [] };
}

function measure({ width, height, texels, full, steps }: Texture): void {
  const shared = texels.buffer instanceof SharedArrayBuffer;
  let across = cellsAlong(width, 0);
  let down = cellsAlong(height, 0);
  let grid = new Uint8Array(across * down);
  for (let y = 0; y < height; y++) measureRow(texels, full, width, y, grid, (y >> CELL_SHIFT) * across);
  for (;;) {
    const out = new Uint8Array(shared ? new SharedArrayBuffer(grid.length) : new ArrayBuffer(grid.length));
    steps.push(mostNearby(grid, across, down, out));
    if (across <= 2 && down <= 2) return;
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
export function steepestNear(texture: Texture, x: number, y: number, reach: number): number {
  const { width, height, steps } = texture;
  if (steps.length === 0) measure(texture);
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
