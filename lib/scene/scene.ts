import { colorKind } from "../animation/color_kind.ts";
import type { Color } from "../color/color.ts";
import { parseColor } from "../color/css.ts";
import { checkDefaults, type RenderDefaults } from "../options/render_options.ts";
import { type Checks, fields, finite, positive, reject, wholeNumber } from "../support/check.ts";
import { within } from "../support/errors.ts";
import { MAX_SIDE } from "../support/limits.ts";
import { type Bone, BoneNode, type BoneValues } from "./bone.ts";
import { countFrames, type Length } from "./length.ts";
import { extendReach, Node, type SceneNode } from "./node.ts";
import { type ChildList, CHILDREN, type Children } from "./nodes/group.ts";
import { type Animated, type Constants, trackOf } from "./property.ts";
import { compileTimeline } from "./timeline/compile.ts";
import { NO_OVERRIDES, type Overrides, snapshotOf } from "./timeline/overrides.ts";
import { checkTimelineClip, type Clip } from "./timeline/timeline_clip.ts";
import type { Track } from "./track.ts";

/** The properties of `scene`. */
export interface SceneProps {
  /** In pixels. Default 1920. */
  width?: number;
  /** In pixels. Default 1080. */
  height?: number;
  /** Frames a second. Default 30. */
  fps?: number;
  /** In seconds. Left out, the scene runs through the first frame that shows the end of its timeline and keyframes. */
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

/** A picture as a pure function of time. */
export interface Scene {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** Frames a second. */
  readonly fps: number;
  /** In seconds. */
  readonly duration: number;
  /** How many frames it has at its own rate. */
  readonly frameCount: number;
  /** A node's properties at `time`, under this scene's timeline. */
  at<Props>(node: SceneNode<Props>, time: number): Constants<Props>;
  /** A bone's properties at `time`, under this scene's timeline. */
  at(bone: Bone, time: number): Readonly<BoneValues>;
}

const asGiven = <T>(value: unknown): T => value as T;

const CHECKS: Checks<SceneProps> = {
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
export class BuiltScene implements Scene {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly duration: number;
  readonly frameCount: number;
  readonly length: Length;
  readonly background: Track<Color>;
  readonly children: Track<ChildList>;
  readonly overrides: Overrides;
  readonly defaults: RenderDefaults;
  /** The properties as they were given, for saving. */
  readonly given: Readonly<Partial<SceneProps>>;

  constructor(props: unknown) {
    const given = this.given = fields(CHECKS, props, "scene", "");
    const { width = 1920, height = 1080, fps = 30, duration, background = "black", children = [], render = {} } = given;
    this.width = width;
    this.height = height;
    this.fps = fps;
    this.defaults = render;
    this.background = trackOf({ check: parseColor, kind: colorKind }, background, "background");
    this.children = trackOf(CHILDREN, children, "children");

    const { timeline } = given;
    this.overrides = timeline
      ? within("timeline", () => compileTimeline(checkTimelineClip(timeline, "it")))
      : NO_OVERRIDES;

    const reach = { end: timeline?.duration ?? 0, depth: 0 };
    extendReach(reach, background, this.background);
    extendReach(reach, children, this.children);
    this.length = { seconds: duration ?? reach.end, fixed: duration !== undefined };
    this.frameCount = countFrames(this.length, fps);
    this.duration = duration ?? this.frameCount / fps;
  }

  at<Values>(wanted: unknown, time: number): Values {
    const node = wanted instanceof BoneNode ? wanted.node : wanted;
    if (!(node instanceof Node)) reject("scene.at: its first argument", node, "a node or a bone");
    return snapshotOf(node, finite(time, "scene.at: time"), this.overrides) as Values;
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
