/** Cuts the edges of one row at the borders of its pixels. */

import { clamp } from "../../support/numbers.ts";
import { type Edge, MARGIN } from "./instant.ts";

/** Where an edge is at height `y`. */
export function xAt({ x0, y0, x1, y1 }: Edge, y: number): number {
  return y === y1 ? x1 : x0 + (x1 - x0) * ((y - y0) / (y1 - y0));
}

export class Pieces {
  /** By column, from −MARGIN. */
  readonly #cells: (Edge[] | undefined)[];

  constructor(readonly width: number) {
    this.#cells = new Array(width + 2 * MARGIN).fill(undefined);
  }

  /** Cuts up the part of `edges` that lies in `row`, and returns the columns that got pieces, from the left. */
  cut(edges: readonly Edge[], row: number): Int32Array {
    const columns: number[] = [];
    for (const edge of edges) this.#cutEdge(edge, row, columns);
    return Int32Array.from(columns).sort();
  }

  /** Removes the pieces in one pixel. They are measured from its top left corner. */
  take(column: number): Edge[] {
    const pieces = this.#cells[column + MARGIN]!;
    this.#cells[column + MARGIN] = undefined;
    return pieces;
  }

  /** Consecutive pieces share their end's y to the last bit, which is what lets their steps cancel. */
  #cutEdge(edge: Edge, row: number, columns: number[]): void {
    const upper = Math.max(edge.y0, row);
    const lower = Math.min(edge.y1, row + 1);
    const top = upper - row;
    const bottom = lower - row;
    const start = xAt(edge, upper);
    const end = xAt(edge, lower);
    const last = this.#columnOf(end);
    const direction = end > start ? 1 : -1;
    const { shape, winding } = edge;
    for (let column = this.#columnOf(start), x0 = start, y0 = top; y0 < bottom; column += direction) {
      const x1 = column === last ? end : direction > 0 ? column + 1 : column;
      const y1 = column === last ? bottom : clamp(top + (bottom - top) * (x1 - start) / (end - start), y0, bottom);
      if (y0 < y1) {
        const cell = this.#cells[column + MARGIN] ??= [];
        if (cell.push({ x0: x0 - column, y0, x1: x1 - column, y1, shape, winding }) === 1) columns.push(column);
      }
      x0 = x1;
      y0 = y1;
    }
  }

  #columnOf(x: number): number {
    return clamp(Math.floor(x), -MARGIN, this.width + MARGIN - 1);
  }
}
