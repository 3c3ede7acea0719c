/** Shapes given by their outline: paths and lines. */

import type { Kind } from "../../animation/kinds.ts";
import { WHITE } from "../../color/color.ts";
import { PathFigure } from "../../geometry/figure.ts";
import type { Point } from "../../geometry/matrix.ts";
import { type Contour, type Path, polylinePath } from "../../geometry/path.ts";
import { parsePathData } from "../../geometry/path_data.ts";
import { reject } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { createNode, type SceneNode } from "../node.ts";
import type { Animated, Property } from "../property.ts";
import { derive } from "../track.ts";
import { POINTS } from "./shapes.ts";
import { type ShapeProps, shapeType, STROKE_PAINT } from "./style.ts";

/** The properties of `path`. */
export interface PathProps extends ShapeProps {
  /** SVG path data, such as `"M0 0 H100 V100 Z"`. Keyframes go between paths that have the same segments. */
  d: Animated<string>;
}

/** A path that `d` takes as it is, for loaders that hold one already. */
export class ParsedPath {
  /** Wraps `path`, which must not change afterwards. */
  constructor(readonly path: Path) {}
}

/** A function may return the same text at every sample, so parses are kept until either limit is reached. */
const MAX_KEPT_PATHS = 16_384, MAX_KEPT_CHARACTERS = 4_000_000;
const keptPaths = new Map<string, Path>();
let keptCharacters = 0;

function pathData(value: unknown, name: string): Path {
  if (value instanceof ParsedPath) return value.path;
  if (typeof value !== "string") reject(name, value, 'SVG path data, such as "M0 0 L100 50"');
  const kept = keptPaths.get(value);
  if (kept) return kept;

  const { path, error } = parsePathData(value);
  if (error !== undefined) throw new ShutterlineError(`${name} is malformed; ${error}`);
  if (keptPaths.size >= MAX_KEPT_PATHS || keptCharacters >= MAX_KEPT_CHARACTERS) {
    keptPaths.clear();
    keptCharacters = 0;
  }
  keptPaths.set(value, path);
  keptCharacters += value.length;
  return path;
}

const pathKind: Kind<Path> = (paths) => {
  for (const other of paths.slice(1)) {
    const mismatch = mismatchOf(paths[0], other);
    if (mismatch) throw new ShutterlineError(`cannot go from ${mismatch}; use the same commands in every key`);
  }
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
};

/** The first way in which two paths are built differently, in words. */
function mismatchOf(from: Path, to: Path): string | undefined {
  if (from.length !== to.length) return `${counted(from.length, "subpath")} to ${to.length}`;
  for (let i = 0; i < from.length; i++) {
    const mismatch = contourMismatchOf(from[i], to[i]);
    if (mismatch) return `${mismatch} in subpath ${i + 1}`;
  }
}

function contourMismatchOf({ degrees, closed }: Contour, to: Contour): string | undefined {
  if (degrees.length !== to.degrees.length) return `${counted(degrees.length, "segment")} to ${to.degrees.length}`;
  const at = degrees.findIndex((degree, i) => degree !== to.degrees[i]);
  if (at >= 0) return `${degrees[at] === 1 ? "a line to a curve" : "a curve to a line"} at segment ${at + 1}`;
  if (closed !== to.closed) return closed ? "closed to open" : "open to closed";
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const PATH_DATA: Property<Path> = { check: pathData, kind: pathKind };

const PATH = shapeType("path", { d: PATH_DATA }, ({ d }) => derive([d], (d: Path) => new PathFigure(d)));

/**
 * Any outline, from SVG path data.
 *
 * ```ts
 * import { keyframes, path } from "shutterline";
 *
 * const trim = keyframes<[number, number]>([[0, [0, 0]], [2, [0, 1]]]);
 * path({ d: "M100 300 C250 50 450 50 600 300", stroke: "crimson", strokeWidth: 8, lineCap: "round", trim });
 * ```
 */
export function path(props: PathProps): SceneNode {
  return createNode(PATH, props);
}

/** The properties of `line`. */
export interface LineProps extends ShapeProps {
  /** The points that it runs through, in order. */
  points: Animated<readonly Point[]>;
}

const LINE = shapeType(
  "line",
  { points: POINTS, stroke: { ...STROKE_PAINT, fallback: WHITE } },
  ({ points }) => derive([points], (points: readonly Point[]) => new PathFigure(polylinePath(points, false))),
);

/**
 * An open run of straight lines through `points`. Its stroke is white unless it is given another.
 *
 * ```ts
 * import { line } from "shutterline";
 *
 * line({ points: [[100, 400], [250, 220], [400, 300], [550, 100]], strokeWidth: 6, lineJoin: "round" });
 * ```
 */
export function line(props: LineProps): SceneNode {
  return createNode(LINE, props);
}
