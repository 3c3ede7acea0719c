/** From an OBJ file's lists, where each corner picks its own normal, to a mesh, where each vertex has one. */

import type { MeshGeometry, Triple } from "../../geometry/mesh_geometry.ts";
import { smoothNormals } from "../../geometry/normals.ts";
import { hasArea } from "../../geometry/triangulate.ts";
import { NO_NORMAL, type ObjContent } from "./statements.ts";

/** Colours that go no higher than this are in 0..1, with some overshoot from the program that wrote them. */
const MOST_OVERSHOOT = 1.5;

export function geometryOf(content: ObjContent): MeshGeometry {
  const { positions, points } = content;
  const lines = content.lines.filter((line) => line.length >= 2);
  const kept = [...content.faces.keys()].filter((i) => hasArea(positions, content.faces[i]));
  const plainFaces = kept.map((i) => content.faces[i]);
  const vertices = new Vertices(content);
  const faces = kept.map((i) => {
    const normals = content.faceNormals[i];
    if (content.normals.length === 0) return content.faces[i];
    return content.faces[i].map((position, corner) => vertices.indexOf(position, normals?.[corner] ?? NO_NORMAL));
  });

  // They are computed on the file's own positions, so that they are smooth across vertices that are split.
  let smooth: Float64Array | undefined;
  const normals = faces.length === 0
    ? undefined
    : vertices.positions.map((position, i) =>
      vertices.givenNormalOf(i) ?? tripleAt(smooth ??= smoothNormals(positions, plainFaces), position)
    );
  const colors = colorsOf(content);
  return {
    positions: vertices.positions.map((position) => tripleAt(positions, position)),
    ...faces.length > 0 && { faces, normals },
    ...lines.length > 0 && { lines },
    ...points.length > 0 && { points },
    ...colors && { colors: vertices.positions.map((position) => colors[position]) },
  };
}

/** The file's vertices, each with the first normal that it is used with, and then a copy for every other normal. */
class Vertices {
  /** For each vertex, the `v` that it comes from. */
  readonly positions: number[];
  readonly #normalOfVertex: (number | undefined)[];
  readonly #copies = new Map<number, number>();
  readonly #unitNormals: Triple[] = [];
  /** For each `vn`, its place among the distinct ones: many programs write one normal again for every corner. */
  readonly #distinct: number[] = [];

  constructor({ positions, normals }: ObjContent) {
    this.positions = Array.from({ length: positions.length / 3 }, (_, i) => i);
    this.#normalOfVertex = new Array(this.positions.length);
    const known = new Map<string, number>();
    for (let i = 0; 3 * i < normals.length; i++) {
      const [x, y, z] = tripleAt(normals, i);
      const length = Math.hypot(x, y, z);
      const unit: Triple = [x / length, y / length, z / length];
      const key = unit.join();
      if (length > 0 && !known.has(key)) known.set(key, this.#unitNormals.push(unit) - 1);
      this.#distinct.push(known.get(key) ?? NO_NORMAL);
    }
  }

  indexOf(position: number, givenNormal: number): number {
    const normal = givenNormal === NO_NORMAL ? NO_NORMAL : this.#distinct[givenNormal];
    if ((this.#normalOfVertex[position] ??= normal) === normal) return position;
    const key = position * (this.#unitNormals.length + 1) + normal + 1;
    if (!this.#copies.has(key)) {
      this.#copies.set(key, this.positions.push(position) - 1);
      this.#normalOfVertex.push(normal);
    }
    return this.#copies.get(key)!;
  }

  givenNormalOf(vertex: number): Triple | undefined {
    const normal = this.#normalOfVertex[vertex] ?? NO_NORMAL;
    return normal === NO_NORMAL ? undefined : this.#unitNormals[normal];
  }
}

/** One scale serves the whole file, so that `1 1 1` is nearly black among bytes. A vertex with no colour is white. */
function colorsOf({ positions, colors }: ObjContent): Triple[] | undefined {
  if (colors.length === 0) return undefined;
  const full = colors.some((color) => color?.some((value) => value > MOST_OVERSHOOT)) ? 255 : 1;
  return Array.from({ length: positions.length / 3 }, (_, i) => {
    return tripleAt(colors[i]?.map((value) => Math.min(1, value / full)) ?? [1, 1, 1], 0);
  });
}

function tripleAt(numbers: ArrayLike<number>, index: number): Triple {
  return [numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]];
}
