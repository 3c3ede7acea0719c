/** Whether a list changes so little and so evenly that, once blurred, its middle instant can stand for it. */

import { cornersOf } from "../../geometry/box.ts";
import * as L from "../list/display_list.ts";
import { areAlike } from "../shading/similarity.ts";
import { boundsOf, shapeInSample, type ShapeSample, verticesOf } from "./steps.ts";

/** How far from the middle instant things may get: in σ for places, and as a share of σ or of full colour. */
const SHIFT = 0.25;
const SIGMA_CHANGE = 0.1;
const COLOR_CHANGE = 6 / 255;
/** The share of those by which the change may depart from a straight line. Only a straight change cancels out. */
const BEND = 0.06;

/** `samples` are evenly spaced in time, and `sigmas` has each one's blur in the list's own units. */
export function changesLittle(list: L.DisplayList, samples: readonly number[], sigmas: readonly number[]): boolean {
  const middle = sigmas[samples.length >> 1];
  const all = samples.reduce((mask, sample) => mask | 1 << sample, 0);
  if (!isSlight(sigmas.map((sigma) => [sigma / (SIGMA_CHANGE * middle)]))) return false;
  const { entries } = list;
  for (let entry = 0, at = 0; at < entries.length; entry++, at += L.ENTRY_SIZE) {
    if (entries[at + L.SAMPLES] !== all) return false;
    const brushCount = entries[at + L.END_BRUSH] - entries[at + L.FIRST_BRUSH];
    if (brushCount > 1 && !isSlight(samples.map((sample) => colorOf(list, entry, sample)))) return false;
    if (entries[at + L.KIND] === L.GROUP) {
      const [first, last] = [entries[at + L.FIRST_BRUSH], entries[at + L.END_BRUSH] - 1];
      const [one, other] = first < last ? [first, last].map((brush) => L.filterOf(list, brush)) : [];
      if (one && other && !areAlike(one, other, COLOR_CHANGE)) return false;
      continue;
    }
    const partCount = entries[at + L.END_PART] - entries[at + L.FIRST_PART];
    if (brushCount === 1 && partCount === 1 && entries[at + L.MATRIX_STEP] === 0) continue;
    const shapes = samples.map((sample) => shapeInSample(list, entry, sample));
    if (!shapes.every((shape) => shape !== undefined) || !keepsItsShader(shapes)) return false;
    if (!isSlight(shapes.map((shape) => placesOf(shape, partCount > 1).map((x) => x / (SHIFT * middle))))) {
      return false;
    }
  }
  return true;
}

/** Each row has the same measures at the next instant, in units of what is allowed. */
function isSlight(rows: readonly (readonly number[])[]): boolean {
  const first = rows[0];
  const last = rows.at(-1)!;
  return rows.every((row, k) =>
    row.every((value, i) => {
      const change = last[i] - first[i];
      const expected = first[i] + change * k / Math.max(1, rows.length - 1);
      return Math.abs(change) <= 2 && Math.abs(value - expected) <= BEND;
    })
  );
}

function colorOf({ entries, brushes, brushColors }: L.DisplayList, entry: number, sample: number): number[] {
  const end = entries[entry * L.ENTRY_SIZE + L.END_BRUSH];
  let brush = entries[entry * L.ENTRY_SIZE + L.FIRST_BRUSH];
  while (brush < end && (brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES] >> sample & 1) === 0) brush++;
  return [0, 1, 2, 3].map((channel) => brush < end ? brushColors[4 * brush + channel] / COLOR_CHANGE : NaN);
}

function keepsItsShader(shapes: readonly ShapeSample[]): boolean {
  const { shader: first } = shapes[0];
  return shapes.every(({ shader }) => {
    if (shader === first) return true;
    if (!shader || !first || !areAlike(first, shader, BEND * COLOR_CHANGE)) return false;
    return "geometry" in first && "geometry" in shader && first.geometry.every((x, i) => x === shader.geometry[i]);
  });
}

/** Lengths that say where a shape is: the corners of its box and, if it `morphs`, how its area lies within that. */
function placesOf(shape: ShapeSample, morphs: boolean): number[] {
  const [a, b, c, d, e, f] = shape.matrix;
  const bounds = boundsOf(shape);
  const corners = cornersOf(bounds);
  const places = corners.map((value, i) =>
    i % 2 === 0 ? a * value + c * corners[i + 1] + e : b * corners[i - 1] + d * value + f
  );
  if (!morphs) return places;
  const width = bounds.right - bounds.left;
  const height = bounds.bottom - bounds.top;
  const scale = Math.sqrt(Math.abs(a * d - b * c));
  const [area, momentX, momentY] = momentsOf(shape, bounds.left + width / 2, bounds.top + height / 2);
  const size = width + height || 1;
  return [...places, scale * area / (2 * size), 2 * scale * momentX / size ** 2, 2 * scale * momentY / size ** 2];
}

/** The signed area of an outline, and its first moments about a point. */
function momentsOf({ list, part }: ShapeSample, x: number, y: number): [number, number, number] {
  const { parts, polygons } = list;
  const vertices = verticesOf(list, part);
  const first = parts[part * L.PART_SIZE + L.FIRST_POLYGON];
  let area = 0;
  let momentX = 0;
  let momentY = 0;
  for (let polygon = first; polygon < parts[part * L.PART_SIZE + L.END_POLYGON]; polygon++) {
    for (let at = polygons[polygon] - polygons[first]; at + 2 < polygons[polygon + 1] - polygons[first]; at += 2) {
      const x0 = vertices[at] - x;
      const y0 = vertices[at + 1] - y;
      const x1 = vertices[at + 2] - x;
      const y1 = vertices[at + 3] - y;
      const triangle = (x0 * y1 - x1 * y0) / 2;
      area += triangle;
      momentX += triangle * (x0 + x1) / 3;
      momentY += triangle * (y0 + y1) / 3;
    }
  }
  return [area, momentX, momentY];
}
