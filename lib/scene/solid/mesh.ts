import { colorKind } from "../../animation/color_kind.ts";
import { listKind } from "../../animation/kinds.ts";
import { type Color, WHITE } from "../../color/color.ts";
import { formatColor, parseColor } from "../../color/css.ts";
import type { MeshGeometry, Triple } from "../../geometry/mesh_geometry.ts";
import { modelMatrix } from "../../geometry/space.ts";
import type { PlacedMesh } from "../../raster/list/view_shader.ts";
import { finite } from "../../support/check.ts";
import { clamp } from "../../support/numbers.ts";
import { createNode, type Node, nodeType, type SceneNode } from "../node.ts";
import { COMMON } from "../nodes/common.ts";
import { type Animated, choice, numeric, optional, type Properties, type Tracks } from "../property.ts";
import { read, type Track } from "../track.ts";
import { GEOMETRY, type Solid } from "./geometry.ts";
import { gathered, triple } from "./values.ts";

/** The properties of `mesh`. */
export interface MeshProps {
  /** A name for the node, for `find` and for messages. */
  id?: string;
  /** Its shape, which is read once. To move vertices, animate the whole or any one member, such as `positions`. */
  geometry: Animated<MeshGeometry> | { [K in keyof MeshGeometry]: Animated<MeshGeometry[K]> };
  /** Any CSS colour, which multiplies the vertices' own. Default white. */
  color?: Animated<string>;
  /** From 0 to 1, for each face. */
  opacity?: Animated<number>;
  /** One colour a face, or smooth. Default `"gouraud"` if the geometry has normals or colours, otherwise `"flat"`. */
  shading?: Animated<"flat" | "gouraud">;
  /** Whether faces that look away are left out. Default `"back"`. */
  cull?: Animated<"back" | "none">;
  /** Where its origin is in the world. */
  position?: Animated<Triple>;
  /** Right-handed degrees about x, then y, then z. */
  rotation?: Animated<Triple>;
  /** One factor, or one for each axis. */
  scale?: Animated<number | Triple>;
  /** Whether it is drawn. */
  visible?: Animated<boolean>;
  /** The width of its lines, in the view's pixels. Default 1. */
  lineWidth?: Animated<number>;
  /** The side of the squares that mark its points, in the view's pixels. Default 1. */
  pointSize?: Animated<number>;
}

interface MeshValues
  extends Record<"opacity" | "lineWidth" | "pointSize", number>, Record<"position" | "rotation" | "scale", Triple> {
  geometry: Solid;
  color: Color;
  shading: "flat" | "gouraud" | null;
  cull: "back" | "none";
  visible: boolean;
}

function usualShading({ source }: Solid): "flat" | "gouraud" {
  return source.normals || source.colors ? "gouraud" : "flat";
}

const PROPERTIES: Properties<MeshValues> = {
  geometry: GEOMETRY,
  color: { check: parseColor, fallback: WHITE, kind: colorKind, present: formatColor },
  opacity: COMMON.opacity,
  shading: optional({ ...choice("flat", "gouraud"), implied: (other) => usualShading(other("geometry") as Solid) }),
  cull: choice("back", "none"),
  position: { check: triple, fallback: [0, 0, 0], kind: listKind },
  rotation: { check: triple, fallback: [0, 0, 0], kind: listKind },
  scale: {
    check: (value, name) => typeof value === "number" ? [finite(value, name), value, value] : triple(value, name),
    fallback: [1, 1, 1],
    kind: listKind,
  },
  visible: COMMON.visible,
  lineWidth: numeric(1),
  pointSize: numeric(1),
};

export const MESH = nodeType("mesh", PROPERTIES, () => ({}));

/**
 * Faces, lines and points in three dimensions, for the `children` of a `view3d`.
 *
 * ```ts
 * import { mesh } from "shutterline";
 *
 * const geometry = { positions: [[-1, -1, 0], [1, -1, 0], [0, 1, 0]], faces: [[0, 1, 2]] } as const;
 * mesh({ geometry, color: "gold", cull: "none", rotation: (t) => [0, 90 * t, 0] });
 * ```
 */
export function mesh(props: MeshProps): SceneNode<MeshProps> {
  return createNode(MESH, { ...props, geometry: gathered(props?.geometry) } as MeshProps);
}

/** A mesh node at one instant, or nothing if it is not seen. */
export function placedMesh(node: Node, time: number, sample: number): PlacedMesh | undefined {
  const tracks = node.tracks as Tracks<MeshValues>;
  const now = <T>(track: Track<T>): T => read(track, time, sample);
  if (!now(tracks.visible)) return undefined;
  const color = now(tracks.color);
  const a = color.a * clamp(now(tracks.opacity), 0, 1);
  const solid = now(tracks.geometry);
  return a === 0 ? undefined : {
    data: solid.data,
    model: modelMatrix(now(tracks.position), now(tracks.rotation), now(tracks.scale)),
    color: { ...color, a },
    smooth: (now(tracks.shading) ?? usualShading(solid)) === "gouraud",
    cull: now(tracks.cull) === "back",
    lineWidth: now(tracks.lineWidth),
    pointSize: now(tracks.pointSize),
  };
}
