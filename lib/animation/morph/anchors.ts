/** Which corners of two routes become each other. A corner that stays a corner is worth some extra travel. */

import { type Anchor, lapTravel, travelBetween } from "./alignment.ts";
import { cheapest, DUST, squaredDistance } from "./arithmetic.ts";
import { boldest, type Corner, cornersOf } from "./corners.ts";
import type { Route } from "./route.ts";

interface Candidate {
  readonly anchor: Anchor;
  /** The travel that pairing these corners is worth. */
  readonly worth: number;
}

interface Offer extends Candidate {
  readonly distance: number;
}

interface Chain {
  readonly anchors: readonly Anchor[];
  readonly cost: number;
}

/** These bound the search whatever the number of vertices. Lesser corners are paired in `link.ts`. */
const LEADING_CORNERS = 32;
const PARTNERS_EACH = 2;
const LOOK_BACK = 16;
const TRIED_FIRSTS = 3;
const SAMPLES_PER_LAP = 48;
/** How far, as a share of the length, a pair may be from where an even pace would put it; more if it need not move. */
const MOST_DRIFT = 0.24;
const MOST_STILL_DRIFT = 0.45;
/** For a right angle that reaches over the whole outline, and for one that need not move at all. */
const CORNER_WORTH = 0.2;
const STILL_WORTH = 2;
/** The cost of squeezing one stretch of outline to widen another. */
const STRETCH_COST = 0.1;

/** Anchors that ascend on both routes, the last one lap after the first. Only two closed routes may leave `start`. */
export function anchorsBetween(from: Route, to: Route, start: Anchor): Anchor[] {
  const even = [start, lapAfter(start, 1)];
  if (lapTravel(from, to, start) < DUST ** 2) return even;
  const candidates = candidatesOf(from, to, start);
  if (!from.closed || !to.closed) return [...bestChain(from, to, start, candidates).anchors];

  const chains = candidates.toSorted((a, b) => b.worth - a.worth).slice(0, TRIED_FIRSTS).map(({ anchor, worth }) => {
    const onward = candidates.map((each) => ({
      anchor: lapAfter(each.anchor, each.anchor[0] < anchor[0] ? 1 : 0),
      worth: each.worth,
    }));
    const { anchors, cost } = bestChain(from, to, anchor, onward);
    return { anchors, cost: cost - worth };
  });
  return [...cheapest([bestChain(from, to, start, []), ...chains], ({ cost }) => cost).anchors];
}

function lapAfter([from, to]: Anchor, laps: number): Anchor {
  return [from + laps, to + laps];
}

/** Each leading corner with the nearest corners of the other route that turn the same way. */
function candidatesOf(from: Route, to: Route, start: Anchor): Candidate[] {
  const here = cornersOf(from);
  const there = cornersOf(to);
  const found = new Map<string, Candidate>();
  const cyclic = from.closed && to.closed;
  const still = (1e-6 * (from.radius + to.radius)) ** 2;
  const offer = (a: Corner, b: Corner, nearest: Offer[]): void => {
    if (a.turn * b.turn < 0) return;
    const stays = squaredDistance(a.point, b.point) <= still;
    const distance = stays ? 0 : squaredDistance(a.place, b.place);
    if (nearest.length === PARTNERS_EACH && distance >= nearest[PARTNERS_EACH - 1].distance) return;
    const along = a.share - Math.floor(a.share - start[0]);
    const expected = along - start[0] + start[1];
    const across = b.share - (cyclic ? Math.round(b.share - expected) : Math.floor(b.share - start[1]));
    if (Math.abs(across - expected) > (stays ? MOST_STILL_DRIFT : MOST_DRIFT)) return;
    const sharpness = Math.min(1, Math.min(Math.abs(a.turn), Math.abs(b.turn)) / (Math.PI / 2));
    const worth = Math.min(a.reach, b.reach) * (stays ? STILL_WORTH : CORNER_WORTH * sharpness / (1 + distance));
    nearest.push({ anchor: [along, across], worth, distance });
    nearest.sort((p, q) => p.distance - q.distance).splice(PARTNERS_EACH);
  };
  for (const side of [here, there]) {
    for (const corner of boldest(side, LEADING_CORNERS)) {
      const nearest: Offer[] = [];
      if (side === here) {
        for (const other of there) offer(corner, other, nearest);
      } else for (const other of here) offer(other, corner, nearest);
      for (const each of nearest) found.set(each.anchor.join(), each);
    }
  }
  return [...found.values()];
}

/** Dynamic programming: the cheapest way to each candidate goes through the cheapest way to an earlier one. */
function bestChain(from: Route, to: Route, first: Anchor, candidates: readonly Candidate[]): Chain {
  const last = lapAfter(first, 1);
  const chains: Chain[] = [{ anchors: [first], cost: 0 }];
  const inside = candidates.filter(({ anchor }) => precedes(first, anchor) && precedes(anchor, last))
    .sort((a, b) => a.anchor[0] - b.anchor[0]);
  for (const { anchor, worth } of [...inside, { anchor: last, worth: 0 }]) {
    let best = chains[0];
    let least = Infinity;
    for (const chain of [chains[0], ...chains.slice(anchor === last ? 1 : Math.max(1, chains.length - LOOK_BACK))]) {
      const previous = chain.anchors.at(-1)!;
      if (!precedes(previous, anchor)) continue;
      const here = anchor[0] - previous[0];
      const there = anchor[1] - previous[1];
      const stretch = STRETCH_COST * (here - there) ** 2 / (here + there);
      const cost = chain.cost + stretch + travelBetween(from, to, previous, anchor, SAMPLES_PER_LAP);
      if (cost < least) [best, least] = [chain, cost];
    }
    chains.push({ anchors: [...best.anchors, anchor], cost: least - worth });
  }
  return chains.at(-1)!;
}

/** Strictly, on both routes: an edge that grew from a point would have a direction, and a miter, from the first instant. */
function precedes(a: Anchor, b: Anchor): boolean {
  return b[0] - a[0] > DUST && b[1] - a[1] > DUST;
}
