/** Where two routes should start, and which way they should run, for their points to travel the least. */

import type { Point } from "../../geometry/matrix.ts";
import { clamp } from "../../support/numbers.ts";
import { cheapest, DUST, mix, squaredDistance } from "./arithmetic.ts";
import { boldest, cornersOf } from "./corners.ts";
import type { Route } from "./route.ts";

/** A share of the first route, and the share of the second that it moves to. */
export type Anchor = readonly [from: number, to: number];

const TRIED_STARTS = 64;
const HALVINGS = 12;
const MOST_SAMPLES = 1024;
/** How far from a corner, as a share of the length, a closed route is cut open. */
const CUT_CLEARANCE = 0.004;

/** The squared distance that the points between two anchors travel, summed over their share of the outlines. */
export function travelBetween(from: Route, to: Route, start: Anchor, end: Anchor, samplesPerLap: number): number {
  const span = (end[0] - start[0] + end[1] - start[1]) / 2;
  const samples = Math.max(2, Math.round(span * samplesPerLap));
  let sum = 0;
  for (let i = 0.5; i < samples; i++) {
    const t = i / samples;
    sum += squaredDistance(from.placeAt(mix(start[0], end[0], t)), to.placeAt(mix(start[1], end[1], t)));
  }
  return span * sum / samples;
}

/** The travel when both routes are followed at an even pace from `start` to their ends. */
export function lapTravel(from: Route, to: Route, start: Anchor): number {
  const samples = clamp(2 * (from.pieces.length + to.pieces.length), TRIED_STARTS, MOST_SAMPLES);
  return travelBetween(from, to, start, [start[0] + 1, start[1] + 1], samples);
}

/** An open route starts at its own start. Of two closed ones, the first does. */
export function bestStart(from: Route, to: Route): Anchor {
  if (!to.closed) return [from.closed ? clearOfCorners(from, bestShift(to, from)) : 0, 0];
  const shift = bestShift(from, to);
  if (!from.closed) return [0, clearOfCorners(to, shift)];
  return [0, cheapest([...cornerShifts(from, to), shift], (each) => lapTravel(from, to, [0, each]))];
}

/** Whether `to` is better followed from its end. Outlines that go opposite ways round would turn inside out. */
export function prefersReversal(from: Route, to: Route): boolean {
  if (from.sense * to.sense !== 0) return from.sense !== to.sense;
  const travel = (route: Route): number => lapTravel(from, route, bestStart(from, route));
  return travel(to.reversed()) < travel(to) - DUST;
}

/** The share of `ring` to start at: the best of some evenly spread ones, refined in ever smaller steps. */
function bestShift(fixed: Route, ring: Route): number {
  const starts = Array.from({ length: TRIED_STARTS }, (_, i) => i);
  const placesOf = (route: Route): Point[] => starts.map((i) => route.placeAt((i + 0.5) / TRIED_STARTS));
  const here = placesOf(fixed);
  const there = placesOf(ring);
  let shift = cheapest(starts, (start) => {
    let sum = 0;
    for (let i = 0; i < TRIED_STARTS; i++) sum += squaredDistance(here[i], there[(i + start) % TRIED_STARTS]);
    return sum;
  }) / TRIED_STARTS;

  let least = lapTravel(fixed, ring, [0, shift]);
  for (let i = 0, step = 0.5 / TRIED_STARTS; i < HALVINGS; i++, step /= 2) {
    for (const tried of [shift - step, shift + step]) {
      const travel = lapTravel(fixed, ring, [0, tried]);
      if (travel < least) [shift, least] = [tried, travel];
    }
  }
  return shift;
}

/** A search only comes close. When the routes have one shape, the exact answer puts a vertex on its twin. */
function cornerShifts(from: Route, to: Route): number[] {
  const vertices = to.pieces.map((_, i) => to.shareAt(i));
  return [0, ...boldest(cornersOf(from), 2).map(({ share }) => share)].map((share) => {
    const place = from.placeAt(share);
    return cheapest(vertices, (vertex) => squaredDistance(place, to.placeAt(vertex))) - share;
  });
}

/** Two caps that meet on a smooth stretch look like an unbroken stroke. At a corner, the join would pop. */
function clearOfCorners(ring: Route, cut: number): number {
  for (const { share, reach } of cornersOf(ring)) {
    const past = cut - share - Math.round(cut - share);
    const clearance = Math.min(CUT_CLEARANCE, reach / 4);
    if (Math.abs(past) < clearance) return cut - past + (past < 0 ? -clearance : clearance);
  }
  return cut;
}
