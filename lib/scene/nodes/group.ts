import { reject } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { warn } from "../../support/warnings.ts";
import { plainEmbed } from "../film/embed.ts";
import { createNode, Node, nodeType, OWN_SOUND, type SceneNode } from "../node.ts";
import type { Animated, Property } from "../property.ts";
import { type Scene, SceneData } from "../scene_data.ts";
import { perScene } from "../timeline/overrides.ts";
import type { Track } from "../track.ts";
import { COMMON, type NodeProps, type Pose } from "./common.ts";
import { holdingText } from "./held_text.ts";

/**
 * Nodes, back to front. `false`, `null` and `undefined` are skipped, so `shown && node` may stand in the list.
 * A scene stands for `embed(scene)`.
 */
export type Children = readonly (SceneNode | Scene | false | null | undefined)[];

/** The properties of `group`. */
export interface GroupProps extends NodeProps {
  /** What it holds, back to front. */
  children?: Animated<Children>;
}

/** Skipped children keep their places, so that indices in messages and slots in a pass stay put. */
export type ChildList = readonly (Node | null)[];

export class GroupContent {
  /** `poseIn` gives the place of the children within the node, for a scene of some size. */
  constructor(readonly children: Track<ChildList>, readonly poseIn?: (width: number, height: number) => Pose) {}
}

function childList(value: unknown, name: string): ChildList {
  if (!Array.isArray(value)) reject(name, value, "a list of nodes");
  return Array.from(value, (child: unknown, i) => {
    if (child instanceof Node) return child;
    if (child instanceof SceneData) return plainEmbed(child);
    if (child === false || child === null || child === undefined) return null;
    return reject(`${name}[${i}]`, child, Array.isArray(child) ? "a node (spread a list with ...)" : "a node");
  });
}

/** The mix is made from what is known without running a scene's functions. */
function changingList(value: unknown, name: string): ChildList {
  const list = childList(value, name);
  for (let i = 0; i < list.length; i++) {
    const child = list[i];
    if (child === null || child.reach.sound === 0) continue;
    const wayOut = "use a constant list, and time it with start and duration";
    if (child.reach.sound === OWN_SOUND) throw new ShutterlineError(`${name} changes, and holds a sound; ${wayOut}`);
    warn(`${child.label} is silent, because it is in a list of children that changes; ${wayOut}, or give it volume: 0`);
  }
  return list;
}

export const CHILDREN: Property<ChildList> = {
  check: childList,
  checkVarying: changingList,
  wrap: holdingText,
  fallback: [],
};

/** Its children are worked out for each scene, since they depend on what its timeline does to other nodes. */
export class DerivedGroupContent {
  readonly childrenInScene: () => ChildList;

  constructor(make: () => ChildList) {
    this.childrenInScene = perScene(make);
  }
}

const GROUP = nodeType("group", { ...COMMON, children: CHILDREN }, ({ children }) => new GroupContent(children));

/** A group from tracks that are checked already, and may depend on the sample and the frame's time. */
export function groupOfTracks(tracks: Readonly<Record<string, unknown>>, id?: string): Node {
  return new Node(GROUP, id, { ...GROUP.fallbacks, ...tracks }, { end: 0, stop: 0, depth: 1, sound: 0, text: 0 });
}

/**
 * Nodes that move, fade and hide as one.
 *
 * ```ts
 * import { group, rect } from "shutterline";
 *
 * const blades = [0, 60, 120].map((rotation) => rect({ width: 260, height: 18, rotation }));
 * group({ x: 480, y: 270, rotation: (t) => 720 * t, children: blades });
 * ```
 */
export function group(props: GroupProps = {}): SceneNode<GroupProps> {
  return createNode(GROUP, props);
}
