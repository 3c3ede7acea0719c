/** Follows every subpath through all the keys. */

import type { Path } from "../../geometry/path.ts";
import { isBareMove } from "../../geometry/segment.ts";
import { same } from "../../support/same.ts";
import { cheapest } from "./arithmetic.ts";
import { clustersOf } from "./nesting.ts";
import { Pairing } from "./pairing.ts";
import { Route } from "./route.ts";
import { Strand } from "./strand.ts";

export function builtAlike(a: Path, b: Path): boolean {
  return a.length === b.length &&
    a.every(({ closed, degrees }, i) => closed === b[i].closed && same(degrees, b[i].degrees));
}

/** Those of the first key come first, in its order. */
export function strandsThrough(paths: readonly Path[]): Strand[] {
  const strands: Strand[] = [];
  let living: Strand[] = [];
  let key = 0;
  for (const run of runsOf(paths.map(withoutIdleMoves))) {
    const keys = run.map((path) => path.map((contour) => new Route(contour)));
    const clusters = clustersOf(keys);
    living = key === 0 ? begin(keys[0], clusters) : carryOver(living, keys[0], clusters, key);
    for (const strand of living) if (strand.firstKey === key) strands.push(strand);
    for (const routes of keys.slice(1)) {
      living.forEach((strand, i) => strand.follow(strand.latest.backwards ? routes[i].reversed() : routes[i]));
    }
    key += run.length;
  }
  return strands;
}

/** A move alone draws nothing. If there is nothing else, it still says where a shape grows from. */
function withoutIdleMoves(path: Path): Path {
  return path.every(isBareMove) ? path : path.filter((contour) => !isBareMove(contour));
}

/** Neighbouring keys that are built alike. */
function runsOf(paths: readonly Path[]): Path[][] {
  const runs: Path[][] = [];
  paths.forEach((path, i) => i > 0 && builtAlike(paths[i - 1], path) ? runs.at(-1)!.push(path) : runs.push([path]));
  return runs;
}

/** Separate outlines are all sent the same way round, so that under the nonzero rule they merge where they meet. */
function begin(routes: readonly Route[], clusters: readonly number[]): Strand[] {
  const largest = new Map<number, Route>();
  routes.forEach((route, i) => {
    if (route.area >= (largest.get(clusters[i])?.area ?? 0)) largest.set(clusters[i], route);
  });
  const lead = cheapest(routes, ({ area }) => -area);
  return routes.map((route, i) => {
    const isContrary = (largest.get(clusters[i])?.sense ?? 0) * lead.sense < 0;
    return new Strand(isContrary ? route.reversed() : route, 0, route.center);
  });
}

/** The strand of each of a key's subpaths: one that lives on from the key before, or a new one. */
function carryOver(
  living: readonly Strand[],
  routes: readonly Route[],
  clusters: readonly number[],
  key: number,
): Strand[] {
  const pairing = new Pairing(living.map(({ latest }) => latest), routes, clusters);
  for (const [index, sink] of pairing.sinks) living[index].sink = sink;
  return routes.map((given, i) => {
    const route = pairing.reverses(i) ? given.reversed() : given;
    const partner = pairing.partners.get(i);
    if (partner === undefined) return new Strand(route, key, pairing.sources.get(i)!);
    living[partner].match(route);
    return living[partner];
  });
}
