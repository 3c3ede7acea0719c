/** What a scene is, apart from how it is made. Scenes hold nodes and nodes hold scenes, so both need this. */

import type { Color } from "../color/color.ts";
import { reject } from "../support/check.ts";
import type { Bone, BoneValues } from "./bone.ts";
import type { Length } from "./length.ts";
import type { Node, SceneNode } from "./node.ts";
import type { Constants } from "./property.ts";
import type { Overrides, SceneScope } from "./timeline/overrides.ts";
import type { TimelineClip } from "./timeline/timeline_clip.ts";
import { type Track, varies } from "./track.ts";
import type { Value } from "./value.ts";

/** A picture as a pure function of time. */
export interface Scene {
  /** The `name` that it was given. */
  readonly name: string | undefined;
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
  /** What a value is at `time`, under this scene's timeline. */
  at<T>(value: Value<T>, time: number): T;
}

/** What a sequence shows, behind its children. */
export interface Cuts {
  /** When each of `shown` takes over, in ascending order. */
  readonly times: readonly number[];
  /** Parts, and the transitions between them. */
  readonly shown: readonly Node[];
  readonly parts: readonly Node[];
  /** Whether any part has sound. */
  readonly hasSound: boolean;
}

export abstract class SceneData implements SceneScope {
  abstract readonly name: string | undefined;
  abstract readonly width: number;
  abstract readonly height: number;
  abstract readonly fps: number;
  abstract readonly length: Length;
  /** How many levels of nodes it has. */
  abstract readonly depth: number;
  abstract readonly hasSound: boolean;
  abstract readonly background: Track<Color>;
  abstract readonly cuts: Cuts | undefined;
  abstract readonly children: Track<readonly (Node | null)[]>;
  abstract readonly overrides: Overrides;
  /** The clips of its timeline that happen at an instant, such as markers, with their times. */
  abstract readonly events: readonly { readonly start: number; readonly clip: TimelineClip }[];

  /** Whether nothing can ever show through it. */
  get isOpaque(): boolean {
    return !varies(this.background) && this.background.a === 1;
  }
}

export function checkScene(value: unknown, name: string): SceneData {
  if (value instanceof SceneData) return value;
  const advice = typeof value === "function"
    ? "; call it with its params"
    : value instanceof Promise
    ? "; await it"
    : "";
  return reject(name, value, `a scene${advice}`);
}
