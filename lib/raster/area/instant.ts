/** One sample of a display list, as the shapes that reach a band and the edges that cross each of its rows. */

import { boxAround, cornersOf, intersection, isEmpty, NO_BOX, padded, union } from "../../geometry/box.ts";
import { type Box, clipPolygon } from "../../geometry/clip_polygon.ts";
import { type Matrix, matrixAt } from "../../geometry/matrix.ts";
import { NORMAL } from "../channels/blend.ts";
import type { ColorFilter } from "../channels/color_filter.ts";
import * as L from "../list/display_list.ts";
import type { Samplers } from "../shading/samplers.ts";
import { type Paint, SampledPaint, ViewPaint } from "./paints.ts";

export interface Group {
  readonly entry: number;
  readonly parent: Group | undefined;
  readonly mode: number;
  /** Where its clip's entries start; `entry` if it has none. */
  readonly firstClip: number;
  /** Only an isolated group has one. */
  readonly opacity: number | undefined;
  readonly filter: ColorFilter | undefined;
}

export interface Shape {
  readonly entry: number;
  readonly parent: Group | undefined;
  readonly mode: number;
  readonly color: Float64Array;
  readonly paint: Paint | undefined;
  /** Whether it hides the entries from `firstSibling` up to itself. */
  readonly opaque: boolean;
  readonly firstSibling: number;
  /** The bits of the winding number that put a point inside: all for the nonzero rule, the lowest for even-odd. */
  readonly insideBits: number;
  /** At the point that the sweep has reached. */
  winding: number;
}

/** A straight stretch of a shape's outline, from its upper end: y0 < y1. */
export interface Edge {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  readonly shape: Shape;
  /** +1 if the outline runs down it, −1 if up. */
  readonly winding: number;
}

/**
 * Outlines are clipped this far outside the frame, and never to a band, which would make edges depend on bands. It is
 * beyond any filter's reach, so the edges that clipping makes are never measured.
 */
export const MARGIN = 2;

export class Instant {
  /** The edges that cross each row of `seen`, from its top, in an order that does not depend on the band. */
  readonly rows: Edge[][];
  /** The band, and as much round it as the filter reaches. */
  readonly seen: Box;
  readonly #list: L.DisplayList;
  readonly #guard: Box;

  constructor(
    readonly samplers: Samplers,
    readonly sample: number,
    frame: Box,
    readonly band: Box,
    readonly reach: number,
  ) {
    this.#list = samplers.list;
    this.#guard = padded(frame, MARGIN);
    this.seen = padded(band, reach);
    this.rows = Array.from({ length: this.seen.bottom - this.seen.top }, () => []);
    this.#addEntries(0, this.#list.entries.length / L.ENTRY_SIZE, undefined);
  }

