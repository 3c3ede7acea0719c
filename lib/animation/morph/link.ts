/** Links: for every vertex of two routes, the place on the other route that it moves to or comes from. */

import { clamp, lastAtMost } from "../../support/numbers.ts";
import { bestStart } from "./alignment.ts";
import { anchorsBetween } from "./anchors.ts";
import { DUST, interleave, lookUp, valueAt } from "./arithmetic.ts";
import { cornersOf } from "./corners.ts";
import type { Route } from "./route.ts";
import { stallCuts } from "./stalls.ts";

/** Two equally long lists of parameters, each ascending over one lap of its route. */
export type Link = [from: number[], to: number[]];

/** The vertices and stall cuts of one lap, and its two ends. */
interface Stations {
  readonly parameters: number[];
  readonly shares: number[];
  /** The way the route turns at each: 1, −1, or 0 if it is no corner. */
  readonly turns: number[];
}

/** Vertices pair up when they are within this share of the way to their neighbours. Below a half keeps their order. */
const CORNER_SNAP = 0.45;
const VERTEX_SNAP = 0.05;

/** `cut` is the parameter at which a closed `from` has to open, if that is settled already. */
export function linkBetween(from: Route, to: Route, cut?: number): Link {
  const anchors = anchorsBetween(from, to, cut === undefined ? bestStart(from, to) : [from.shareAt(cut), 0]);
  const here = stationsOf(from, cut ?? startOf(from, anchors[0][0]));
  const there = stationsOf(to, startOf(to, anchors[0][1]));
  const onFrom = anchors.map((anchor) => anchor[0]);
  const onTo = anchors.map((anchor) => anchor[1]);
  const arrivals = snapped(there.shares.map((share) => lookUp(onTo, onFrom, share)), there.turns, here);
  const indices = interleave(here.shares, arrivals);
  return [indices.map(([i]) => parameterAt(from, here, i)), indices.map(([, j]) => parameterAt(to, there, j))];
}

function startOf(route: Route, share: number): number {
  if (!route.closed) return 0;
  const parameter = route.parameterAt(share);
  const vertex = Math.round(parameter);
  return Math.abs(route.shareAt(vertex) - share) <= DUST ? vertex : parameter;
}

function stationsOf(route: Route, start: number): Stations {
  const end = start + route.pieces.length;
  const parameters = [start];
  for (let vertex = Math.floor(start); vertex < end; vertex++) {
    for (const t of [0, ...stallCuts(route.pieces.at(vertex % route.pieces.length)!)]) {
      if (vertex + t > start && vertex + t < end) parameters.push(vertex + t);
    }
  }
  parameters.push(end);
  const shares = parameters.map((parameter) => route.shareAt(parameter));
  const corners = cornersOf(route);
  const cornerShares = corners.map(({ share }) => share);
  const turns = shares.map((share) => {
    const within = share - Math.floor(share + DUST);
    const corner = corners[lastAtMost(cornerShares, within + DUST)];
    return corner !== undefined && within - corner.share <= DUST ? Math.sign(corner.turn) : 0;
  });
  return { parameters, shares, turns };
}

function parameterAt(route: Route, { parameters, shares }: Stations, index: number): number {
  const before = Math.floor(index);
  if (before === index) return parameters[index];
  return clamp(route.parameterAt(valueAt(shares, index)), parameters[before], parameters[before + 1]);
}

/** Moves each arrival onto a station that it nearly meets, which spares the morph a sliver between the two. */
function snapped(arrivals: readonly number[], turns: readonly number[], stations: Stations): number[] {
  const { shares } = stations;
  const ownRoom = roomOf(arrivals);
  const theirRoom = roomOf(shares);
  return arrivals.map((share, i) => {
    const before = clamp(lastAtMost(shares, share), 0, shares.length - 2);
    const near = share - shares[before] <= shares[before + 1] - share ? before : before + 1;
    const snap = turns[i] * stations.turns[near] > 0 ? CORNER_SNAP : VERTEX_SNAP;
    return Math.abs(shares[near] - share) < snap * Math.min(ownRoom[i], theirRoom[near]) ? shares[near] : share;
  });
}

/** How far each of some ascending values is from the nearest different one. The ends have no room to move. */
function roomOf(values: readonly number[]): number[] {
  return values.map((value) => {
    const below = values[lastAtMost(values, value - DUST)];
    const above = values[lastAtMost(values, value + DUST) + 1];
    return below === undefined || above === undefined ? 0 : Math.min(value - below, above - value);
  });
}
