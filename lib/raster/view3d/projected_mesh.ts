/** One mesh as one sample sees it: its vertices on screen, and its faces, lines and points as triangles to fill. */

import type { Box } from "../../geometry/clip_polygon.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { addScaled, determinantOf, type Plane, pulledBack, rangeOver } from "../../geometry/space.ts";
import type { PlacedMesh, ViewShader } from "../list/view_shader.ts";
import type { Cut } from "./bsp.ts";
import { Lighting } from "./lighting.ts";
import { clipToDepth, CORNER_SIZE, DEPTH, RGB, type TriangleFiller, W, X, Y } from "./triangle_filler.ts";

// A vertex is a corner's first four fields, then the first row and column at or after it; NaN if it is before the near plane.
const ROW = 4;
const COLUMN = 5;
const VERTEX_SIZE = 6;

export class ProjectedMesh {
  mesh!: PlacedMesh;
  /** Whether any of it may show. */
  inView = false;
  #vertices = new Float64Array(0);
  /** The colours of vertices on front faces, each found when first needed. Red is −1 until then. */
  #lit = new Float64Array(0);
  #lighting!: Lighting;
  #matrix!: Matrix;
  /** Whether front faces have been mirrored into clockwise ones. */
  #mirrored = false;

  constructor(readonly filler: TriangleFiller) {}

  /** `matrix` takes the view's rectangle to sample space. */
  project(mesh: PlacedMesh, { camera, lights }: ViewShader, matrix: Matrix): void {
    const [a, b, c, d, e, f] = this.#matrix = matrix;
    const { positions, bounds, segments, points } = mesh.data;
    const mix = (ofX: number, ofY: number, ofW: number): Plane =>
      addScaled(addScaled(addScaled<Plane>([0, 0, 0, 0], ofX, camera.x), ofY, camera.y), ofW, camera.w);
    const planes = [mix(a, c, e), mix(b, d, f), camera.w, camera.depth].map((plane) => pulledBack(plane, mesh.model));
    this.mesh = mesh;
    this.inView = segments.length + points.length > 0 || mayShow(planes, bounds, this.filler.surface.box);
    if (!this.inView) return;

    const count = positions.length / 3;
    if (this.#lit.length < positions.length) {
      this.#vertices = new Float64Array(VERTEX_SIZE * count);
      this.#lit = new Float64Array(positions.length);
    }
    this.#lighting = new Lighting(mesh, lights);
    this.#mirrored = a * d - b * c < 0 !== determinantOf(mesh.model) < 0;
    this.#placeVertices(positions, Float64Array.from(planes.flat()), camera.near);
  }