  #addEntries(first: number, end: number, parent: Group | undefined): void {
    const { entries, brushColors } = this.#list;
    for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) {
      const at = entry * L.ENTRY_SIZE;
      if (!this.#isIn(entries[at + L.SAMPLES])) continue;
      const brush = this.#brushOf(entry);
      if (entries[at + L.KIND] === L.GROUP) {
        const firstClip = entries[at + L.FIRST_CLIP];
        const opacity = brush === undefined ? undefined : brushColors[4 * brush + 3];
        const filter = brush === undefined ? undefined : L.filterOf(this.#list, brush);
        const group = { entry, parent, mode: entries[at + L.BLEND], firstClip, opacity, filter };
        this.#addEntries(entries[at + L.FIRST_CHILD], firstClip, group);
        this.#addEntries(firstClip, entry, group);
      } else if (brush !== undefined) this.#addShape(entry, brush, parent, first);
    }
  }

  #addShape(entry: number, brush: number, parent: Group | undefined, firstSibling: number): void {
    const { entries, parts, partBounds, matrices, brushes, brushColors } = this.#list;
    const at = entry * L.ENTRY_SIZE;
    const matrix = matrixAt(matrices, entries[at + L.MATRIX] + this.sample * entries[at + L.MATRIX_STEP]);
    const present: number[] = [];
    let bounds = NO_BOX;
    for (let part = entries[at + L.FIRST_PART]; part < entries[at + L.END_PART]; part++) {
      if (!this.#isIn(parts[part * L.PART_SIZE + L.PART_SAMPLES])) continue;
      const [left, top, right, bottom] = partBounds.subarray(4 * part, 4 * part + 4);
      bounds = union(bounds, boxAround(cornersOf({ left, top, right, bottom }), matrix));
      present.push(part * L.PART_SIZE);
    }
    if (isEmpty(intersection(bounds, this.seen))) return;

    const mode = entries[at + L.BLEND];
    const color = brushColors.subarray(4 * brush, 4 * brush + 4);
    const paint = this.#paintOf(entry, brushes[brush * L.BRUSH_SIZE + L.BRUSH_SHADER], matrix, bounds);
    const opaque = mode === NORMAL && color[3] === 1 && paint === undefined;
    const insideBits = entries[at + L.KIND] === L.NONZERO_SHAPE ? -1 : 1;
    const shape = { entry, parent, mode, color, paint, opaque, firstSibling, insideBits, winding: 0 };
    for (const fields of present) {
      for (let polygon = parts[fields + L.FIRST_POLYGON]; polygon < parts[fields + L.END_POLYGON]; polygon++) {
        this.#addEdges(this.#place(polygon, matrix), shape);
      }
    }
  }

  #paintOf(entry: number, index: number, matrix: Matrix, bounds: Box): Paint | undefined {
    if (index === L.NO_SHADER) return undefined;
    const shader = this.#list.shaders[index];
    if (shader.kind === "view") {
      const { left, top, right, bottom } = padded(bounds, this.reach);
      const whole = {
        left: Math.floor(left),
        top: Math.floor(top),
        right: Math.ceil(right),
        bottom: Math.ceil(bottom),
      };
      return new ViewPaint(shader, matrix, intersection(whole, this.band));
    }
    const sampler = this.samplers.of(entry, index);
    return new SampledPaint(sampler, this.samplers.placing(entry, this.sample, sampler));
  }

  #place(polygon: number, [a, b, c, d, e, f]: Matrix): readonly number[] {
    const { polygons, vertices } = this.#list;
    const placed: number[] = [];
    for (let at = polygons[polygon]; at < polygons[polygon + 1] - 2; at += 2) {
      placed.push(a * vertices[at] + c * vertices[at + 1] + e, b * vertices[at] + d * vertices[at + 1] + f);
    }
    const clipped = clipPolygon(placed, this.#guard);
    // An outline that overflowed would not close, and would spill along its rows.
    return clipped.every(Number.isFinite) ? clipped : [];
  }

  #addEdges(coords: readonly number[], shape: Shape): void {
    const { top, bottom } = this.seen;
    for (let from = coords.length - 2, to = 0; to < coords.length; from = to, to += 2) {
      const downward = coords[from + 1] < coords[to + 1];
      const upper = downward ? from : to;
      const lower = downward ? to : from;
      const y0 = coords[upper + 1];
      const y1 = coords[lower + 1];
      if (y0 === y1 || y1 <= top || y0 >= bottom) continue;
      const edge = { x0: coords[upper], y0, x1: coords[lower], y1, shape, winding: downward ? 1 : -1 };
      for (let row = Math.max(top, Math.floor(y0)); row < y1 && row < bottom; row++) this.rows[row - top].push(edge);
    }
  }

  #brushOf(entry: number): number | undefined {
    const { entries, brushes } = this.#list;
    const at = entry * L.ENTRY_SIZE;
    for (let brush = entries[at + L.FIRST_BRUSH]; brush < entries[at + L.END_BRUSH]; brush++) {
      if (this.#isIn(brushes[brush * L.BRUSH_SIZE + L.BRUSH_SAMPLES])) return brush;
    }
  }

  #isIn(samples: number): boolean {
    return (samples >> this.sample & 1) === 1;
  }
}
