/** The two ways to place a sound: as a node, and in a timeline. */

import { plainObject } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import { Playback, TIMING, type TimingProps, type TimingValues } from "../film/playback.ts";
import { createNode, type Node, type NodeType, nodeType, OWN_SOUND, type SceneNode } from "../node.ts";
import { COMMON } from "../nodes/common.ts";
import { type Animated, constant, numeric } from "../property.ts";
import { type Clip, seconds, TimelineEvent } from "../timeline/timeline_clip.ts";
import { checkSound, type Sound, type SoundSource } from "./source.ts";

/** The properties of `sound`. */
export interface SoundProps extends TimingProps {
  /** A name for `find` and messages. */
  id?: string;
  /** What `loadSound` or `synthesize` gave. */
  source: Sound;
  /** A factor for the amplitude, on the clock of the scene that holds it. Default 1. */
  volume?: Animated<number>;
  /** Seconds in which it rises from silence. Default 0. */
  fadeIn?: number;
  /** Seconds in which it falls to silence, at its end or at its scene's, whichever comes first. Default 0. */
  fadeOut?: number;
}

/** The options of `play`. Its times count from the clip's place in the timeline. */
export type PlayOptions = Omit<SoundProps, "source" | "start" | "hold">;

export class SoundContent {
  constructor(
    readonly source: SoundSource,
    readonly playback: Playback,
    readonly fadeIn: number,
    readonly fadeOut: number,
  ) {}
}

const PROPERTIES = {
  ...TIMING,
  source: constant(checkSound),
  volume: numeric(1),
  fadeIn: constant(seconds, 0),
  fadeOut: constant(seconds, 0),
};

/** To drawing, it is a node like any other that is never visible. */
function soundType(name: string, leftOut: readonly string[]): NodeType {
  const type = nodeType(name, PROPERTIES, (tracks) => {
    const { source, fadeIn, fadeOut } = tracks as { source: SoundSource; fadeIn: number; fadeOut: number };
    return new SoundContent(source, new Playback(tracks as TimingValues, source.duration), fadeIn, fadeOut);
  });
  const unseen = { ...nodeType(name, COMMON, () => ({})).fallbacks, visible: false };
  const properties = Object.fromEntries(Object.entries(type.properties).filter(([key]) => !leftOut.includes(key)));
  return { ...type, properties, fallbacks: { ...unseen, ...type.fallbacks } };
}

const SOUND = soundType("sound", []);
const PLAY = soundType("play", ["start", "hold"]);

function soundNode(type: NodeType, props: unknown): Node {
  const node: Node = createNode(type, props);
  const { playback } = within(node.label, () => node.content as SoundContent);
  return node.reaching({ stop: playback.stop, sound: OWN_SOUND });
}

/**
 * A node that is heard and not seen. It must stand in a constant list of children.
 *
 * ```ts
 * import { loadSound, scene, sound } from "shutterline";
 *
 * const source = await loadSound(new URL("theme.wav", import.meta.url));
 * scene({ duration: 10, children: [sound({ source, start: 1, volume: 0.6, fadeOut: 2 })] });
 * ```
 */
export function sound(props: SoundProps): SceneNode {
  return soundNode(SOUND, props);
}

export class PlayEvent extends TimelineEvent {
  constructor(readonly node: Node) {
    super("play", node.reach.stop, true);
  }
}

/**
 * A clip of no length that starts a sound.
 *
 * ```ts
 * import { chain, circle, play, scene, synthesize } from "shutterline";
 *
 * const thud = synthesize((t) => Math.sin(500 * t) * Math.exp(-20 * t), { duration: 0.3 });
 * const ball = circle({ x: 960, radius: 60 });
 * scene({ children: [ball], timeline: chain(ball.to({ y: 1020 }, { ease: "ease-in" }), play(thud)) });
 * ```
 */
export function play(source: Sound, options: PlayOptions = {}): Clip {
  return new PlayEvent(soundNode(PLAY, { ...within("play", () => plainObject(options, "options")), source }));
}
