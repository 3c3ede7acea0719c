import { type Color, TRANSPARENT } from "../color/color.ts";
import type { RenderDefaults } from "../options/render_options.ts";
import { MAX_DEPTH } from "../support/limits.ts";
import { type Outline, outlineOf } from "./film/outline.ts";
import type { Length } from "./length.ts";
import { type Node, tooDeep } from "./node.ts";
import type { ChildList } from "./nodes/group.ts";
import type { BuiltScene } from "./scene.ts";
import { SceneData } from "./scene_data.ts";
import { standIn, withinScene } from "./timeline/overrides.ts";
import { read, type Track, varies } from "./track.ts";

/** What planning a render needs to know of a scene, as data that can cross threads. */
export interface SceneFacts {
  readonly name: string | undefined;
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly length: Length;
  /** Transparent when the background changes, since it is then drawn as a shape. */
  readonly background: Color;
  readonly defaults: RenderDefaults;
  readonly outline: Outline;
  readonly hasSound: boolean;
}

export function factsOf(built: BuiltScene): SceneFacts {
  const { name, width, height, fps, length, defaults, hasSound } = built;
  const background = varies(built.background) ? TRANSPARENT : built.background;
  return {
    name,
    width,
    height,
    fps,
    length,
    background,
    defaults,
    hasSound,
    outline: outlineOf(built, built.duration),
  };
}

/** The nodes of a scene, and of those in it, each at its time 0. One that is used twice counts as two. */
export function countNodes(scene: SceneData, level = 0, ofScenes = new Map<SceneData, number>()): number {
  const known = new Map<Node, number>();
  const countList = (list: ChildList, depth: number): number =>
    list.reduce((sum: number, node) => sum + (node ? countNode(standIn(node), depth) : 0), 0);
  const countNode = (node: Node, depth: number): number => {
    if (depth > MAX_DEPTH) throw tooDeep();
    const { children, scene: inner } = node.tracks as { children?: Track<ChildList>; scene?: unknown };
    if (inner instanceof SceneData) return 1 + countNodes(inner, depth + 1, ofScenes);
    if (children === undefined) return 1;
    if (!known.has(node)) known.set(node, 1 + countList(read(children, 0), depth + 1));
    return known.get(node)!;
  };
  const count = (): number => countList([...scene.cuts?.parts ?? [], ...read(scene.children, 0)], level);
  if (!ofScenes.has(scene)) ofScenes.set(scene, withinScene(scene, count));
  return ofScenes.get(scene)!;
}
