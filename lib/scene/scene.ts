import { colorKind } from "../animation/color_kind.ts";
import type { Color } from "../color/color.ts";
import { parseColor } from "../color/css.ts";
import { checkDefaults, type RenderDefaults } from "../options/render_options.ts";
import { type Checks, fields, finite, positive, reject, string, wholeNumber } from "../support/check.ts";
import { within } from "../support/errors.ts";
import { MAX_SIDE } from "../support/limits.ts";
import { TIME_DUST } from "../support/numbers.ts";
import { BoneNode } from "./bone.ts";
import { countFrames, type Length } from "./length.ts";
import { extendReach, Node } from "./node.ts";
import { type ChildList, CHILDREN, type Children } from "./nodes/group.ts";
import { type Animated, trackOf } from "./property.ts";
import { type Cuts, type Scene, SceneData } from "./scene_data.ts";
import { clipsOf, compileTimeline } from "./timeline/compile.ts";
import { NO_OVERRIDES, type Overrides, snapshotOf, valueAt, withinScene } from "./timeline/overrides.ts";
import { checkTimelineClip, type Clip, TimelineEvent } from "./timeline/timeline_clip.ts";
import type { Track } from "./track.ts";
import { nodeOfValue } from "./value.ts";

/** The properties of `scene`. */
export interface SceneProps {
  /** A label for the studio, `info`, `--part` and messages. */
  name?: string;
  /** In pixels. Default 1920. */
  width?: number;
  /** In pixels. Default 1080. */
  height?: number;
  /** Frames a second. Default 30. */
  fps?: number;
  /**
   * In seconds. Left out, the scene runs through the first frame that shows the end of its timeline and keyframes, and
   * until its embedded scenes, videos and sounds have ended.
   */
  duration?: number;
  /** Any CSS colour, or `"transparent"`. Default black. */
  background?: Animated<string>;
  /** What is drawn, back to front. */
  children?: Animated<Children>;
  /** Clips that change the nodes' properties, from time 0. */
  timeline?: Clip;
  /** The scene's own default render options. */
  render?: RenderDefaults;
}

const asGiven = <T>(value: unknown): T => value as T;

export const SCENE_CHECKS: Checks<SceneProps> = {
  name: string,
  width: wholeNumber(1, MAX_SIDE),
  height: wholeNumber(1, MAX_SIDE),
  fps: positive,
  duration: positive,
  background: asGiven,
  children: asGiven,
  timeline: checkTimelineClip,
  render: checkDefaults,
};

/** A scene from the inside. */
export class BuiltScene extends SceneData implements Scene {
  readonly name: string | undefined;
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly duration: number;
  readonly frameCount: number;
  readonly length: Length;
  readonly depth: number;
  readonly hasSound: boolean;
  readonly events: SceneData["events"];
  readonly background: Track<Color>;
  readonly children: Track<ChildList>;
  readonly overrides: Overrides;
  readonly defaults: RenderDefaults;
  /** The properties as they were given, for saving. */
  readonly given: Readonly<Partial<SceneProps>>;

  constructor(props: unknown, readonly cuts: Cuts | undefined = undefined) {
    super();
    const given = this.given = fields(SCENE_CHECKS, props, "scene", "");
    const { width = 1920, height = 1080, fps = 30, duration, background = "black", children = [], render = {} } = given;
    this.name = given.name;
    this.width = width;
    this.height = height;
    this.fps = fps;
    this.defaults = render;
    this.background = trackOf({ check: parseColor, kind: colorKind }, background, "background");
    this.children = trackOf(CHILDREN, children, "children");

    const timeline = given.timeline && checkTimelineClip(given.timeline, "timeline");
    this.overrides = timeline ? within("timeline", () => compileTimeline(timeline, width, height)) : NO_OVERRIDES;
    const events = timeline ? [...clipsOf(timeline).filter(({ clip }) => clip instanceof TimelineEvent)] : [];
    this.events = events.map(({ start, clip }) => ({ start, clip }));

    const reach = { end: timeline?.duration ?? 0, stop: 0, depth: 0, sound: 0, text: 0 };
    for (const { start, clip } of events) {
      const { lasts } = clip as TimelineEvent;
      if (lasts > 0) reach.stop = Math.max(reach.stop, start + lasts);
    }
    extendReach(reach, background, this.background);
    extendReach(reach, children, this.children);
    extendReach(reach, undefined, cuts?.shown);
    this.depth = reach.depth;
    this.hasSound = reach.sound > 0 || !!cuts?.hasSound || events.some(({ clip }) => (clip as TimelineEvent).isHeard);
    const stops = reach.stop + TIME_DUST >= reach.end && reach.stop > 0;
    const fixed = duration !== undefined;
    this.length = { seconds: duration ?? (stops ? reach.stop : reach.end), fixed, inclusive: !fixed && !stops };
    this.frameCount = countFrames(this.length, fps);
    this.duration = duration ?? this.frameCount / fps;
  }

  at<Values>(wanted: unknown, time: number): Values {
    finite(time, "scene.at: time");
    const holder = nodeOfValue(wanted);
    if (holder) return withinScene(this, () => valueAt(holder, "value", time)) as Values;
    const node = wanted instanceof BoneNode ? wanted.node : wanted;
    if (!(node instanceof Node)) reject("scene.at: its first argument", node, "a node, a bone or a value");
    return snapshotOf(node, time, this) as Values;
  }
}

/**
 * A scene: a size, a length and nodes. A scene file exports one as its default.
 *
 * ```ts
 * import { circle, scene } from "shutterline";
 *
 * export default scene({
 *   width: 960,
 *   height: 540,
 *   duration: 2,
 *   children: [circle({ radius: 40, x: (t) => 480 * t, y: 270 })],
 * });
 * ```
 */
export function scene(props: SceneProps = {}): Scene {
  return within("scene", () => new BuiltScene(props));
}
