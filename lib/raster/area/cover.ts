/** What covers the left border of the pixel that the sweep along a row has reached. */

import type { Edge, Shape } from "./instant.ts";
import { sortBy } from "./sort.ts";

/** A change in a shape's winding number on the way down the border. */
export interface Step {
  readonly y: number;
  readonly shape: Shape;
  winding: number;
}

function downwards(a: Step, b: Step): number {
  return a.y - b.y || a.shape.entry - b.shape.entry;
}

export class AreaCoverage {
  /** The shapes round the current point, back to front. Between pixels, that point is the top of the border. */
  readonly inside: Shape[] = [];
  /** From the top. A horizontal edge needs no record of its own: it is a step that lasts for many pixels. */
  steps: Step[] = [];

  /** Moves the current point across an edge of `shape`. */
  wind(shape: Shape, change: number): void {
    const { inside } = this;
    const wasInside = (shape.winding & shape.insideBits) !== 0;
    shape.winding += change;
    if (wasInside === ((shape.winding & shape.insideBits) !== 0)) return;
    if (wasInside) {
      for (let at = inside.lastIndexOf(shape) + 1; at < inside.length; at++) inside[at - 1] = inside[at];
      inside.pop();
    } else {
      let at = inside.length;
      for (; at > 0 && inside[at - 1].entry > shape.entry; at--) inside[at] = inside[at - 1];
      inside[at] = shape;
    }
  }

  /** Moves on to the right border of the pixel that holds `pieces`. */
  pass(pieces: readonly Edge[]): void {
    const { steps } = this;
    for (const { y0, y1, shape, winding } of pieces) {
      if (y0 === 0) this.wind(shape, winding);
      else steps.push({ y: y0, shape, winding });
      if (y1 < 1) steps.push({ y: y1, shape, winding: -winding });
    }
    if (steps.length < 2) return;
    sortBy(steps, downwards);
    this.steps = [];
    for (let i = 0; i < steps.length; i++) {
      if (i + 1 < steps.length && downwards(steps[i], steps[i + 1]) === 0) steps[i + 1].winding += steps[i].winding;
      else if (steps[i].winding !== 0) this.steps.push(steps[i]);
    }
  }

  /** Those of a pixel's pieces that do not lie behind an opaque shape which fills it. */
  unhidden(pieces: Edge[]): Edge[] {
    for (let i = this.inside.length - 1; i >= 0; i--) {
      const front = this.inside[i];
      const isOwn = ({ shape }: Edge | Step): boolean => shape === front;
      if (!front.opaque || pieces.some(isOwn) || this.steps.some(isOwn)) continue;
      return pieces.filter(({ shape }) => shape.entry > front.entry || shape.entry < front.firstSibling);
    }
    return pieces;
  }
}
