import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import { clamp } from "../../support/numbers.ts";
import { type ColoredOutline, ColorRange } from "./colored_outline.ts";
import { type EdgeTree, edgeTreeOf, squaredDistanceTo } from "./edge_tree.ts";
import type { Sampler } from "./sampler.ts";

/** Squared distances this close are a tie, which the later edge wins, so a line that retraces itself is not speckled. */
const TIE = 1e-9;

/** The colour of the nearest point of an outline. It jumps where two parts of the outline are equally near. */
export class PolylineSampler implements Sampler {
  readonly prefiltered = false;
  readonly matrix: Matrix = IDENTITY;
  readonly steepest: number = Infinity;
  readonly #outline: ColoredOutline;
  readonly #range = new ColorRange();
  #tree: EdgeTree | undefined;
  /** What the latest search found, and where the next starts: neighbouring pixels nearly always share an edge. */
  #nearest = 0;
  #squaredDistance = 0;

  constructor(outline: ColoredOutline) {
    this.#outline = outline;
    if (outline.edgeCount > 1) return;
    this.#range.include(outline, 0, 0);
    this.#range.include(outline, 0, 1);
    this.steepest = this.#range.distanceTo(this.#range) / this.#lengthOf(0) || 0;
  }

  read(u: number, v: number, rgba: Float64Array): void {
    this.#findNearest(u, v);
    const edge = this.#nearest;
    const share = clamp(this.#project(edge, u, v), 0, 1);
    for (let channel = 0; channel < 4; channel++) rgba[channel] = this.#outline.channelAt(edge, share, channel);
  }

  variation(u: number, v: number, reach: number): number {
    this.#findNearest(u, v);
    this.#range.clear();
    // A point within reach has its own nearest point no farther from here than this.
    this.#gather(this.#tree!, u, v, reach, (Math.sqrt(this.#squaredDistance) + 2 * reach) ** 2 + TIE);
    return this.#range.distanceTo(this.#range);
  }

  #findNearest(u: number, v: number): void {
    this.#squaredDistance = this.#measure(this.#nearest, u, v);
    this.#search(this.#tree ??= edgeTreeOf(this.#outline), u, v);
  }

  #search({ edges, halves }: EdgeTree, u: number, v: number): void {
    for (let i = 0; i < edges.length; i++) {
      const edge = edges[i];
      const squared = this.#measure(edge, u, v);
      if (squared < this.#squaredDistance + (edge > this.#nearest ? TIE : -TIE)) {
        this.#nearest = edge;
        this.#squaredDistance = squared;
      }
    }
    if (halves.length === 0) return;
    const one = squaredDistanceTo(halves[0], u, v);
    const other = squaredDistanceTo(halves[1], u, v);
    const nearer = one <= other ? 0 : 1;
    if (Math.min(one, other) <= this.#squaredDistance + TIE) this.#search(halves[nearer], u, v);
    if (Math.max(one, other) <= this.#squaredDistance + TIE) this.#search(halves[1 - nearer], u, v);
  }

  /** Adds to the range every part of the outline that may be the nearest to a point within reach. */
  #gather(tree: EdgeTree, u: number, v: number, reach: number, squaredLimit: number): void {
    if (squaredDistanceTo(tree, u, v) > squaredLimit) return;
    for (const half of tree.halves) this.#gather(half, u, v, reach, squaredLimit);
    for (const edge of tree.edges) {
      if (this.#measure(edge, u, v) > squaredLimit) continue;
      const share = this.#project(edge, u, v);
      const leeway = reach / this.#lengthOf(edge);
      // An edge's end is not the nearest point if its neighbour leads nearer. A corner counts with the edge before it.
      if (share + leeway < 0 && edge > 0) continue;
      if (share - leeway > 1 && edge + 1 < this.#outline.edgeCount) {
        if (this.#project(edge + 1, u, v) * this.#lengthOf(edge + 1) > reach) continue;
      }
      this.#range.include(this.#outline, edge, clamp(share - leeway, 0, 1));
      this.#range.include(this.#outline, edge, clamp(share + leeway, 0, 1));
    }
  }

  /** How far along the edge the foot of the point lies: 0 at its start and 1 at its end. */
  #project(edge: number, u: number, v: number): number {
    const { xs, ys } = this.#outline;
    const across = xs[edge + 1] - xs[edge];
    const down = ys[edge + 1] - ys[edge];
    const squared = across * across + down * down;
    return squared === 0 ? 1 : ((u - xs[edge]) * across + (v - ys[edge]) * down) / squared;
  }

  /** The squared distance from the point to the edge. */
  #measure(edge: number, u: number, v: number): number {
    const { xs, ys } = this.#outline;
    const share = clamp(this.#project(edge, u, v), 0, 1);
    const across = xs[edge] + share * (xs[edge + 1] - xs[edge]) - u;
    const down = ys[edge] + share * (ys[edge + 1] - ys[edge]) - v;
    return across * across + down * down;
  }

  #lengthOf(edge: number): number {
    const { xs, ys } = this.#outline;
    const across = xs[edge + 1] - xs[edge];
    const down = ys[edge + 1] - ys[edge];
    return Math.sqrt(across * across + down * down);
  }
}
