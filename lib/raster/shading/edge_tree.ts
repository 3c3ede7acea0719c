/** A tree of boxes round the edges of an outline, so that those near a point are found without trying them all. */

import type { ColoredOutline } from "./colored_outline.ts";

const LEAF_SIZE = 6;

/** Bounds the tree's size at this many pieces for each edge, on average. */
const MAX_PIECES = 16;

interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

interface Piece extends Box {
  readonly edge: number;
}

/** Has either edges or two halves. An edge may be in several leaves. */
export interface EdgeTree extends Box {
  readonly edges: readonly number[];
  readonly halves: readonly EdgeTree[];
}

export function edgeTreeOf(outline: ColoredOutline): EdgeTree {
  return treeOf(piecesOf(outline));
}

export function squaredDistanceTo({ left, top, right, bottom }: Box, x: number, y: number): number {
  const across = x < left ? left - x : x > right ? x - right : 0;
  const down = y < top ? top - y : y > bottom ? y - bottom : 0;
  return across * across + down * down;
}

/** The boxes of many long edges would all overlap, so such edges are cut up. */
function piecesOf({ xs, ys, edgeCount }: ColoredOutline): Piece[] {
  const lengthOf = (edge: number): number => Math.abs(xs[edge + 1] - xs[edge]) + Math.abs(ys[edge + 1] - ys[edge]);
  let total = 0;
  let extent = 0;
  for (let edge = 0; edge < edgeCount; edge++) {
    total += lengthOf(edge);
    extent = Math.max(extent, Math.abs(xs[edge + 1] - xs[0]) + Math.abs(ys[edge + 1] - ys[0]));
  }
  const longest = Math.max(total / (MAX_PIECES * edgeCount), 4 * extent / Math.sqrt(edgeCount));
  const pieces: Piece[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    const count = Math.ceil(lengthOf(edge) / longest) || 1;
    const across = (xs[edge + 1] - xs[edge]) / count;
    const down = (ys[edge + 1] - ys[edge]) / count;
    for (let i = 0; i < count; i++) {
      const left = xs[edge] + i * across + Math.min(0, across);
      const top = ys[edge] + i * down + Math.min(0, down);
      pieces.push({ left, top, right: left + Math.abs(across), bottom: top + Math.abs(down), edge });
    }
  }
  return pieces;
}

function treeOf(pieces: readonly Piece[]): EdgeTree {
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const piece of pieces) {
    left = Math.min(left, piece.left);
    right = Math.max(right, piece.right);
    top = Math.min(top, piece.top);
    bottom = Math.max(bottom, piece.bottom);
  }
  if (pieces.length <= LEAF_SIZE) {
    return {
      left,
      top,
      right,
      bottom,
      edges: pieces.map(({ edge }) => edge),
      halves: [],
    };
  }

  const wide = right - left > bottom - top;
  let halves: Piece[][] = [[], []];
  for (const piece of pieces) {
    const isFirst = wide ? piece.left + piece.right < left + right : piece.top + piece.bottom < top + bottom;
    halves[isFirst ? 0 : 1].push(piece);
  }
  // Pieces that crowd together are halved in their order along the outline, which keeps the tree shallow.
  if (16 * Math.min(halves[0].length, halves[1].length) < pieces.length) {
    halves = [pieces.slice(0, pieces.length >> 1), pieces.slice(pieces.length >> 1)];
  }
  return { left, top, right, bottom, edges: [], halves: halves.map(treeOf) };
}
