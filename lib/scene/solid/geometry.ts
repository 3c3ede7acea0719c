/** Reads a mesh's geometry into flat arrays. */

import type { Kind } from "../../animation/kinds.ts";
import type { MeshGeometry } from "../../geometry/mesh_geometry.ts";
import { faceNormal, smoothNormals } from "../../geometry/normals.ts";
import { extentOf } from "../../geometry/space.ts";
import { triangulateFace } from "../../geometry/triangulate.ts";
import type { MeshData } from "../../raster/list/view_shader.ts";
import { type Check, fields, listOf, plainObject, reject, wholeNumber } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { same } from "../../support/same.ts";
import type { Property } from "../property.ts";
import { triple, tripleAt } from "./values.ts";

/** A class, so that tracks compare it by identity. */
export class Solid {
  constructor(readonly source: MeshGeometry, readonly data: MeshData) {}
}

const solids = new WeakMap<object, Solid>();

const triples: Check<Float64Array> = (value, name) => {
  if (!Array.isArray(value)) reject(name, value, "a list of [x, y, z]");
  const flat = new Float64Array(3 * value.length);
  for (let i = 0; i < value.length; i++) {
    const item = value[i];
    const isSound = Array.isArray(item) && item.length === 3 && item.every(Number.isFinite);
    flat.set(isSound ? item : triple(item, `${name}[${i}]`), 3 * i);
  }
  return flat;
};

function checkGeometry(value: unknown, name: string): Solid {
  if (value instanceof Promise) reject(name, value, "geometry; use await loadObj(…)");
  const source = plainObject(value, name);
  const known = solids.get(source);
  if (known) return known;
  const positions = triples(source.positions, `${name}.positions`);
  const count = positions.length / 3;
  const indices = listOf(wholeNumber(0, count - 1));
  const perVertex: Check<Float64Array> = (value, name) => {
    const flat = triples(value, name);
    return flat.length === positions.length ? flat : reject(name, value, `one for each of the ${count} positions`);
  };
  const checks = {
    positions: () => 0,
    faces: listOf(indices),
    lines: listOf(indices),
    points: indices,
    normals: perVertex,
    colors: perVertex,
  };
  const { faces = [], lines = [], points = [], normals, colors } = fields(checks, source, name);
  const solid = new Solid(source as unknown as MeshGeometry, {
    positions,
    normals: normals ?? smoothNormals(positions, faces),
    colors: colors?.map((level) => clamp(level, 0, 1)) ?? null,
    ...trianglesOf(positions, faces),
    segments: Int32Array.from(lines.flatMap((line) => line.slice(1).flatMap((to, i) => [line[i], to]))),
    points: Int32Array.from(points),
    bounds: extentOf([positions]),
  });
  solids.set(source, solid);
  return solid;
}

function trianglesOf(
  positions: Float64Array,
  faces: readonly number[][],
): Pick<MeshData, "triangles" | "faceNormals" | "faceLeaders"> {
  const triangles: number[] = [];
  const normals: number[] = [];
  const leaders: number[] = [];
  for (const face of faces) {
    if (face.length < 3) continue;
    triangulateFace(positions, face, triangles);
    for (const [x, y, z] = faceNormal(positions, face); 3 * leaders.length < triangles.length;) {
      normals.push(x, y, z);
      leaders.push(face[0]);
    }
  }
  return {
    triangles: Int32Array.from(triangles),
    faceNormals: Float64Array.from(normals),
    faceLeaders: Int32Array.from(leaders),
  };
}

/** Vertex by vertex, with whatever else every key has for its vertices. */
const geometryKind: Kind<Solid> = (keys) => {
  const [{ source: first, data: { positions: { length } } }] = keys;
  if (
    keys.some(({ source }) => source.positions.length !== first.positions.length || !same(source.faces, first.faces))
  ) {
    throw new ShutterlineError('its keys differ in their faces or number of vertices; use interpolation: "hold"');
  }
  const parts = (["positions", "normals", "colors"] as const).filter((part) =>
    keys.every(({ source }) => source[part])
  );
  return {
    vectors: keys.map(({ data }) => parts.flatMap((part) => [...data[part]!])),
    decode: (vector) => {
      const mixed = parts.map((
        part,
        i,
      ) => [part, first.positions.map((_, vertex) => tripleAt(vector, i * length + 3 * vertex))]);
      return checkGeometry({ ...first, normals: undefined, ...Object.fromEntries(mixed) }, "geometry");
    },
  };
};

export const GEOMETRY: Property<Solid> = { check: checkGeometry, kind: geometryKind, present: ({ source }) => source };
