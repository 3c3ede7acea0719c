/** From an OBJ file's lists, where each corner has its own normal and material, to a mesh, where each vertex has. */

import type { MeshGeometry, Triple } from "../../geometry/mesh_geometry.ts";
import { smoothNormals } from "../../geometry/normals.ts";
import { hasArea } from "../../geometry/triangulate.ts";
import { FLAT, NO_MATERIAL, NO_NORMAL, type ObjContent } from "./statements.ts";
import { fullLevelOf } from "./text.ts";

const WHITE: Triple = [1, 1, 1];

/** `materialColors` has an entry for each of the file's materials. */
export function geometryOf(content: ObjContent, materialColors: readonly (Triple | undefined)[]): MeshGeometry {
  const count = content.positions.length / 3;
  const kept = content.faces.filter(({ corners }) => hasArea(content.positions, corners));
  // A file that never mentions smoothing is smooth. Each flat face is a group of its own.
  const groups = kept.map(({ group }, i) => content.groups.size === 0 ? 0 : group === FLAT ? -1 - i : group);
  // Normals are computed before vertices are split for any other reason, so that they are smooth across such splits.
  const grouped = new Vertices(count);
  const groupedFaces = kept.map(({ corners }, i) => grouped.indicesOf(corners, () => groups[i]));
  const positions = new Float64Array(3 * grouped.sources.length);
  grouped.sources.forEach((source, i) => positions.set(tripleAt(content.positions, source), 3 * i));
  const computed = smoothNormals(positions, groupedFaces);

  // A corner's normal is its place among the given ones, or a computed one's place counted down from -1.
  const given = new GivenNormals(content.normals);
  const shaded = new Vertices(count);
  const shadedFaces = kept.map(({ corners, normals }, i) =>
    shaded.indicesOf(corners, (at) => given.placeOf(normals?.[at]) ?? -1 - groupedFaces[i][at])
  );
  const normalOf = (vertex: number): Triple => {
    const place = shaded.kinds[vertex] ?? -1 - vertex;
    return place >= 0 ? given.units[place] : tripleAt(computed, -1 - place);
  };

  const colored = new Vertices(shaded.sources.length);
  const paint = (corners: readonly number[], material: number): readonly number[] =>
    colored.indicesOf(corners, () => materialColors[material] ? material : NO_MATERIAL);
  const faces = shadedFaces.map((corners, i) => paint(corners, kept[i].material));
  const lines = content.lines.filter(({ corners }) => corners.length >= 2)
    .map(({ corners, material }) => paint(corners, material));
  const points = content.points.flatMap(({ corners, material }) => paint(corners, material));

  const sources = colored.sources.map((vertex) => shaded.sources[vertex]);
  const own = vertexColorsOf(content);
  const colorOf = (source: number, vertex: number): Triple =>
    own[source] ?? materialColors[colored.kinds[vertex] ?? NO_MATERIAL] ?? WHITE;
  return {
    positions: sources.map((source) => tripleAt(content.positions, source)),
    ...faces.length > 0 && { faces, normals: colored.sources.map(normalOf) },
    ...lines.length > 0 && { lines },
    ...points.length > 0 && { points },
    ...(own.length > 0 || materialColors.some(Boolean)) && { colors: sources.map(colorOf) },
  };
}

/** Vertices that are split by kind of use: each keeps its index for its first kind, and has a copy for every other. */
class Vertices {
  /** For each vertex, the one that it is or copies. */
  readonly sources: number[];
  /** For each vertex, its kind, if it is used. */
  readonly kinds: (number | undefined)[];
  /** For each vertex that has copies, their indices by kind. */
  readonly #copies: (Map<number, number> | undefined)[];

  constructor(count: number) {
    this.sources = Array.from({ length: count }, (_, i) => i);
    this.kinds = new Array(count);
    this.#copies = new Array(count);
  }

  /** The same list if no corner needs a copy, as few do in a smooth mesh. */
  indicesOf(corners: readonly number[], kindAt: (at: number) => number): readonly number[] {
    let indices: number[] | undefined;
    for (let at = 0; at < corners.length; at++) {
      const kind = kindAt(at);
      if ((this.kinds[corners[at]] ??= kind) !== kind) (indices ??= [...corners])[at] = this.#copyOf(corners[at], kind);
    }
    return indices ?? corners;
  }

  #copyOf(source: number, kind: number): number {
    const copies = this.#copies[source] ??= new Map();
    if (!copies.has(kind)) {
      copies.set(kind, this.sources.push(source) - 1);
      this.kinds.push(kind);
    }
    return copies.get(kind);
  }
}

/** The distinct directions among a file's normals: many programs write one normal again for every corner. */
class GivenNormals {
  readonly units: Triple[] = [];
  readonly #places: (number | undefined)[] = [];

  constructor(normals: readonly number[]) {
    const known = new Map<string, number>();
    for (let i = 0; 3 * i < normals.length; i++) {
      const [x, y, z] = tripleAt(normals, i);
      const length = Math.hypot(x, y, z);
      const unit: Triple = [x / length, y / length, z / length];
      const key = unit.join();
      if (length > 0 && !known.has(key)) known.set(key, this.units.push(unit) - 1);
      this.#places.push(known.get(key));
    }
  }

  /** A normal that is zero, or that the file lacks, has none. */
  placeOf(normal = NO_NORMAL): number | undefined {
    return normal === NO_NORMAL ? undefined : this.#places[normal];
  }
}

function vertexColorsOf({ colors }: ObjContent): (Triple | undefined)[] {
  const full = fullLevelOf(colors);
  return colors.map((color) => color && tripleAt(color.map((value) => Math.min(1, value / full)), 0));
}

function tripleAt(numbers: ArrayLike<number>, index: number): Triple {
  return [numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]];
}
