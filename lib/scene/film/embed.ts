import { plainObject } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import { warn } from "../../support/warnings.ts";
import { createNode, type Node, nodeType, type SceneNode, SOUNDTRACK } from "../node.ts";
import { COMMON, type NodeProps } from "../nodes/common.ts";
import { type Animated, constant, numeric, optional } from "../property.ts";
import { checkScene, type Scene, type SceneData } from "../scene_data.ts";
import type { Track } from "../track.ts";
import { Playback, TIMING, type TimingProps, type TimingValues } from "./playback.ts";

/** The properties of `embed`. */
export interface EmbedProps extends NodeProps, TimingProps {
  /** In place of the timing: the scene's own time, for ramps, freezes and reversals. The scene is then silent. */
  time?: Animated<number>;
  /** A factor for the amplitude of all its sounds. Default 1. */
  volume?: Animated<number>;
}

export class EmbedContent {
  constructor(
    readonly scene: SceneData,
    readonly playback: Playback,
    readonly time: Track<number | null>,
    /** Its place in a sequence, counted from 1. The sequence then says when it shows. */
    readonly part: number | undefined,
  ) {}
}

const PROPERTIES = {
  ...COMMON,
  ...TIMING,
  scene: constant(checkScene),
  time: optional(numeric()),
  volume: numeric(1),
};

function contentOf(tracks: Readonly<Record<string, unknown>>, part?: number): EmbedContent {
  const scene = tracks.scene as SceneData;
  const { seconds, fixed } = scene.length;
  // A scene with no duration never ends, but a loop may go round what it is known to do.
  const playback = new Playback(tracks as TimingValues, fixed ? seconds : Infinity, seconds || Infinity);
  return new EmbedContent(scene, playback, tracks.time as Track<number | null>, part);
}

const EMBED = nodeType("embed", PROPERTIES, (tracks) => contentOf(tracks));
const PART = nodeType(
  "embed",
  { ...PROPERTIES, part: constant((value) => value as number) },
  (tracks) => contentOf(tracks, tracks.part as number),
);

/**
 * A node that shows a scene, with its own clock, timeline, background and sounds. It is clipped to the scene's frame,
 * whose top left corner is at the node's origin.
 *
 * ```ts
 * import { circle, embed, scene } from "shutterline";
 *
 * const shot = scene({ duration: 2, children: [circle({ x: (t) => 900 * t, y: 540, radius: 80 })] });
 * scene({ children: [embed(shot, { scale: 0.5 }), embed(shot, { scale: 0.5, x: 960, speed: 0.25, start: 1 })] });
 * ```
 */
export function embed(scene: Scene, props: EmbedProps = {}): SceneNode<EmbedProps> {
  const given = within("embed", () => ({ ...plainObject(props, "props"), scene }));
  const node: Node = createNode(EMBED, given);
  const { scene: { length, depth, hasSound }, playback, time } = within(node.label, () => node.content as EmbedContent);
  const isHeard = hasSound && time === null && node.tracks.volume !== 0;
  const reach = { depth: depth + 1, end: 0, stop: 0, sound: isHeard ? SOUNDTRACK : 0 };
  if (time !== null) {
    const unused = Object.keys(TIMING).filter((key) => node.given[key] !== undefined);
    if (unused.length > 0) warn(`${node.label}: time replaces the timing, so ${unused.join(" and ")} has no effect`);
  } else if (playback.stop > 0) reach.stop = playback.stop;
  else if (playback.period === Infinity) reach[length.inclusive ? "end" : "stop"] = playback.holderTime(length.seconds);
  return node.reaching(reach) as SceneNode as SceneNode<EmbedProps>;
}

/** A part of a sequence. */
export function partNode(scene: SceneData, part: number, props: EmbedProps): Node {
  return createNode(PART, { ...props, scene, part }).reaching({ depth: scene.depth + 1 });
}

const plainEmbeds = new WeakMap<SceneData, Node>();

/** Always the same node for one scene, since a `children` function may ask at every sample. */
export function plainEmbed(scene: SceneData): Node {
  if (!plainEmbeds.has(scene)) plainEmbeds.set(scene, embed(scene as unknown as Scene) as SceneNode as Node);
  return plainEmbeds.get(scene)!;
}
