/** Cuts the faces of a mesh into triangles, by clipping ears in the plane that the face lies nearest to. */

import { faceNormal } from "./normals.ts";

/** An area below this share of the products that make it is rounding error. */
const DUST = 1e-12;

/**
 * Appends the triangles of `face` to `out`, as triples of vertex indices with the face's winding. `positions` is a flat
 * list of x, y, z. A corner in the middle of a straight side is kept, so that no crack opens beside the next face.
 *
 * The face may be concave, slightly warped, or joined to its holes by doubled edges. One with no area gives nothing,
 * and one that crosses itself gives triangles that cover it only roughly.
 */
export function triangulateFace(positions: ArrayLike<number>, face: ArrayLike<number>, out: number[]): void {
  if (face.length < 3) return;
  const normal = faceNormal(positions, face);
  if (!isLargeEnough(positions, face, normal)) return;
  if (face.length === 3) return void out.push(face[0], face[1], face[2]);

  // The axes are ordered so that the face runs counter-clockwise in them.
  const sizes = normal.map(Math.abs);
  const depth = sizes.indexOf(Math.max(...sizes));
  const across = (depth + (normal[depth] > 0 ? 1 : 2)) % 3;
  const up = 3 - depth - across;
  const xs: number[] = [];
  const ys: number[] = [];
  for (let i = 0; i < face.length; i++) {
    xs.push(positions[3 * face[i] + across]);
    ys.push(positions[3 * face[i] + up]);
  }
  if (isConvex(xs, ys)) {
    for (let i = 2; i < face.length; i++) out.push(face[0], face[i - 1], face[i]);
  } else new EarClipper(xs, ys, (a, b, c) => out.push(face[a], face[b], face[c])).clipAll();
}

/** Whether the face has an area, beyond what rounding gives to corners in a row. */
export function hasArea(positions: ArrayLike<number>, face: ArrayLike<number>): boolean {
  return face.length >= 3 && isLargeEnough(positions, face, faceNormal(positions, face));
}

function isLargeEnough(positions: ArrayLike<number>, face: ArrayLike<number>, normal: readonly number[]): boolean {
  let extent = 0;
  for (let i = 1; i < face.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      extent = Math.max(extent, Math.abs(positions[3 * face[i] + axis] - positions[3 * face[0] + axis]));
    }
  }
  return Math.abs(normal[0]) + Math.abs(normal[1]) + Math.abs(normal[2]) > DUST * extent * extent;
}

/** 1 if (x, y) is left of the line from corner `a` to corner `b`, −1 if it is right of it, and 0 if it is on it. */
function sideOf(xs: readonly number[], ys: readonly number[], a: number, b: number, x: number, y: number): number {
  const left = (xs[b] - xs[a]) * (y - ys[a]);
  const right = (ys[b] - ys[a]) * (x - xs[a]);
  const dust = DUST * (Math.abs(left) + Math.abs(right));
  return left - right > dust ? 1 : right - left > dust ? -1 : 0;
}

/** A pentagram also turns left at every corner, but it has more than one peak. */
function isConvex(xs: readonly number[], ys: readonly number[]): boolean {
  let peaks = 0;
  for (let a = xs.length - 2, b = a + 1, c = 0; c < xs.length; a = b, b = c++) {
    if (sideOf(xs, ys, a, b, xs[c], ys[c]) <= 0) return false;
    if (ys[b] > ys[a] && ys[b] >= ys[c]) peaks++;
  }
  return peaks === 1;
}

/** A box of a k-d tree of corners, which spares an ear from being tested against all of them. */
class Cell {
  left = Infinity;
  right = -Infinity;
  bottom = Infinity;
  top = -Infinity;
  /** How many of its corners are still in the outline. */
  remaining: number;
  readonly halves: readonly Cell[] = [];
  readonly corners: readonly number[] = [];

  constructor(xs: readonly number[], ys: readonly number[], corners: number[], leaves: Cell[], readonly parent?: Cell) {
    this.remaining = corners.length;
    for (const i of corners) {
      this.left = Math.min(this.left, xs[i]);
      this.right = Math.max(this.right, xs[i]);
      this.bottom = Math.min(this.bottom, ys[i]);
      this.top = Math.max(this.top, ys[i]);
    }
    if (corners.length <= 12) {
      this.corners = corners;
      for (const i of corners) leaves[i] = this;
      return;
    }
    const along = this.right - this.left > this.top - this.bottom ? xs : ys;
    const middle = corners.length >> 1;
    corners.sort((a, b) => along[a] - along[b]);
    this.halves = [corners.slice(0, middle), corners.slice(middle)].map((half) => new Cell(xs, ys, half, leaves, this));
  }
}

const CLIPPED = -1;

class EarClipper {
  readonly #previous: number[];
  readonly #next: number[];
  readonly #leaves: Cell[];
  readonly #root: Cell;