  #placeVertices(positions: Float64Array, m: Float64Array, near: number): void {
    const vertices = this.#vertices;
    const lit = this.#lit;
    for (let from = 0, at = 0; from < positions.length; from += 3, at += VERTEX_SIZE) {
      const x = positions[from];
      const y = positions[from + 1];
      const z = positions[from + 2];
      for (let i = 0; i < 4; i++) vertices[at + i] = m[4 * i] * x + m[4 * i + 1] * y + m[4 * i + 2] * z + m[4 * i + 3];
      const w = vertices[at + DEPTH] >= near ? vertices[at + W] : NaN;
      vertices[at + ROW] = Math.ceil(vertices[at + Y] / w);
      vertices[at + COLUMN] = Math.ceil(vertices[at + X] / w);
      lit[from] = -1;
    }
  }

  drawFaces(): void {
    for (let triangle = 0, count = this.mesh.data.faceLeaders.length; triangle < count; triangle++) {
      this.drawFace(triangle);
    }
  }

  drawFace(triangle: number, cut?: Cut): void {
    const { filler } = this;
    const { corners, surface: { box } } = filler;
    const { data, smooth, cull, color } = this.mesh;
    const v = this.#vertices;
    const { triangles } = data;
    const first = 3 * triangle;
    const a = VERTEX_SIZE * triangles[first];
    const b = VERTEX_SIZE * triangles[first + 1];
    const c = VERTEX_SIZE * triangles[first + 2];
    if (missesAll(v[a + ROW], v[b + ROW], v[c + ROW], box.top, box.bottom)) return;
    if (missesAll(v[a + COLUMN], v[b + COLUMN], v[c + COLUMN], box.left, box.right)) return;
    for (let i = 0; i < RGB; i++) {
      corners[i] = v[a + i];
      corners[CORNER_SIZE + i] = v[b + i];
      corners[2 * CORNER_SIZE + i] = v[c + i];
    }
    const back = filler.orientation() > 0 !== this.#mirrored;
    if (back && cull) return;

    if (!smooth) this.#lighting.lit(data.faceLeaders[triangle], data.faceNormals, triangle, back, corners, RGB);
    else for (let i = 0; i < 3; i++) this.#lightVertex(triangles[first + i], back, i * CORNER_SIZE + RGB);
    filler.alpha = color.a;
    filler.fill(!smooth, back, cut);
  }

  #lightVertex(vertex: number, back: boolean, at: number): void {
    const { corners } = this.filler;
    const { normals } = this.mesh.data;
    const lit = this.#lit;
    const from = 3 * vertex;
    if (back) return this.#lighting.lit(vertex, normals, vertex, true, corners, at);
    if (lit[from] < 0) this.#lighting.lit(vertex, normals, vertex, false, lit, from);
    corners[at] = lit[from];
    corners[at + 1] = lit[from + 1];
    corners[at + 2] = lit[from + 2];
  }

  /** Draws the lines and points, as rectangles that face the screen. They have no normals, so they are not lit. */
  drawMarks(): void {
    const { data: { segments, points }, lineWidth, pointSize, smooth, color } = this.mesh;
    const { near, far } = this.filler.camera;
    this.filler.alpha = color.a;
    for (let i = 0; i < segments.length && lineWidth > 0; i += 2) {
      const ends = [
        this.#cornerOf(segments[i], segments[i]),
        this.#cornerOf(segments[i + 1], segments[smooth ? i + 1 : i]),
      ];
      // Taken as a polygon, a segment that is cut gets its new end twice.
      const kept = clipToDepth(clipToDepth(ends, near, 1), far, -1);
      const from = kept[0];
      const to = kept.find((corner) => corner[X] !== from[X] || corner[Y] !== from[Y] || corner[W] !== from[W]);
      if (to) this.#drawBar(from, to, lineWidth, false);
    }
    for (let i = 0; i < points.length && pointSize > 0; i++) {
      const corner = this.#cornerOf(points[i], points[i]);
      if (corner[DEPTH] >= near && corner[DEPTH] <= far) this.#drawBar(corner, corner, pointSize, true);
    }
  }

  #cornerOf(vertex: number, colorVertex: number): number[] {
    const { corners } = this.filler;
    corners.set(this.#vertices.subarray(VERTEX_SIZE * vertex, VERTEX_SIZE * vertex + RGB));
    this.#lighting.unlit(colorVertex, corners, RGB);
    return [...corners.subarray(0, CORNER_SIZE)];
  }

  /** A `width` is in the view's own pixels. A `square` reaches as far along as across. */
  #drawBar(from: number[], to: number[], width: number, square: boolean): void {
    const [a, b, c, d] = this.#matrix;
    const half = width / 2 * Math.sqrt(Math.abs(a * d - b * c));
    const { filler } = this;
    const dx = square ? 1 : to[X] / to[W] - from[X] / from[W];
    const dy = to[Y] / to[W] - from[Y] / from[W];
    const alongX = half * dx / Math.hypot(dx, dy);
    const alongY = half * dy / Math.hypot(dx, dy);
    const cornerAt = (end: number[], along: number, across: number): number[] => {
      const corner = this.#lifted(end, width);
      corner[X] += corner[W] * (along * alongX - across * alongY);
      corner[Y] += corner[W] * (along * alongY + across * alongX);
      return corner;
    };
    const reach = Number(square);
    const start = cornerAt(from, -reach, -1);
    const end = cornerAt(to, reach, 1);
    for (const third of [cornerAt(to, reach, -1), cornerAt(from, -reach, 1)]) {
      filler.corners.set([...start, ...end, ...third]);
      filler.fill(false, false);
    }
  }

  /** The same spot on screen, a little nearer, so that a line that lies on a face is not half sunk in it. */
  #lifted(end: number[], width: number): number[] {
    const { perspective, pixel, near } = this.filler.camera;
    const corner = [...end];
    corner[DEPTH] = Math.max(near, end[DEPTH] - LIFT * width * pixel * end[W]);
    if (perspective) {
      for (const field of [X, Y, W]) corner[field] *= corner[DEPTH] / end[DEPTH];
    }
    return corner;
  }
}

/** In widths of the line. It clears faces that are turned up to 70° from the screen. */
const LIFT = 1.5;

/** Whether a triangle whose corners round up to these rows, or columns, holds none from `start` to before `end`. */
function missesAll(a: number, b: number, c: number, start: number, end: number): boolean {
  return (a <= start && b <= start && c <= start) || (a >= end && b >= end && c >= end) || (a === b && b === c);
}

function mayShow([x, y, w]: Plane[], bounds: readonly number[], { left, top, right, bottom }: Box): boolean {
  const rangeOf = (plane: Plane, border: number): [number, number] => rangeOver(addScaled(plane, -border, w), bounds);
  return rangeOf(x, left - 1)[1] >= 0 && rangeOf(x, right)[0] <= 0 && rangeOf(y, top - 1)[1] >= 0 &&
    rangeOf(y, bottom)[0] <= 0;
}
