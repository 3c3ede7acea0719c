/** What becomes of each subpath between two keys that are built differently. */

import type { Point } from "../../geometry/matrix.ts";
import { prefersReversal } from "./alignment.ts";
import { fractionOf, mix } from "./arithmetic.ts";
import { assign } from "./assignment.ts";
import { type Nest, nestsOf, pointInside } from "./nesting.ts";
import type { Route } from "./route.ts";

export class Pairing {
  /** From the index of a subpath in the later key to that of its partner in the earlier one. */
  readonly partners = new Map<number, number>();
  /** Where the earlier key's subpaths without a partner shrink to, by index. */
  readonly sinks = new Map<number, Point>();
  /** Where the later key's subpaths without a partner grow from, by index. */
  readonly sources = new Map<number, Point>();
  readonly #clusters: readonly number[];
  readonly #reversedClusters = new Map<number, boolean>();

  /** The directions of `from` are settled. Those of `to` are chosen here, for each of its `clusters` as a whole. */
  constructor(from: readonly Route[], to: readonly Route[], clusters: readonly number[]) {
    this.#clusters = clusters;
    // A queue, so that all outlines have chosen their directions before any hole does.
    const families: Family[] = [{ from: nestsOf(from), to: nestsOf(to) }];
    for (const family of families) this.#pairSiblings(family, families);
  }

  /** Whether a subpath of the later key is to be followed from its end. */
  reverses(index: number): boolean {
    return this.#reversedClusters.get(this.#clusters[index]) ?? false;
  }

  #pairSiblings({ from, to, parents }: Family, queue: Family[]): void {
    const { pairs, neighbours } = assign(from, to);
    const paired = new Set<Nest>();
    for (const [a, b] of pairs) {
      if (!this.#agreeOnDirection(a, b)) continue;
      this.partners.set(b.index, a.index);
      paired.add(a).add(b);
      queue.push({ from: a.children, to: b.children, parents: [a, b] });
    }
    for (const nest of from.filter((nest) => !paired.has(nest))) {
      collapse(nest, seedOf(nest, neighbours.get(nest), parents?.[0], parents?.[1]), this.sinks);
    }
    for (const nest of to.filter((nest) => !paired.has(nest))) {
      const neighbour = neighbours.get(nest);
      // Going round against the outline that it buds from, it would cut a hole in that outline.
      if (neighbour && !parents && neighbour.route.sense * nest.route.sense !== 0) {
        this.#agreeOnDirection(neighbour, nest);
      }
      collapse(nest, seedOf(nest, neighbour, parents?.[1], parents?.[0]), this.sources);
    }
  }

  /** False if the two must go opposite ways round, so that the one could become the other only by turning inside out. */
  #agreeOnDirection(from: Nest, to: Nest): boolean {
    const cluster = this.#clusters[to.index];
    if (!this.#reversedClusters.has(cluster)) {
      this.#reversedClusters.set(cluster, prefersReversal(from.route, to.route));
    }
    return from.route.sense * to.route.sense * (this.reverses(to.index) ? -1 : 1) >= 0;
  }
}

/** The subpaths directly inside two that are paired, or the outermost ones. */
interface Family {
  readonly from: readonly Nest[];
  readonly to: readonly Nest[];
  readonly parents?: readonly [from: Nest, to: Nest];
}

/** A hole keeps its place in the outline round it; an outline goes into its `neighbour` in the other key. */
function seedOf({ route }: Nest, neighbour?: Nest, parent?: Nest, parentsPartner?: Nest): Point {
  if (!parent || !parentsPartner) return neighbour ? pointInside(neighbour, route.center) : route.center;
  const [x, y] = route.center;
  const here = parent.route.box;
  const there = parentsPartner.route.box;
  return pointInside(parentsPartner, [
    mix(there.left, there.right, fractionOf(x, here.left, here.right)),
    mix(there.top, there.bottom, fractionOf(y, here.top, here.bottom)),
  ]);
}

/** What is inside a subpath goes to the same point, and so stays inside it all the way. */
function collapse(nest: Nest, point: Point, points: Map<number, Point>): void {
  const nests = [nest];
  for (const { index, children } of nests) {
    points.set(index, point);
    for (const child of children) nests.push(child);
  }
}
