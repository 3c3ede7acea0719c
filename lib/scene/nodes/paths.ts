/** Shapes given by their outline: paths and lines. */

import { pathKind, polylineKind } from "../../animation/morph/kinds.ts";
import { WHITE } from "../../color/color.ts";
import { type Figure, PathFigure } from "../../geometry/figure.ts";
import type { Point } from "../../geometry/matrix.ts";
import { type Path, polylinePath } from "../../geometry/path.ts";
import { formatPathData, parsePathData } from "../../geometry/path_data.ts";
import { reject } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { createNode, type Node, type SceneNode } from "../node.ts";
import type { Animated, Property } from "../property.ts";
import { derive, type Track } from "../track.ts";
import { type ArrowProps, ARROWS, withArrows } from "./arrows.ts";
import { POINTS } from "./shapes.ts";
import { type ShapeProps, shapeType, STROKE_PAINT } from "./style.ts";
import { VERTEX_COLORS, type VertexColorProps, vertexPaint, withColorsCounted } from "./vertex_colors.ts";

/** The properties of `path`. */
export interface PathProps extends ShapeProps, ArrowProps {
  /** SVG path data, such as `"M0 0 H100 V100 Z"`. Keyframes morph between any two paths. */
  d: Animated<string>;
}

/** A path that `d` takes as it is, for loaders that hold one already. */
export class ParsedPath {
  /** Wraps `path`, which must not change afterwards. */
  constructor(readonly path: Path) {}
}

/** A function may return the same text at every sample, so parses are kept until either limit is reached. */
const MAX_KEPT_PATHS = 16_384;
const MAX_KEPT_CHARACTERS = 4_000_000;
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

const PATH_DATA: Property<Path> = { check: pathData, kind: pathKind, present: formatPathData };

const figureOfPath = ({ d }: Node["tracks"]): Track<Figure> =>
  derive([d as Track<Path>], (d: Path) => new PathFigure(d));

const PATH = withArrows(shapeType("path", { d: PATH_DATA, ...ARROWS }, figureOfPath), figureOfPath);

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
export function path(props: PathProps): SceneNode<PathProps> {
  return createNode(PATH, props);
}

/** The properties of `line`. */
export interface LineProps extends ShapeProps, VertexColorProps, ArrowProps {
  /** The points that it runs through, in order. */
  points: Animated<readonly Point[]>;
}

const figureOfLine = ({ points }: Node["tracks"]): Track<Figure> =>
  derive(
    [points as Track<readonly Point[]>],
    (points: readonly Point[]) => new PathFigure(polylinePath(points, false)),
  );

const LINE = withArrows(
  shapeType(
    "line",
    {
      points: { ...POINTS, kind: polylineKind },
      stroke: { ...STROKE_PAINT, fallback: WHITE },
      ...VERTEX_COLORS,
      ...ARROWS,
    },
    figureOfLine,
    (tracks) => ({ stroke: vertexPaint(tracks, tracks.stroke, false) }),
  ),
  figureOfLine,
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
export function line(props: LineProps): SceneNode<LineProps> {
  return withColorsCounted(createNode(LINE, props));
}
