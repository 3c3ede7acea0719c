import type { Node } from "../node.ts";
import type { SceneData } from "../scene_data.ts";

const known = new WeakMap<SceneData, readonly Node[]>();

/**
 * A scene's parts, then its embeds, videos and sounds, as its timeline has them. Only constant lists of children are
 * searched, and embedded scenes are not entered. A node that is used twice comes twice.
 */
export function timedNodesOf(scene: SceneData): readonly Node[] {
  if (known.has(scene)) return known.get(scene)!;
  const below = new Map<Node, readonly Node[]>();
  const inList = (list: unknown): readonly Node[] =>
    Array.isArray(list) ? list.flatMap((node: Node | null) => node ? inNode(node) : []) : [];
  const inNode = (given: Node): readonly Node[] => {
    const node = scene.overrides.get(given) as Node ?? given;
    // A part may stand in two transitions as well as alone, so parts are listed apart.
    if ("speed" in node.tracks) return "part" in node.tracks ? [] : [node];
    if (node.tracks.children === undefined) return [];
    if (!below.has(node)) below.set(node, inList(node.tracks.children));
    return below.get(node)!;
  };
  const found = [...scene.cuts?.parts ?? [], ...inList(scene.cuts?.shown), ...inList(scene.children)];
  known.set(scene, found);
  return found;
}
