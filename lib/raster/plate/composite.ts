/** Compositing along a row, in premultiplied sRGB: four numbers a point. */

import { blend, blendOnto, blendRow, ERASE, isAssociative, NORMAL } from "../channels/blend.ts";
import { type ColorFilter, filterRow } from "../channels/color_filter.ts";
import { MAX_ROW, type PlacedSampler, readRow, RowPoints } from "../shading/sampler.ts";

/** One layer of a composite: a flat colour, or a tint times either shading or an isolated composite. */
export interface Term {
  readonly tint: Float64Array;
  readonly mode: number;
  readonly shading: PlacedSampler | undefined;
  /** The shading need only be read at knots that are 2^shift columns apart. */
  readonly shift: number;
  readonly content: readonly Term[] | undefined;
  /** What is done to the content, before the tint. */
  readonly filter: ColorFilter | undefined;
}

/** A mode of the plate's own: what erasing with the inverse of a mask comes to. */
const KEEP = ERASE + 1;

export function flatTerm(tint: Float64Array, mode: number): Term {
  return { tint, mode, shading: undefined, shift: 0, content: undefined, filter: undefined };
}

export function isFlat({ shading, content }: Term): boolean {
  return shading === undefined && content === undefined;
}

export function isOpaque({ tint, shading, content, filter }: Term): boolean {
  if (tint[3] !== 1 || filter?.toLuminance) return false;
  return shading ? shading.sampler.opaque === true : content === undefined || areOpaque(content);
}

/** Every blend mode keeps an alpha of 1, but a mask does not. */
export function areOpaque(terms: readonly Term[]): boolean {
  return (terms.findLast((term) => term.mode >= ERASE || isOpaque(term))?.mode ?? ERASE) < ERASE;
}

/** Puts a term in front of the others, leaving out what cannot be seen and joining flat colours. */
export function addTerm(terms: Term[], term: Term): void {
  const { tint, mode } = term;
  const last = terms.at(-1);
  if (tint[3] === 0 || mode >= ERASE && !last) return;
  if ((mode === NORMAL || mode === ERASE) && isOpaque(term)) {
    terms.length = 0;
    if (mode === ERASE) return;
  } else if (
    last && isFlat(last) && isFlat(term) && (terms.length === 1 || last.mode === mode && isAssociative(mode))
  ) {
    const joined = last.tint.slice();
    blendOnto(joined, 0, mode, tint[0], tint[1], tint[2], tint[3]);
    terms[terms.length - 1] = flatTerm(joined, last.mode);
    return;
  }
  terms.push(term);
}

/** An isolated group, whose term has no content yet. Any blend, over nothing, gives the source. */
export function addGroup(terms: Term[], content: readonly Term[], group: Term): void {
  const { tint: opacity, mode, filter } = group;
  const [first, second] = content;
  if (!first) return;
  if (mode === ERASE && content.length === 2 && second.mode === ERASE && isOpaque(first) && isOpaque(group)) {
    return addTerm(terms, { ...second, mode: KEEP });
  }
  if (second || filter && !isFlat(first)) return addTerm(terms, { ...group, content });
  const tint = first.tint.map((value) => value * opacity[3]);
  if (filter) filterRow(filter, tint, 0, 4);
  addTerm(terms, { ...first, mode, tint });
}

/** A smooth term has knots of its own when the others need this many times as many, as a photograph under it does. */
const WORTH_KNOTS = 4;

const knots = new Float64Array(4 * MAX_ROW);
const knotPoints = new RowPoints();

/** A row for each level of nesting. */
const scratch: Float64Array[] = [];

/** Writes the composite of `terms`, back to front. There must be at least one. */
export function composite(terms: readonly Term[], points: RowPoints, out: Float64Array, level = 0): void {
  const size = points.count << 2;
  const source = scratch[level] ??= new Float64Array(4 * MAX_ROW);
  if (isFlat(terms[0])) fill(terms[0].tint, size, out);
  else {
    readTerm(terms[0], points, out, level);
    multiply(terms[0].tint, size, out);
  }
  for (let i = 1; i < terms.length; i++) {
    const term = terms[i];
    if (isFlat(term) && term.mode === NORMAL) {
      putFlatOver(term.tint, size, out);
      continue;
    }
    if (isFlat(term)) source.fill(1, 0, size);
    else readTerm(term, points, source, level);
    if (term.mode === NORMAL) putOver(source, term.tint, size, out);
    else if (term.mode === KEEP) keep(source, term.tint[3], size, out);
    else (isAssociative(term.mode) ? putBlended : blendRow)(source, term.tint, term.mode, size, out);
  }
}

