/** The edges of a polygon that pass through one thin horizontal strip: an active edge table for any scanline in it. */

import { clamp, lastAtMost } from "../../support/numbers.ts";
import { type ColoredOutline, ColorRange } from "./colored_outline.ts";

/** The edges that cross a scanline next to a point, on its left and on its right. */
export interface Span {
  left: number;
  right: number;
}

/** The part of an edge that is in the strip. */
interface EdgePart {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
  readonly left: number;
  readonly right: number;
}

/** Edges whose stretches of x overlap. Between two clusters the strip is clear from top to bottom. */
interface EdgeCluster {
  readonly left: number;
  right: number;
  /** The winding number on its right. */
  winding: number;
  readonly colors: ColorRange;
}

/** A clear stretch inside the polygon, and bounds on how its colour changes. */
export interface ClearSpan {
  readonly left: number;
  readonly right: number;
  /** For each unit of x. */
  readonly slope: number;
  /** Between any two scanlines of the strip. */
  readonly drift: number;
}

export class EdgeStrip {
  /** These four are in the order of the passages' left ends. */
  readonly #edgeParts: readonly EdgePart[];
  readonly #lefts: number[] = [];
  /** The farthest right that this passage or an earlier one reaches. */
  readonly #reaches: number[] = [];
  /** The winding number along the strip's top, counting this passage and the earlier ones. */
  readonly #windings: number[] = [];
  #clearSpans: readonly ClearSpan[] | undefined;
  #clearingLefts: readonly number[] = [];

  constructor(readonly outline: ColoredOutline, edges: Iterable<number>, readonly top: number, bottom: number) {
    const { ys } = outline;
    const edgeParts: EdgePart[] = [];
    for (const edge of edges) {
      if (Math.min(ys[edge], ys[edge + 1]) > bottom || Math.max(ys[edge], ys[edge + 1]) < top) continue;
      const level = ys[edge] === ys[edge + 1];
      const from = level ? 0 : outline.shareAt(edge, clamp(ys[edge], top, bottom));
      const to = level ? 1 : outline.shareAt(edge, clamp(ys[edge + 1], top, bottom));
      const start = outline.xAt(edge, from);
      const end = outline.xAt(edge, to);
      edgeParts.push({ edge, from, to, left: Math.min(start, end), right: Math.max(start, end) });
    }
    this.#edgeParts = edgeParts.sort((a, b) => a.left - b.left);
    let reach = -Infinity;
    let winding = 0;
    for (const { edge, left, right } of edgeParts) {
      this.#lefts.push(left);
      this.#reaches.push(reach = Math.max(reach, right));
      this.#windings.push(winding += this.#directionAt(edge, top));
    }
  }

  /** Whether the outline winds round the point. If it does, `span` is filled in. */
  findSpan(x: number, y: number, span: Span): boolean {
    const { outline } = this;
    const edgeParts = this.#edgeParts;
    const last = lastAtMost(this.#lefts, x);
    if (last < 0) return false;
    let left = -Infinity;
    let right = Infinity;
    let winding = this.#windings[last];
    for (let i = last; i >= 0 && this.#reaches[i] >= left; i--) {
      const { edge } = edgeParts[i];
      let direction = this.#directionAt(edge, y);
      if (direction !== 0) {
        const crossing = clamp(outline.xAt(edge, outline.shareAt(edge, y)), edgeParts[i].left, edgeParts[i].right);
        if (crossing > x) direction = 0;
        if (crossing > x && crossing < right) {
          right = crossing;
          span.right = edge;
        }
        if (crossing <= x && crossing > left) {
          left = crossing;
          span.left = edge;
        }
      }
      // The winding number changes on the way down from the strip's top only at edges that reach across x.
      if (edgeParts[i].right > x) {
        winding += direction - this.#directionAt(edge, this.top) +
          this.#isPassed(edge + 1, x, y) - this.#isPassed(edge, x, y);
      }
    }
    if (winding === 0) return false;
    for (let i = last + 1; i < edgeParts.length && edgeParts[i].left < right; i++) {
      const { edge } = edgeParts[i];
      if (this.#directionAt(edge, y) === 0) continue;
      const crossing = outline.xAt(edge, outline.shareAt(edge, y));
      if (crossing < right) {
        right = crossing;
        span.right = edge;
      }
    }
    return right - left < Infinity;
  }

  /** The clearing that holds all of a stretch of x, if there is one. */
  clearingAround(left: number, right: number): ClearSpan | undefined {
    if (this.#clearSpans === undefined) {
      this.#clearSpans = clearingsBetween(this.#clusters());
      this.#clearingLefts = this.#clearSpans.map((clearSpan) => clearSpan.left);
    }
    const index = lastAtMost(this.#clearingLefts, left);
    return index >= 0 && right < this.#clearSpans[index].right ? this.#clearSpans[index] : undefined;
  }

  /** 1 if the edge crosses the scanline going down, −1 if going up, and otherwise 0. It owns its top end only. */
  #directionAt(edge: number, y: number): number {
    const { ys } = this.outline;
    return (ys[edge + 1] > y ? 1 : 0) - (ys[edge] > y ? 1 : 0);
  }

  /** 1 if the vertex is left of the point, and between the strip's top and the point's scanline. */
  #isPassed(vertex: number, x: number, y: number): number {
    const { xs, ys } = this.outline;
    return xs[vertex] <= x && ys[vertex] > this.top && ys[vertex] <= y ? 1 : 0;
  }

  #clusters(): EdgeCluster[] {
    const clusters: EdgeCluster[] = [];
    this.#edgeParts.forEach(({ edge, from, to, left, right }, i) => {
      if (i === 0 || left > this.#reaches[i - 1]) clusters.push({ left, right, winding: 0, colors: new ColorRange() });
      const cluster = clusters.at(-1)!;
      cluster.right = this.#reaches[i];
      cluster.winding = this.#windings[i];
      cluster.colors.include(this.outline, edge, from);
      cluster.colors.include(this.outline, edge, to);
    });
    return clusters;
  }
}

/** A bundle that changes the winding number crosses every scanline, so the spans beside it surely end in it. */
function clearingsBetween(clusters: readonly EdgeCluster[]): ClearSpan[] {
  const clearSpans: ClearSpan[] = [];
  for (let i = 1; i < clusters.length; i++) {
    const one = clusters[i - 1];
    const other = clusters[i];
    const { winding } = one;
    if (winding === 0 || winding === other.winding || winding === clusters[i - 2]?.winding) continue;
    const slope = one.colors.distanceTo(other.colors) / (other.left - one.right);
    const drift = Math.max(one.colors.distanceTo(one.colors), other.colors.distanceTo(other.colors)) +
      slope * Math.max(one.right - one.left, other.right - other.left);
    clearSpans.push({ left: one.right, right: other.left, slope, drift });
  }
  return clearSpans;
}
