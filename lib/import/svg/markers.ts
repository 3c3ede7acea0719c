import { arcJoints } from "../../geometry/endpoint_arc.ts";
import { type Matrix, poseMatrix, RADIANS_PER_DEGREE } from "../../geometry/matrix.ts";
import type { Contour, Path } from "../../geometry/path.ts";
import { type Pose, segmentsOf } from "../../geometry/segment.ts";
import { transformed } from "./boxes.ts";
import { type Built, type Context, type Host, made } from "./built.ts";
import { type Axis, parseLength, resolve } from "./lengths.ts";
import { checkCount } from "./limits.ts";
import { clipTo } from "./shapes.ts";
import { compose, isInvertible, parseAngle, translation } from "./transforms.ts";
import { fitViewport } from "./viewport.ts";
import type { Element } from "./xml.ts";

/** Degrees in which the path arrives and leaves, where it does. */
interface Vertex {
  readonly x: number;
  readonly y: number;
  arriving?: number;
  leaving?: number;
}

export function markersOn(host: Host, element: Element, path: Path, context: Context): Built[] {
  const { style } = context;
  const [start, mid, end] = (["start", "mid", "end"] as const).map((place) => {
    const marker = host.source.named("marker", style[`marker-${place}`], element);
    return marker && placerOf(host, marker, element, context, place === "start");
  });
  if (!start && !mid && !end) return [];
  const vertices = path.flatMap(verticesOf);
  const markers: Built[] = [];
  let weight = 0;
  vertices.forEach((vertex, i) => {
    const isLast = i === vertices.length - 1;
    for (const place of [i === 0 && start, i > 0 && !isLast && mid, isLast && end]) {
      const marker = place && place(vertex);
      if (marker) checkCount(weight += markers[markers.push(marker) - 1].weight, " once its markers are expanded");
    }
  });
  return markers;
}

function placerOf(
  host: Host,
  marker: Element,
  element: Element,
  context: Context,
  isStart: boolean,
): ((vertex: Vertex) => Built | undefined) | undefined {
  const { source } = host;
  const metrics = host.metricsOf(context);
  const length = (name: string, axis: Axis, usual: number): number => {
    const given = source.attribute([marker], name, parseLength);
    return given ? resolve(given, axis, metrics) : usual;
  };
  const { viewBox, preserveAspectRatio, overflow } = source.styleInPlace(marker);
  const frame = { x: 0, y: 0, width: length("markerWidth", "width", 3), height: length("markerHeight", "height", 3) };
  const { matrix: [a, , , d], window } = fitViewport(frame, viewBox, preserveAspectRatio);
  const content = frame.width > 0 && window && host.referenced(marker, element, context.viewport, context.style);
  if (!content) return undefined;

  const unit = marker.attributes.markerUnits?.trim() === "userSpaceOnUse"
    ? 1
    : resolve(context.style["stroke-width"], "diagonal", metrics);
  const toReference = translation(-length("refX", "width", 0), -length("refY", "height", 0));
  const orient = marker.attributes.orient?.trim() ?? "";
  const isClipped = overflow !== "visible" && overflow !== "auto";
  const clip = isClipped ? clipTo(window) : undefined;
  return (vertex) => {
    const turn = orient === "auto"
      ? angleAt(vertex)
      : orient === "auto-start-reverse"
      ? angleAt(vertex) + (isStart ? 180 : 0)
      : parseAngle(orient) ?? 0;
    const transform: Matrix = compose(poseMatrix(vertex.x, vertex.y, turn, [unit * a, unit * d], [0, 0]), toReference);
    if (!isInvertible(transform)) return undefined;
    return {
      ...made(content, { transform, clip }),
      box: undefined,
      ink: transformed(isClipped ? window : content.ink, transform),
    };
  };
}

/** Halfway round the shorter way. */
function angleAt({ arriving, leaving = arriving }: Vertex): number {
  const from = arriving ?? leaving ?? 0;
  const to = leaving ?? 0;
  return (from + to) / 2 + (Math.abs(from - to) > 180 ? 180 : 0);
}

const degreesOf = ({ tangentX, tangentY }: Pose): number => Math.atan2(tangentY, tangentX) / RADIANS_PER_DEGREE;

function verticesOf(contour: Contour): Vertex[] {
  const { coords, degrees, closed } = contour;
  const vertices: Vertex[] = [{ x: coords[0], y: coords[1] }];
  const add = (own: readonly number[], degree: number, continuesArc: boolean): void => {
    const [segment] = segmentsOf({ coords: own, degrees: [degree], closed: false });
    const last = vertices.at(-1)!;
    // A segment of no length goes on as the one before did.
    const [leaving, arriving] = segment
      ? [0, 1].map((t) => degreesOf(segment.poseAt(t)))
      : [last.arriving, last.arriving];
    if (continuesArc) vertices.pop();
    else last.leaving = leaving;
    vertices.push({ x: own.at(-2)!, y: own.at(-1)!, arriving });
  };
  let at = 0;
  for (const degree of degrees) {
    add(coords.slice(at, at + 2 * degree + 2), degree, arcJoints.get(contour)?.has(at) ?? false);
    at += 2 * degree;
  }
  if (closed) {
    add([...coords.slice(-2), coords[0], coords[1]], 1, false);
    vertices[0].arriving = vertices.at(-1)!.arriving;
    vertices.at(-1)!.leaving = vertices[0].leaving;
  }
  return vertices;
}
