import type { Matrix } from "../../geometry/matrix.ts";
import { clamp } from "../../support/numbers.ts";
import type { VertexShader } from "../list/display_list.ts";
import { ColoredOutline } from "./colored_outline.ts";
import { convexSlope } from "./convex_slope.ts";
import { EdgeStrip, type Span } from "./edge_strip.ts";
import { PolylineSampler } from "./polyline_sampler.ts";
import type { Sampler } from "./sampler.ts";

/** Strips that are near one another pick their edges from one shortlist. */
const STRIPS_PER_SHORTLIST = 32;

/** Beyond this many pixels, finding a bound costs more than the readings that it might save. */
const MAX_REACH = 8;

/**
 * Gouraud shading of any polygon: colours are interpolated along the edges, then along the scanline between the two
 * edges next to the point. Outside the polygon, it is the colour of the nearest point of the outline.
 *
 * Its space is the screen. Strip n holds the scanlines from n − ½ to n + ½, so that a pixel's samples lie in two.
 */
export class GouraudSampler implements Sampler {
  readonly prefiltered = false;
  readonly steepest: number;
  readonly #outline: ColoredOutline;
  readonly #outside: PolylineSampler;
  readonly #strips = new Map<number, EdgeStrip>();
  readonly #shortlists = new Map<number, number[]>();
  readonly #span: Span = { left: 0, right: 0 };

  /** `matrix` is from the shape's local space to the screen. */
  constructor(shader: VertexShader, readonly matrix: Matrix) {
    this.#outline = new ColoredOutline(shader, matrix);
    this.#outside = new PolylineSampler(this.#outline);
    this.steepest = convexSlope(this.#outline);
  }

  read(u: number, v: number, rgba: Float64Array): void {
    if (!this.#strip(Math.round(v)).findSpan(u, v, this.#span)) return this.#outside.read(u, v, rgba);
    const outline = this.#outline;
    const { left, right } = this.#span;
    const leftShare = outline.shareAt(left, v);
    const rightShare = outline.shareAt(right, v);
    const start = outline.xAt(left, leftShare);
    const width = outline.xAt(right, rightShare) - start;
    const share = width > 0 ? clamp((u - start) / width, 0, 1) : 0;
    for (let channel = 0; channel < 4; channel++) {
      const from = outline.channelAt(left, leftShare, channel);
      rgba[channel] = from + share * (outline.channelAt(right, rightShare, channel) - from);
    }
  }

  variation(u: number, v: number, reach: number): number {
    const anywhere = 2 * reach * this.steepest;
    if (!(reach <= MAX_REACH)) return anywhere;
    let slope = 0;
    let drift = 0;
    for (let first = Math.round(v - reach), more = Math.round(v + reach) - first; more >= 0; more--) {
      const clearSpan = this.#strip(first + more).clearingAround(u - reach, u + reach);
      if (clearSpan === undefined) return anywhere;
      slope = Math.max(slope, clearSpan.slope);
      drift += clearSpan.drift;
    }
    return Math.min(anywhere, 2 * reach * slope + drift);
  }

  #strip(index: number): EdgeStrip {
    let strip = this.#strips.get(index);
    if (strip === undefined) {
      const edges = this.#shortlist(Math.floor(index / STRIPS_PER_SHORTLIST));
      this.#strips.set(index, strip = new EdgeStrip(this.#outline, edges, index - 0.5, index + 0.5));
    }
    return strip;
  }

  #shortlist(index: number): number[] {
    let edges = this.#shortlists.get(index);
    if (edges === undefined) {
      const { ys, edgeCount } = this.#outline;
      const top = index * STRIPS_PER_SHORTLIST - 0.5;
      const bottom = top + STRIPS_PER_SHORTLIST;
      this.#shortlists.set(index, edges = []);
      for (let edge = 0; edge < edgeCount; edge++) {
        if (Math.min(ys[edge], ys[edge + 1]) <= bottom && Math.max(ys[edge], ys[edge + 1]) >= top) edges.push(edge);
      }
    }
    return edges;
  }
}
