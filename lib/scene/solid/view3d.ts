import type { Box } from "../../geometry/clip_polygon.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { createNode, nodeType, type SceneNode } from "../node.ts";
import { COMMON, type NodeProps } from "../nodes/common.ts";
import { type ChildList, CHILDREN } from "../nodes/group.ts";
import { type Animated, choice, numeric, optional, type Properties, type Tracks } from "../property.ts";
import { derive, type Track } from "../track.ts";
import { CAMERA, type Camera, type CameraValue } from "./camera.ts";
import { type Light, LIGHTS, type LightValue } from "./lights.ts";
import { MESH, type MeshProps } from "./mesh.ts";
import { gathered } from "./values.ts";

/** The properties of `view3d`. */
export interface View3dProps extends NodeProps {
  /** The camera may be animated as a whole, or member by member. */
  camera?: Animated<Camera>;
  /** Without any, meshes show their own colours. They may be animated as a whole, or member by member. */
  lights?: Animated<readonly Light[]>;
  /** The meshes, in any order. */
  children?: Animated<readonly (SceneNode<MeshProps> | false | null | undefined)[]>;
  /** How it is decided what hides what. Both give the same picture. Default `"zbuffer"`. */
  hiddenSurface?: Animated<"zbuffer" | "painter">;
  /** In pixels, to the right of the node's origin. Default the scene's width. */
  width?: Animated<number>;
  /** In pixels, below the node's origin. Default the scene's height. */
  height?: Animated<number>;
}

interface ViewValues {
  camera: CameraValue;
  lights: LightValue[];
  children: ChildList;
  hiddenSurface: "zbuffer" | "painter";
  width: number | null;
  height: number | null;
}

export class ViewContent {
  constructor(readonly tracks: Tracks<ViewValues>) {}

  /** In a scene of some size. */
  extentIn(sceneWidth: number, sceneHeight: number): Track<Box> {
    return derive(
      [this.tracks.width, this.tracks.height],
      (width: number | null, height: number | null) => ({
        left: 0,
        top: 0,
        right: width ?? sceneWidth,
        bottom: height ?? sceneHeight,
      }),
    );
  }
}

function meshList(value: unknown, name: string): ChildList {
  const list = CHILDREN.check(value, name);
  const stray = list.findIndex((node) => node && node.definition !== MESH);
  if (stray >= 0) throw new ShutterlineError(`${name}[${stray}] is a ${list[stray]!.type}; expected a mesh`);
  return list;
}

const OWN: Properties<ViewValues> = {
  camera: CAMERA,
  lights: LIGHTS,
  children: { ...CHILDREN, check: meshList },
  hiddenSurface: choice("zbuffer", "painter"),
  width: optional(numeric()),
  height: optional(numeric()),
};

const VIEW = nodeType<ViewValues>("view3d", { ...COMMON, ...OWN }, (tracks) => new ViewContent(tracks));

/**
 * A window on meshes, through a camera. It is composited like any other node, and is clear where no mesh is.
 *
 * ```ts
 * import { loadObj, mesh, view3d } from "shutterline";
 *
 * view3d({
 *   camera: { position: [0, 1, 4], fov: 35, aperture: 0.1 },
 *   lights: [{ type: "ambient", intensity: 0.3 }, { type: "directional", direction: [-1, -1, -1] }],
 *   children: [mesh({ geometry: await loadObj("teapot.obj"), rotation: (t) => [0, 90 * t, 0] })],
 * });
 * ```
 */
export function view3d(props: View3dProps = {}): SceneNode<View3dProps> {
  return createNode(
    VIEW,
    { ...props, camera: gathered(props?.camera), lights: gathered(props?.lights, 2) } as View3dProps,
  );
}
