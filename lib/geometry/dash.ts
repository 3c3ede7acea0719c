/** Dashes and trimming: which pieces of a path the pen draws. */

import { show, ShutterlineError } from "../support/errors.ts";
import { clamp, lastAtMost } from "../support/numbers.ts";
import { type ContourMeasure, measurePath, type PathMeasure } from "./measure.ts";
import type { Contour, Path } from "./path.ts";
import { isBareMove, type Pose, poseOfDot, segmentsOf, type Span } from "./segment.ts";

const MAX_DASHES = 1_000_000;

/** What is drawn without lifting the pen: spans that meet end to end, or a dot, which has only its caps. */
export type Piece = { readonly spans: readonly Span[]; readonly closed: boolean } | { readonly dot: Pose };

/** Two distances along a contour. They are equal for a dot. */
type Range = readonly [from: number, to: number];

/** The pattern starts afresh on each contour, and stays where it is on the whole path however that is trimmed. */
export function* piecesOf(
  path: Path,
  dash: readonly number[],
  dashOffset: number,
  trim: readonly [number, number],
): Generator<Piece> {
  const from = clamp(Math.min(...trim), 0, 1);
  const to = clamp(Math.max(...trim), 0, 1);
  if (from === to) return;
  const pattern = dash.some((length) => length > 0) ? new DashPattern(dash, dashOffset) : undefined;
  if (pattern === undefined && from === 0 && to === 1) {
    for (const contour of path) if (!isBareMove(contour)) yield wholePiece(contour);
    return;
  }

  const measure = measurePath(path);
  if (pattern && pattern.countOn(measure) > MAX_DASHES) {
    throw new ShutterlineError(
      `dash ${show(dash)} makes over a million pieces of a path ${+measure.length.toPrecision(6)} long; ` +
        "use longer dashes or gaps",
    );
  }
  for (const [index, contour] of measure.contours.entries()) {
    const start = measure.starts[index];
    const kept: Range = [from * measure.length - start, to * measure.length - start];
    if (kept[1] < 0 || kept[0] > contour.length) continue;
    const ranges: Range[] = pattern?.dashesOn(contour, kept) ?? [[0, contour.length]];
    yield* piecesIn(contour, trimmed(ranges, kept, contour));
  }
}

function wholePiece(contour: Contour): Piece {
  const spans = segmentsOf(contour).map((segment) => ({ segment, from: 0, to: 1 }));
  return spans.length === 0 ? { dot: poseOfDot(contour) } : { spans, closed: contour.closed };
}

/** Dots stay dots, but a range that is cut down to nothing does not become one. */
function trimmed(ranges: readonly Range[], kept: Range, { length, dust }: ContourMeasure): Range[] {
  const result: Range[] = [];
  for (const range of ranges) {
    const from = Math.max(range[0], kept[0], 0);
    const to = Math.min(range[1], kept[1], length);
    if (range[1] - range[0] <= dust ? to - from >= -dust : to - from > dust) result.push([from, to]);
  }
  return result;
}

function* piecesIn(contour: ContourMeasure, ranges: Range[]): Generator<Piece> {
  if (ranges.length === 0) return;
  const { length, dust } = contour;
  const isDot = ([from, to]: Range): boolean => to - from <= dust;
  const first = ranges[0];
  const last = ranges.at(-1)!;
  const crossesStart = contour.contour.closed && first[0] <= dust && last[1] >= length - dust;
  if (crossesStart && !isDot(first) && !isDot(last)) {
    const closed = first === last;
    const spans = contour.spansBetween(...last);
    yield { spans: closed ? spans : spans.concat(contour.spansBetween(...first)), closed };
    ranges = ranges.slice(1, -1);
  }
  for (const range of ranges) {
    yield isDot(range) ? { dot: contour.poseAt(range[0]) } : { spans: contour.spansBetween(...range), closed: false };
  }
}

class DashPattern {
  /** Where each dash of one period starts and ends. */
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #period: number = 0;
  /** How far into the period a contour starts. */
  readonly #phase: number;

  constructor(dash: readonly number[], offset: number) {
    const lengths = (dash.length % 2 === 0 ? dash : dash.concat(dash)).map((length) => Math.max(0, length));
    for (let i = 0; i < lengths.length; i += 2) {
      this.#starts.push(this.#period);
      this.#ends.push(this.#period + lengths[i]);
      this.#period += lengths[i] + lengths[i + 1];
    }
    const rest = offset % this.#period;
    this.#phase = rest < 0 ? rest + this.#period : rest;
  }

  countOn({ length }: PathMeasure): number {
    return length / this.#period * this.#starts.length;
  }

  /** At least the dashes that touch `kept`, uncut. As in SVG, none starts at the very end of the contour. */
  dashesOn({ length, dust }: ContourMeasure, kept: Range): Range[] {
    const ranges: Range[] = [];
    const first = Math.max(0, kept[0]) + this.#phase - dust;
    let cycle = Math.max(0, Math.floor(first / this.#period));
    let index = Math.max(0, lastAtMost(this.#starts, first - cycle * this.#period));
    while (true) {
      // Each dash is placed from the start, since a running sum would drift.
      const origin = (cycle === 0 ? 0 : cycle * this.#period) - this.#phase;
      const from = origin + this.#starts[index];
      const to = origin + this.#ends[index];
      if (!(from <= 0 || (from < length - dust && from <= kept[1] + dust))) return ranges;
      if (length > 0) ranges.push([from, to]);
      else if (to > 0 || from === 0) return [[0, 0]];
      if (++index === this.#starts.length) [cycle, index] = [cycle + 1, 0];
    }
  }
}
