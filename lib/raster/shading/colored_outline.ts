import type { Matrix } from "../../geometry/matrix.ts";
import type { VertexShader } from "../list/display_list.ts";

/** A shader's vertices, placed by a matrix. Edge i runs from vertex i to i + 1: a closed outline repeats its first. */
export class ColoredOutline {
  readonly edgeCount: number;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Premultiplied RGBA, four numbers a vertex. */
  readonly colors: Float64Array;

  constructor({ points, colors, closed }: VertexShader, [a, b, c, d, e, f]: Matrix) {
    const count = points.length + (closed ? 1 : 0);
    this.edgeCount = count - 1;
    this.xs = new Float64Array(count);
    this.ys = new Float64Array(count);
    this.colors = new Float64Array(4 * count);
    for (let i = 0; i < count; i++) {
      const [x, y] = points[i % points.length];
      const color = colors[i % points.length];
      this.xs[i] = a * x + c * y + e;
      this.ys[i] = b * x + d * y + f;
      this.colors[4 * i] = color.r * color.a;
      this.colors[4 * i + 1] = color.g * color.a;
      this.colors[4 * i + 2] = color.b * color.a;
      this.colors[4 * i + 3] = color.a;
    }
  }

  /** How far along an edge that is not horizontal it meets the scanline `y`: from 0 to 1, if it does. */
  shareAt(edge: number, y: number): number {
    return (y - this.ys[edge]) / (this.ys[edge + 1] - this.ys[edge]);
  }

  /** Exact at both ends. */
  xAt(edge: number, share: number): number {
    return share === 1 ? this.xs[edge + 1] : this.xs[edge] + share * (this.xs[edge + 1] - this.xs[edge]);
  }

  channelAt(edge: number, share: number, channel: number): number {
    const from = this.colors[4 * edge + channel];
    return from + share * (this.colors[4 * edge + 4 + channel] - from);
  }
}

/** The least and the most of each channel, among some places on an outline. */
export class ColorRange {
  readonly least: number[] = [Infinity, Infinity, Infinity, Infinity];
  readonly most: number[] = [-Infinity, -Infinity, -Infinity, -Infinity];

  clear(): void {
    for (let channel = 0; channel < 4; channel++) {
      this.least[channel] = Infinity;
      this.most[channel] = -Infinity;
    }
  }

  include(outline: ColoredOutline, edge: number, share: number): void {
    for (let channel = 0; channel < 4; channel++) {
      const value = outline.channelAt(edge, share, channel);
      if (value < this.least[channel]) this.least[channel] = value;
      if (value > this.most[channel]) this.most[channel] = value;
    }
  }

  /** The most that any channel differs between a colour of this range and one of `other`, which may be the same. */
  distanceTo(other: ColorRange): number {
    let distance = 0;
    for (let i = 0; i < 4; i++) {
      distance = Math.max(distance, this.most[i] - other.least[i], other.most[i] - this.least[i]);
    }
    return distance;
  }
}
