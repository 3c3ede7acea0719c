/** The grid of tiles in which frames are compared, reused and given more samples. A row of tiles is a band. */

import type { Box } from "../../geometry/clip_polygon.ts";

/** Work is always divided at multiples of this, since how paint is grouped for shading depends on the band. */
export const BAND_ROWS = 32;

/** A tile is as wide as a word of a bitmap. */
export const TILE = BAND_ROWS;
export const TILE_SHIFT = 5;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function tilesAlong(pixels: number): number {
  return pixels + TILE - 1 >> TILE_SHIFT;
}

export function tileCount({ width, height }: Size): number {
  return tilesAlong(width) * tilesAlong(height);
}

/** 1 for each tile of a frame that is to be drawn, row by row. Without one, all are. */
export type TileChoice = Uint8Array | undefined;

/** The chosen stretches of the band that holds `row`, as pairs of a first and an end column. */
export function chosenColumns(chosen: TileChoice, width: number, row: number): number[] {
  if (chosen === undefined) return [0, width];
  const across = tilesAlong(width);
  const start = (row >> TILE_SHIFT) * across;
  const columns: number[] = [];
  for (let tile = 0; tile < across; tile++) {
    if (chosen[start + tile] !== columns.length % 2) columns.push(tile * TILE);
  }
  if (columns.length % 2 === 1) columns.push(width);
  return columns;
}

export function chosenBoxes(chosen: TileChoice, { width, height }: Size): Box[] {
  const boxes: Box[] = [];
  for (let top = 0; top < height; top += TILE) {
    const columns = chosenColumns(chosen, width, top);
    const bottom = Math.min(height, top + TILE);
    for (let i = 0; i < columns.length; i += 2) boxes.push({ left: columns[i], top, right: columns[i + 1], bottom });
  }
  return boxes;
}

/** Visits the chosen pixels of the rows [top, bottom), as ranges of indices that count from the first of those rows. */
export function forEachChosenRange(
  chosen: TileChoice,
  width: number,
  top: number,
  bottom: number,
  visit: (start: number, end: number) => void,
): void {
  let start = 0;
  let end = 0;
  for (let first = top; first < bottom; first += TILE) {
    const columns = chosenColumns(chosen, width, first);
    const stop = (Math.min(bottom, first + TILE) - top) * width;
    for (let origin = (first - top) * width; origin < stop; origin += width) {
      for (let i = 0; i < columns.length; i += 2) {
        if (origin + columns[i] > end) {
          if (start < end) visit(start, end);
          start = origin + columns[i];
        }
        end = origin + columns[i + 1];
      }
    }
  }
  if (start < end) visit(start, end);
}