function readTerm(
  { shading, shift, content, filter }: Term,
  points: RowPoints,
  out: Float64Array,
  level: number,
): void {
  if (!shading) {
    composite(content!, points, out, level + 1);
    return filter && filterRow(filter, out, 0, points.count << 2);
  }
  if (1 << shift < WORTH_KNOTS * points.step) return readRow(shading, points, out);
  const firstKnot = points.first >> shift;
  const lastKnot = points.first + (points.count - 1) * points.step >> shift;
  readRow(shading, knotPoints.set(points.row, firstKnot << shift, lastKnot - firstKnot + 2, 1 << shift), knots);
  interpolate(shift, points, out);
}

function interpolate(shift: number, { first, count, step }: RowPoints, out: Float64Array): void {
  const within = (1 << shift) - 1;
  const share = 1 / (1 << shift);
  for (let to = 0, x = first & within; to < count << 2; to += 4, x += step) {
    const p = x >> shift << 2;
    const q = p + 4 | 0;
    const along = (x & within) * share;
    out[to] = knots[p] + along * (knots[q] - knots[p]);
    out[to | 1] = knots[p | 1] + along * (knots[q | 1] - knots[p | 1]);
    out[to | 2] = knots[p | 2] + along * (knots[q | 2] - knots[p | 2]);
    out[to | 3] = knots[p | 3] + along * (knots[q | 3] - knots[p | 3]);
  }
}

function fill(color: Float64Array, size: number, out: Float64Array): void {
  const r = color[0];
  const g = color[1];
  const b = color[2];
  const a = color[3];
  for (let at = 0; at < size; at += 4) {
    out[at] = r;
    out[at | 1] = g;
    out[at | 2] = b;
    out[at | 3] = a;
  }
}

function multiply(tint: Float64Array, size: number, out: Float64Array): void {
  if (tint[0] === 1 && tint[1] === 1 && tint[2] === 1 && tint[3] === 1) return;
  for (let at = 0; at < size; at++) out[at] *= tint[at & 3];
}

function keep(mask: Float64Array, strength: number, size: number, out: Float64Array): void {
  for (let at = 0; at < size; at += 4) {
    const share = mask[at | 3] * strength;
    out[at] *= share;
    out[at | 1] *= share;
    out[at | 2] *= share;
    out[at | 3] *= share;
  }
}

function putFlatOver(color: Float64Array, size: number, out: Float64Array): void {
  const r = color[0];
  const g = color[1];
  const b = color[2];
  const a = color[3];
  const rest = 1 - a;
  for (let at = 0; at < size; at += 4) {
    out[at] = r + out[at] * rest;
    out[at | 1] = g + out[at | 1] * rest;
    out[at | 2] = b + out[at | 2] * rest;
    out[at | 3] = a + out[at | 3] * rest;
  }
}

function putOver(source: Float64Array, tint: Float64Array, size: number, out: Float64Array): void {
  const r = tint[0];
  const g = tint[1];
  const b = tint[2];
  const a = tint[3];
  for (let at = 0; at < size; at += 4) {
    const alpha = source[at | 3] * a;
    const rest = 1 - alpha;
    out[at] = source[at] * r + out[at] * rest;
    out[at | 1] = source[at | 1] * g + out[at | 1] * rest;
    out[at | 2] = source[at | 2] * b + out[at | 2] * rest;
    out[at | 3] = alpha + out[at | 3] * rest;
  }
}

function putBlended(source: Float64Array, tint: Float64Array, mode: number, size: number, out: Float64Array): void {
  const r = tint[0];
  const g = tint[1];
  const b = tint[2];
  const a = tint[3];
  for (let at = 0; at < size; at += 4) {
    const alpha = source[at | 3] * a;
    const backAlpha = out[at | 3];
    out[at] = blend(mode, source[at] * r, alpha, out[at], backAlpha);
    out[at | 1] = blend(mode, source[at | 1] * g, alpha, out[at | 1], backAlpha);
    out[at | 2] = blend(mode, source[at | 2] * b, alpha, out[at | 2], backAlpha);
    out[at | 3] = blend(mode, alpha, alpha, backAlpha, backAlpha);
  }
}
