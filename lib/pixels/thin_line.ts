/**
 * One-pixel lines. In each column every method picks the row nearest to the line, and the greater row at a tie. All
 * three work in whole numbers, so that rounding cannot make them disagree.
 */

import type { PixelHandler, ShallowLine } from "./octants.ts";

/** The part of a line that crosses the image's columns. */
interface Run {
  readonly first: number;
  readonly last: number;
  readonly dx: number;
  readonly dy: number;
  /** The row in the first column. */
  readonly row: number;
  /** How far below the top of that row the line passes, in units of 1 / (2 dx): from 0 up to 2 dx. */
  readonly depth: number;
}

type Plot = (x: number, y: number) => void;

/** Evaluates the line's equation afresh in every column. */
function naive({ first, last, dx, dy, row, depth }: Run, plot: Plot): void {
  for (let x = first; x <= last; x++) plot(x, row + divide(x - first, 2 * dy, depth, 2 * dx)[0]);
}

/** Asks on which side of the line lies the midpoint between the two pixels that may come next. */
function midpoint({ first, last, dx, dy, row, depth }: Run, plot: Plot): void {
  const step = dy < 0 ? -1 : 1;
  // The line's implicit function at that midpoint: positive where the line passes below it.
  let decision = depth + 2 * dy - (dy < 0 ? 0 : 2 * dx);
  for (let x = first, y = row; x <= last; x++) {
    plot(x, y);
    const diagonal = dy < 0 ? decision < 0 : decision >= 0;
    if (diagonal) y += step;
    decision += diagonal ? 2 * (dy - step * dx) : 2 * dy;
  }
}

/** Adds up the error, and changes row when it overflows. */
function bresenham({ first, last, dx, dy, row, depth }: Run, plot: Plot): void {
  for (let x = first, y = row, error = depth; x <= last; x++) {
    plot(x, y);
    error += 2 * dy;
    if (error >= 2 * dx) {
      y++;
      error -= 2 * dx;
    } else if (error < 0) {
      y--;
      error += 2 * dx;
    }
  }
}

const METHODS = { naive, midpoint, bresenham };

/** Reports the image's pixels on a line whose ends are whole numbers. */
export function traceThinLine(line: ShallowLine, method: keyof typeof METHODS, onPixel: PixelHandler): void {
  const { x0, y0, x1, y1, columns, rows, columnStride, rowStride } = line;
  const first = Math.max(x0, 0);
  const last = Math.min(x1, columns - 1);
  if (first > last) return;
  // A single pixel is the start of a level line.
  const dx = Math.max(x1 - x0, 1);
  const dy = y1 - y0;
  // Jumping to the state that stepping would reach, instead of moving the end, keeps the very same pixels.
  const [descent, depth] = divide(first - x0, 2 * dy, dx, 2 * dx);
  METHODS[method]({ first, last, dx, dy, row: y0 + descent, depth }, (x, y) => {
    if (y >= 0 && y < rows) onPixel(x * columnStride + y * rowStride, (x - x0) / dx, 1);
  });
}

/** The floor and the remainder of (steps × rise + start) / divisor, exact even where the product outgrows a double. */
function divide(steps: number, rise: number, start: number, divisor: number): [number, number] {
  if (Math.abs(steps * rise) + start < 2 ** 52) {
    const total = steps * rise + start;
    const quotient = Math.floor(total / divisor);
    return [quotient, total - quotient * divisor];
  }
  const total = BigInt(steps) * BigInt(rise) + BigInt(start);
  const by = BigInt(divisor);
  const remainder = (total % by + by) % by;
  return [Number((total - remainder) / by), Number(remainder)];
}
