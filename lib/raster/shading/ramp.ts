import type { Color } from "../../color/color.ts";
import type { GradientPaint } from "../../color/gradient.ts";
import type { RowPoints } from "./sampler.ts";

// Fields of a segment: where it starts, its colour there and that colour's slopes, and the same two for the travel.
const START = 0;
const COLOR = 1;
const SLOPE = 5;
const TRAVEL = 9;
const RATE = 10;
const SIZE = 11;

const TINY = 1e-9;

/** A gradient's colours as a function of one number. It is exact, not a table, so a hard stop stays where it is. */
export class Ramp {
  readonly steepest: number = 0;
  readonly opaque: boolean;
  /** Segment s holds from `#borders[s]` up to the next. The first and last are flat and endless. */
  readonly #borders: Float64Array;
  readonly #segments: Float64Array;
  /** After how long it repeats: 0 for never. */
  readonly #period: number;
  readonly #premultiplied: boolean;
  /** The travel from the first colour to the last, and over a whole period. */
  readonly #oneWay: number;
  readonly #lap: number;
  readonly #jumpsBack: boolean;
  /** Where the next search starts: neighbouring pixels nearly always share a segment. */
  #segment = 0;

  constructor({ offsets, colors, spread, premultiplied }: GradientPaint) {
    this.#borders = Float64Array.of(-Infinity, ...offsets, NaN);
    this.#period = spread === "pad" ? 0 : spread === "repeat" ? 1 : 2;
    this.#premultiplied = premultiplied;
    this.opaque = colors.every(({ a }) => a === 1);
    const segments = this.#segments = new Float64Array(SIZE * (offsets.length + 1));
    const values = colors.map(({ r, g, b, a }) => premultiplied ? [r * a, g * a, b * a, a] : [r, g, b, a]);
    segments.set(values[0], COLOR);
    let travel = 0;
    offsets.forEach((offset, i) => {
      const at = SIZE * (i + 1);
      const next = Math.min(i + 1, offsets.length - 1);
      const length = offsets[next] - offset;
      const change = colorDistance(colors[i], colors[next]);
      segments.set([offset, ...values[i]], at + START);
      segments[at + TRAVEL] = travel;
      travel += change;
      if (change === 0) return;
      segments.set(values[i].map((value, channel) => (values[next][channel] - value) / length), at + SLOPE);
      segments[at + RATE] = change / length;
    });
    const jumpBack = spread === "repeat" ? colorDistance(colors[0], colors.at(-1)!) : 0;
    this.#oneWay = travel;
    this.#jumpsBack = jumpBack > 0;
    this.#lap = this.#period * travel + jumpBack;
    for (let at = RATE; at < segments.length; at += SIZE) this.steepest = Math.max(this.steepest, segments[at]);
    if (jumpBack > 0) this.steepest = Infinity;
  }

  read(position: number, rgba: Float64Array, to: number): void {
    const t = this.#period === 0 ? position : this.#fold(position);
    const segments = this.#segments;
    const at = this.#find(t);
    const along = t - segments[at + START];
    const alpha = segments[at + COLOR + 3] + along * segments[at + SLOPE + 3];
    const weight = this.#premultiplied ? 1 : alpha;
    rgba[to] = weight * (segments[at + COLOR] + along * segments[at + SLOPE]);
    rgba[to + 1] = weight * (segments[at + COLOR + 1] + along * segments[at + SLOPE + 1]);
    rgba[to + 2] = weight * (segments[at + COLOR + 2] + along * segments[at + SLOPE + 2]);
    rgba[to + 3] = alpha;
  }

  /** `read` at `start + rate × column` for some columns. */
  readAlong(start: number, rate: number, { first, count, step }: RowPoints, out: Float64Array): void {
    const end = first + count * step;
    const segments = this.#segments;
    const at = this.#period === 0 && (this.opaque || this.#premultiplied) ? this.#find(rate * first + start) : -1;
    if (at < 0 || at !== this.#find(rate * (end - step) + start)) {
      for (let to = 0, column = first; column < end; to += 4, column += step) this.read(rate * column + start, out, to);
      return;
    }
    const origin = segments[at + START];
    const r = segments[at + COLOR];
    const g = segments[at + COLOR + 1];
    const b = segments[at + COLOR + 2];
    const a = segments[at + COLOR + 3];
    const dr = segments[at + SLOPE];
    const dg = segments[at + SLOPE + 1];
    const db = segments[at + SLOPE + 2];
    const da = segments[at + SLOPE + 3];
    for (let to = 0, column = first; column < end; to += 4, column += step) {
      const along = rate * column + start - origin;
      out[to] = r + along * dr;
      out[to | 1] = g + along * dg;
      out[to | 2] = b + along * db;
      out[to | 3] = a + along * da;
    }
  }

  /** The sum of all change of colour from position 0 to here. Two positions differ by at most the travel between. */
  travel(position: number): number {
    const period = this.#period;
    const laps = period === 0 ? 0 : Math.floor(position / period);
    const t = period === 0 ? position : this.#fold(position);
    const segments = this.#segments;
    const at = this.#find(t);
    const out = segments[at + TRAVEL] + (t - segments[at + START]) * segments[at + RATE];
    return laps * this.#lap + (period === 2 && position - 2 * laps > 1 ? 2 * this.#oneWay - out : out);
  }

  /** `steepest` between two positions. */
  steepestBetween(from: number, to: number): number {
    if (this.#period !== 0 && Math.floor(from) !== Math.floor(to)) {
      if (this.#jumpsBack || to - from >= 1) return this.steepest;
      const turn = Math.floor(to);
      return Math.max(this.#steepestWithin(from, turn - TINY), this.#steepestWithin(turn + TINY, to));
    }
    return this.#steepestWithin(from, to);
  }

  /** A bound on the error of a straight line between readings that are `gap` apart, and between these two positions. */
  errorAcross(from: number, to: number, gap: number): number {
    const change = this.steepestBetween(from, to) * gap;
    const hasCorner = this.#period !== 0 && Math.floor(from) !== Math.floor(to) ||
      this.#locate(from) !== this.#locate(to);
    // Colours that are mixed before they are multiplied by their alpha do not run straight.
    return (this.opaque || this.#premultiplied ? 0 : change * change / 4) + (hasCorner ? change / 2 : 0);
  }

  #steepestWithin(from: number, to: number): number {
    const one = this.#locate(from);
    const other = this.#locate(to);
    let most = 0;
    for (let at = Math.min(one, other); at <= Math.max(one, other); at += SIZE) {
      most = Math.max(most, this.#segments[at + RATE]);
    }
    return most;
  }

  #locate(position: number): number {
    return this.#find(this.#period === 0 ? position : this.#fold(position));
  }

  #fold(position: number): number {
    const t = position - this.#period * Math.floor(position / this.#period);
    return t > 1 ? 2 - t : t;
  }

  #find(t: number): number {
    const borders = this.#borders;
    let segment = this.#segment;
    while (t < borders[segment]) segment--;
    while (t >= borders[segment + 1]) segment++;
    return SIZE * (this.#segment = segment);
  }
}

/** A bound on the difference in any premultiplied channel, whichever way the two are mixed. */
export function colorDistance(one: Color, other: Color): number {
  const straight = Math.max(Math.abs(one.r - other.r), Math.abs(one.g - other.g), Math.abs(one.b - other.b));
  return straight * Math.max(one.a, other.a) + Math.abs(one.a - other.a);
}
