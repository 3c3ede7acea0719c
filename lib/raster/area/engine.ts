/**
 * The area engine: the limit that accumulation approaches as its offsets grow in number. At each instant it divides
 * every pixel into trapezoids that the same shapes cover throughout, composites each as one sample would be, and weighs
 * it by the filter's integral over it. Coverage never stands in for alpha, so neither seams nor overlaps leak.
 */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { FilterName } from "../../sampling/filters.ts";
import { BAND_ROWS } from "../channels/tiles.ts";
import type { DisplayList } from "../list/display_list.ts";
import type { Band, Engine } from "../list/engine.ts";
import { newLayers } from "../masks/engine.ts";
import { Samplers } from "../shading/samplers.ts";
import { AreaCoverage } from "./cover.ts";
import { Footprint } from "./footprint.ts";
import { type Edge, Instant } from "./instant.ts";
import { Painter } from "./painter.ts";
import { Pieces } from "./pieces.ts";
import { forEachTrapezoid } from "./trapezoids.ts";
import { WeightedRows } from "./weighted_rows.ts";

/** Bands are tall, because each places its outlines and draws its 3D views afresh. */
const BAND_PIXELS = 1 << 18;

export class AreaEngine implements Engine {
  readonly bandRows: number;
  readonly #frame: Box;
  readonly #footprint: Footprint;
  readonly #pieces: Pieces;
  readonly #rows: WeightedRows;
  readonly #layers = newLayers();

  constructor(readonly width: number, height: number, filter: FilterName) {
    this.bandRows = Math.min(height, Math.max(BAND_ROWS, Math.floor(BAND_PIXELS / width)));
    this.#frame = { left: 0, top: 0, right: width, bottom: height };
    this.#footprint = new Footprint(filter);
    this.#pieces = new Pieces(width);
    this.#rows = new WeightedRows(width);
  }

  prepare(list: DisplayList): (band: Band) => void {
    const samplers = new Samplers(list, this.#layers);
    return (band) => {
      const box = { ...this.#frame, top: band.top, bottom: band.bottom };
      for (let sample = 0; sample < list.dx.length; sample++) {
        this.#addInstant(new Instant(samplers, sample, this.#frame, box, this.#footprint.reach), band);
      }
    };
  }

  #addInstant({ rows, seen, reach }: Instant, band: Band): void {
    const cover = new AreaCoverage();
    const painter = new Painter(cover.inside, this.#footprint, this.#rows, band);
    for (let row = seen.top; row < seen.bottom; row++) {
      this.#sweepRow(rows[row - seen.top], row, seen, cover, painter);
      if (row - reach >= band.top) this.#rows.finish(row - reach, band);
    }
  }

  /** Outlines are closed, so `cover` is empty again at the end of the row. */
  #sweepRow(edges: readonly Edge[], row: number, seen: Box, cover: AreaCoverage, painter: Painter): void {
    const paintColumns = (pieces: Edge[], first: number, end: number): void => {
      const left = Math.max(first, seen.left);
      const right = Math.min(end, seen.right);
      if (left < right) forEachTrapezoid(pieces, cover, (part) => painter.paint(part, row, left, right));
    };
    let reached = seen.left;
    for (const column of this.#pieces.cut(edges, row)) {
      const pieces = this.#pieces.take(column);
      // The pixels since the last one with pieces are all covered alike.
      paintColumns([], reached, column);
      paintColumns(cover.unhidden(pieces), column, column + 1);
      cover.pass(pieces);
      reached = column + 1;
    }
  }
}
