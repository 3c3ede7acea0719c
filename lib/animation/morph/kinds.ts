/** The kinds of value that morph: paths, and lists of points. All matching is done here, once; decoding only slices. */

import type { Point } from "../../geometry/matrix.ts";
import { type Contour, type Path, polylinePath } from "../../geometry/path.ts";
import type { Embedding } from "../kinds.ts";
import { DUST } from "./arithmetic.ts";
import { builtAlike, strandsThrough } from "./threading.ts";

export function pathKind(paths: readonly Path[]): Embedding<Path> {
  return paths.every((path) => builtAlike(paths[0], path)) ? asGiven(paths) : matched(paths);
}

/** The corners of a closed outline. */
export function polygonKind(lists: readonly (readonly Point[])[]): Embedding<readonly Point[]> {
  return pointsEmbedding(lists, true);
}

/** The points of an open line. */
export function polylineKind(lists: readonly (readonly Point[])[]): Embedding<readonly Point[]> {
  return pointsEmbedding(lists, false);
}

function asGiven(paths: readonly Path[]): Embedding<Path> {
  return {
    vectors: paths.map((path) => path.flatMap((contour) => contour.coords)),
    decode: (vector) => {
      let at = 0;
      return paths[0].map(({ coords, degrees, closed }) => ({
        coords: vector.slice(at, at += coords.length),
        degrees,
        closed,
      }));
    },
  };
}

function matched(paths: readonly Path[]): Embedding<Path> {
  const weaves = strandsThrough(paths).map((strand) => strand.weave(paths.length));
  const layouts = weaves.map(({ degrees, vectors }) => ({
    size: vectors[0].length,
    degrees,
    // A closed contour does not store its closing line.
    closedDegrees: degrees.at(-1) === 1 ? degrees.slice(0, -1) : degrees,
  }));
  return {
    vectors: paths.map((_, key) => weaves.flatMap(({ vectors }) => vectors[key])),
    decode: (vector) => {
      const path: Contour[] = [];
      let at = 0;
      for (const { size, degrees, closedDegrees } of layouts) {
        // A subpath that has shrunk away leaves no dot, and does not come back inside out when an ease overshoots.
        if (vector[at] > DUST) {
          const closed = Math.abs(vector[at + 1] - 1) <= DUST;
          const stored = closed ? closedDegrees : degrees;
          const end = at + size - 2 * (degrees.length - stored.length);
          path.push({ coords: vector.slice(at + 2, end), degrees: stored, closed });
        }
        at += size;
      }
      return path;
    },
  };
}

function pointsEmbedding(lists: readonly (readonly Point[])[], closed: boolean): Embedding<readonly Point[]> {
  if (lists.every((list) => list.length === lists[0].length)) {
    return { vectors: lists.map((list) => list.flat()), decode: pointsOf };
  }
  const { vectors, decode } = matched(lists.map((list) => polylinePath(list, closed)));
  return { vectors, decode: (vector) => pointsOf(decode(vector)[0]?.coords ?? []) };
}

function pointsOf(coords: readonly number[]): Point[] {
  const points = new Array<Point>(coords.length / 2);
  for (let i = 0; i < points.length; i++) points[i] = [coords[2 * i], coords[2 * i + 1]];
  return points;
}