  constructor(
    readonly xs: readonly number[],
    readonly ys: readonly number[],
    readonly emit: (a: number, b: number, c: number) => void,
  ) {
    this.#previous = xs.map((_, i) => (i + xs.length - 1) % xs.length);
    this.#next = xs.map((_, i) => (i + 1) % xs.length);
    this.#leaves = new Array(xs.length);
    this.#root = new Cell(xs, ys, [...xs.keys()], this.#leaves);
  }

  clipAll(): void {
    for (let corner = 0; corner < this.xs.length; corner++) this.#dropIfEmpty(corner);
    // One sweep finishes a simple outline. One that touches itself may need more, and one that crosses itself may
    // have no ears left, so the last sweep takes any convex corner.
    for (let sweep = 0; sweep < 8 && this.#sweep(true);) sweep++;
    this.#sweep(false);
  }

  /** Says whether it clipped anything. An ear's neighbours go to the back of the queue, which avoids long fans. */
  #sweep(earsOnly: boolean): boolean {
    const before = this.#root.remaining;
    const queue = [...this.xs.keys()];
    const turns = [...queue];
    for (let turn = 0; turn < queue.length && this.#root.remaining >= 3; turn++) {
      const b = queue[turn];
      const a = this.#previous[b];
      const c = this.#next[b];
      if (turns[b] !== turn || c === CLIPPED || this.#side(a, b, c) <= 0) continue;
      if (earsOnly && this.#isBlocked(this.#root, a, b, c)) continue;
      this.emit(a, b, c);
      this.#remove(b);
      for (const neighbour of [a, c]) {
        for (const changed of this.#dropIfEmpty(neighbour)) turns[changed] = queue.push(changed) - 1;
      }
    }
    return this.#root.remaining < before;
  }

  /** Drops repeated corners and spikes of no width, from `corner` outwards. Returns the corners that it looked at. */
  #dropIfEmpty(corner: number): number[] {
    const { xs, ys } = this;
    const seen = [corner];
    for (const b of seen) {
      const a = this.#previous[b];
      const c = this.#next[b];
      if (c === CLIPPED || this.#root.remaining < 3 || this.#side(a, b, c) !== 0) continue;
      if ((xs[b] - xs[a]) * (xs[c] - xs[b]) + (ys[b] - ys[a]) * (ys[c] - ys[b]) > 0) continue;
      this.#remove(b);
      seen.push(a, c);
    }
    return seen;
  }

  #remove(corner: number): void {
    const before = this.#previous[corner];
    const after = this.#next[corner];
    this.#next[before] = after;
    this.#previous[after] = before;
    this.#next[corner] = CLIPPED;
    for (let cell: Cell | undefined = this.#leaves[corner]; cell; cell = cell.parent) cell.remaining--;
  }

  /** Whether the outline reaches into the triangle at one of the corners of `cell`. */
  #isBlocked(cell: Cell, a: number, b: number, c: number): boolean {
    const { xs, ys } = this;
    if (cell.remaining === 0) return false;
    if (cell.left > Math.max(xs[a], xs[b], xs[c]) || cell.right < Math.min(xs[a], xs[b], xs[c])) return false;
    if (cell.bottom > Math.max(ys[a], ys[b], ys[c]) || cell.top < Math.min(ys[a], ys[b], ys[c])) return false;
    if (this.#isRightOf(cell, c, a) || this.#isRightOf(cell, a, b) || this.#isRightOf(cell, b, c)) return false;
    for (const half of cell.halves) if (this.#isBlocked(half, a, b, c)) return true;
    for (const corner of cell.corners) if (this.#next[corner] !== CLIPPED && this.#blocks(corner, a, b, c)) return true;
    return false;
  }

  #isRightOf({ left, right, bottom, top }: Cell, from: number, to: number): boolean {
    const { xs, ys } = this;
    return sideOf(xs, ys, from, to, ys[to] > ys[from] ? left : right, xs[to] > xs[from] ? top : bottom) < 0;
  }

  #blocks(corner: number, a: number, b: number, c: number): boolean {
    if (this.#side(c, a, corner) < 0 || this.#side(a, b, corner) < 0 || this.#side(b, c, corner) < 0) return false;
    if (corner === b || this.#coincide(corner, a) || this.#coincide(corner, c)) return false;
    if (!this.#coincide(corner, b)) return true;
    // The outline passes through the tip twice. That is harmless unless the other pass runs within the ear's angle.
    const before = this.#previous[corner];
    const after = this.#next[corner];
    const one = Math.min(this.#side(a, b, before), this.#side(b, c, before));
    const other = Math.min(this.#side(a, b, after), this.#side(b, c, after));
    return one > 0 || other > 0 || one === 0 && other === 0;
  }

  #side(from: number, to: number, corner: number): number {
    return sideOf(this.xs, this.ys, from, to, this.xs[corner], this.ys[corner]);
  }

  #coincide(one: number, other: number): boolean {
    return this.xs[one] === this.xs[other] && this.ys[one] === this.ys[other];
  }
}
