/**
 * A stroke is the area that a rib sweeps: a line as long as the stroke is wide, held square to the path. This file
 * chooses the poses between which the rib's ends may be taken to move in straight lines.
 */

import { type Curve, Line, type Pose, type Span } from "./segment.ts";

/** In radians: beyond this, the estimate of a step's error means little. */
const MAX_TURN = 1;
/** Lifting the vertices (see `stroke_side.ts`) takes a third off the gap between a chord and its curve. */
const SLACK = 1.5;
/** A step shorter than this share of the tolerance turns on the spot. */
const SPOT = 1 / 16;
/** The tolerance is at least this share of a curve's size, which bounds the work for curves far larger than a frame. */
const FINEST = 2e-8;
const MAX_DEPTH = 40;

/** At least two ribs: the first and the last are at the span's ends, with its true tangents. */
export function ribsOf({ segment, from, to }: Span, halfWidth: number, tolerance: number): Pose[] {
  if (segment instanceof Line) return [segment.poseAt(from), segment.poseAt(to)];
  const placer = new RibPlacer(segment, halfWidth, Math.max(tolerance, FINEST * (segment.size + halfWidth)));
  placer.ribs.push(segment.poseAt(from, false));
  placer.advance(from, to, segment.poseAt(to, true), 0);
  return placer.ribs;
}

/** The angle from one tangent to the next, in radians, clockwise. */
export function turnBetween(a: Pose, b: Pose): number {
  return angleFrom(a, b.tangentX, b.tangentY);
}

function angleFrom({ tangentX, tangentY }: Pose, x: number, y: number): number {
  return Math.atan2(tangentX * y - tangentY * x, tangentX * x + tangentY * y);
}

/** How many chords keep an arc within `tolerance`. */
export function arcSteps(radius: number, turn: number, tolerance: number): number {
  const step = Math.min(MAX_TURN, Math.sqrt(8 * Math.max(tolerance / radius, FINEST)));
  return Math.ceil(Math.abs(turn) / step);
}

class RibPlacer {
  readonly ribs: Pose[] = [];

  constructor(readonly curve: Curve, readonly halfWidth: number, readonly tolerance: number) {}

  /** Adds the ribs after the latest, which is at the parameter `from`, up to `end`, which is at `to`. */
  advance(from: number, to: number, end: Pose, depth: number): void {
    const { curve, tolerance } = this;
    const start = this.ribs[this.ribs.length - 1];
    const middle = (from + to) / 2;
    // The middle leg of this part's control polygon. The curve turns no more than that polygon does.
    const legX = 2 * curve.slopeX(middle) - (curve.slopeX(from) + curve.slopeX(to)) / 2;
    const legY = 2 * curve.slopeY(middle) - (curve.slopeY(from) + curve.slopeY(to)) / 2;
    const leg = Math.sqrt(legX * legX + legY * legY);
    const length = (curve.speed(from) + leg + curve.speed(to)) * (to - from) / 3;
    if (length <= SPOT * tolerance || depth === MAX_DEPTH) return this.#pivot(start, end);

    const turn = leg <= 1e-9 * curve.size
      ? Math.abs(turnBetween(start, end))
      : Math.abs(angleFrom(start, legX, legY)) + Math.abs(angleFrom(end, legX, legY));
    const gap = (length + this.halfWidth * turn) * turn / 8;
    // A lone chord has no vertex to lift, so it must fit far more closely if it is to keep the area.
    const fits = gap <= (depth === 0 ? SPOT : SLACK) * tolerance && turn <= MAX_TURN;
    if (fits || !Number.isFinite(gap)) return void this.ribs.push(end);

    const steps = turn > 2 * MAX_TURN ? 2 : Math.max(2, Math.ceil(Math.sqrt(gap / tolerance)));
    for (let step = 1, previous = from; step <= steps; step++) {
      const t = step === steps ? to : from + (to - from) * step / steps;
      this.advance(previous, t, step === steps ? end : curve.poseAt(t), depth + 1);
      previous = t;
    }
  }

  /** At a cusp the rib swings half a turn in one place, and sweeps a disc. */
  #pivot(start: Pose, end: Pose): void {
    const turn = turnBetween(start, end);
    const steps = arcSteps(this.halfWidth, turn, this.tolerance);
    for (let step = 1; step < steps; step++) {
      const cos = Math.cos(turn * step / steps);
      const sin = Math.sin(turn * step / steps);
      const { x, y, tangentX, tangentY } = start;
      this.ribs.push({ x, y, tangentX: cos * tangentX - sin * tangentY, tangentY: sin * tangentX + cos * tangentY });
    }
    this.ribs.push(end);
  }
}
