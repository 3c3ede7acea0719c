/** Which of some sibling subpaths becomes which, by position, size and build. */

import { NO_BOX, union } from "../../geometry/box.ts";
import type { Point } from "../../geometry/matrix.ts";
import { cheapest, DUST, squaredDistance } from "./arithmetic.ts";
import type { Nest } from "./nesting.ts";

/** A subpath, measured against the box round it and its siblings. */
interface Entrant {
  readonly nest: Nest;
  readonly place: Point;
  readonly size: number;
}

export interface Assignment {
  /** The largest first. */
  readonly pairs: [from: Nest, to: Nest][];
  /** For every subpath of both keys, the nearest one in the other key. */
  readonly neighbours: Map<Nest, Nest>;
}

/** Crowds are halved until one side is this small, which keeps the work near-linear. */
const MOST_COMPARED = 12;
const SWAP_ROUNDS = 4;
const SIZE_COST = 4;
const CLOSURE_COST = 0.5;
const HOLE_COST = 0.05;

export function assign(from: readonly Nest[], to: readonly Nest[]): Assignment {
  const assignment: Assignment = { pairs: [], neighbours: new Map() };
  if (from.length > 0 && to.length > 0) divide(entrantsOf(from), entrantsOf(to), assignment);
  assignment.pairs.sort(([a, b], [c, d]) => c.route.radius + d.route.radius - a.route.radius - b.route.radius);
  return assignment;
}

function entrantsOf(nests: readonly Nest[]): Entrant[] {
  const { left, top, right, bottom } = nests.reduce((box, { route }) => union(box, route.box), NO_BOX);
  const extent = Math.max(right - left, bottom - top) || 1;
  return nests.map((nest) => {
    const { center: [x, y], radius } = nest.route;
    return {
      nest,
      place: [(x - (left + right) / 2) / extent, (y - (top + bottom) / 2) / extent],
      size: radius / extent,
    };
  });
}

function divide(from: Entrant[], to: Entrant[], assignment: Assignment): void {
  if (Math.min(from.length, to.length) <= MOST_COMPARED) return settle(from, to, assignment);
  const axis = spreadOf(from, 0) + spreadOf(to, 0) >= spreadOf(from, 1) + spreadOf(to, 1) ? 0 : 1;
  for (const side of [from, to]) {
    side.sort((a, b) => a.place[axis] - b.place[axis] || a.place[1 - axis] - b.place[1 - axis]);
  }
  divide(from.slice(0, from.length >> 1), to.slice(0, to.length >> 1), assignment);
  divide(from.slice(from.length >> 1), to.slice(to.length >> 1), assignment);
}

function spreadOf(entrants: readonly Entrant[], axis: number): number {
  const values = entrants.map(({ place }) => place[axis]);
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

/** Each of the smaller side takes its cheapest free partner, and then partners are swapped while that pays. */
function settle(from: readonly Entrant[], to: readonly Entrant[], { pairs, neighbours }: Assignment): void {
  const [few, many] = from.length <= to.length ? [from, [...to]] : [to, [...from]];
  const swap = (i: number, j: number): void => void ([many[i], many[j]] = [many[j], many[i]]);
  few.forEach((one, i) => swap(i, many.indexOf(cheapest(many.slice(i), (other) => costOf(one, other)))));

  const costAt = (i: number, j: number): number => i < few.length ? costOf(few[i], many[j]) : 0;
  for (let round = 0; round < SWAP_ROUNDS; round++) {
    for (let i = 0; i < few.length; i++) {
      for (let j = i + 1; j < many.length; j++) {
        if (costAt(i, j) + costAt(j, i) < costAt(i, i) + costAt(j, j) - DUST) swap(i, j);
      }
    }
  }
  few.forEach(({ nest }, i) => pairs.push(few === from ? [nest, many[i].nest] : [many[i].nest, nest]));
  for (const [side, others] of [[from, to], [to, from]]) {
    for (const { nest, place } of side) {
      neighbours.set(
        nest,
        cheapest(others, (other) => squaredDistance(place, other.place)).nest,
      );
    }
  }
}

function costOf(a: Entrant, b: Entrant): number {
  return squaredDistance(a.place, b.place) + SIZE_COST * (a.size - b.size) ** 2 +
    (a.nest.route.closed === b.nest.route.closed ? 0 : CLOSURE_COST) +
    (a.nest.children.length === b.nest.children.length ? 0 : HOLE_COST);
}
