import { type Color, TRANSPARENT } from "../color/color.ts";
import type { RenderDefaults } from "../options/render_options.ts";
import { MAX_DEPTH } from "../support/limits.ts";
import type { Length } from "./length.ts";
import { type Node, tooDeep } from "./node.ts";
import type { ChildList } from "./nodes/group.ts";
import type { BuiltScene } from "./scene.ts";
import { standIn, underOverrides } from "./timeline/overrides.ts";
import { read, type Track, varies } from "./track.ts";

/** What planning a render needs to know of a scene, as data that can cross threads. */
export interface SceneFacts {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly length: Length;
  /** Transparent when the background changes, since it is then drawn as a shape. */
  readonly background: Color;
  readonly defaults: RenderDefaults;
}

export function factsOf({ width, height, fps, length, background, defaults }: BuiltScene): SceneFacts {
  return { width, height, fps, length, background: varies(background) ? TRANSPARENT : background, defaults };
}

/** The nodes of a scene at time 0, counting one that is used twice as two. */
export function countNodes(built: BuiltScene): number {
  const known = new Map<Node, number>();
  const countList = (list: ChildList, depth: number): number =>
    list.reduce((sum: number, node) => sum + (node ? countNode(standIn(node), depth) : 0), 0);
  const countNode = (node: Node, depth: number): number => {
    if (depth > MAX_DEPTH) throw tooDeep();
    const { children } = node.tracks as { children?: Track<ChildList> };
    if (children === undefined) return 1;
    if (!known.has(node)) known.set(node, 1 + countList(read(children, 0), depth + 1));
    return known.get(node)!;
  };
  return underOverrides(built.overrides, () => countList(read(built.children, 0), 0));
}
