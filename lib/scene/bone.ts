import { cosDegrees, type Point, sinDegrees } from "../geometry/matrix.ts";
import { finite, plainObject, reject } from "../support/check.ts";
import { createNode, labelOf, type Node, nodeType } from "./node.ts";
import { type Animated, numeric } from "./property.ts";
import { valueAt } from "./timeline/overrides.ts";
import type { Clip, ClipOptions } from "./timeline/timeline_clip.ts";

/** The properties of `bone`. */
export interface BoneProps {
  /** A name for messages. */
  id?: string;
  /** The bone at whose tip this one starts. */
  parent?: Bone;
  /** Where it starts; for a child, an offset along its parent from the tip. */
  x?: Animated<number>;
  /** Where it starts; for a child, an offset across its parent. */
  y?: Animated<number>;
  /** From start to tip. */
  length: Animated<number>;
  /** Degrees clockwise from the x axis; for a child, from its parent's direction. */
  rotation?: Animated<number>;
}

/** A bone's own properties at one time. */
export type BoneValues = Record<"x" | "y" | "length" | "rotation", number>;

/** Where a bone is at one time, with all its parents taken into account. */
export interface BonePose extends Readonly<BoneValues> {
  /** Where it ends. */
  readonly tip: Point;
}

/** A part of a skeleton. It is not drawn; `skin` makes points follow it. */
export interface Bone {
  /** A clip that takes the bone's properties to new values. */
  to(props: Partial<BoneValues>, options?: ClipOptions): Clip;
  /** A clip that brings the bone's properties from other values. */
  from(props: Partial<BoneValues>, options?: ClipOptions): Clip;
  /** Its own properties at `time`. */
  at(time: number): Readonly<BoneValues>;
  /** Where it is at `time`. Use it to hang other nodes on the skeleton. */
  pose(time: number): BonePose;
}

const BONE = nodeType("bone", { x: numeric(0), y: numeric(0), length: numeric(), rotation: numeric(0) }, () => ({}));

const GROUND: BonePose = { x: 0, y: 0, length: 0, rotation: 0, tip: [0, 0] };

/** A bone from the inside. Its properties are those of a node, which gives it keyframes and timelines. */
export class BoneNode implements Bone {
  constructor(readonly node: Node, readonly parent: BoneNode | undefined) {}

  to(props: Partial<BoneValues>, options?: ClipOptions): Clip {
    return this.node.to(props, options);
  }

  from(props: Partial<BoneValues>, options?: ClipOptions): Clip {
    return this.node.from(props, options);
  }

  at(time: number): BoneValues {
    return this.node.at(time) as unknown as BoneValues;
  }

  pose(time: number): BonePose {
    return poseOf(this, finite(time, "time"), new Map());
  }
}

/** `known` holds poses at this time that have been worked out already, and gains more. */
export function poseOf(boneNode: BoneNode, time: number, known: Map<BoneNode, BonePose>): BonePose {
  const chain: BoneNode[] = [];
  for (let link: BoneNode | undefined = boneNode; link && !known.has(link); link = link.parent) chain.push(link);
  for (const link of chain.reverse()) {
    const own = (key: keyof BoneValues): number => valueAt(link.node, key, time) as number;
    const { tip, rotation: turn } = link.parent ? known.get(link.parent)! : GROUND;
    const [x, y] = offsetBy(tip, turn, own("x"), own("y"));
    const rotation = turn + own("rotation");
    const length = Math.max(0, own("length"));
    known.set(link, { x, y, rotation, length, tip: offsetBy([x, y], rotation, length, 0) });
  }
  return known.get(boneNode)!;
}

/** The point so far along and across the direction `degrees` from `origin`. */
export function offsetBy(origin: Point, degrees: number, along: number, across: number): Point {
  const cos = cosDegrees(degrees);
  const sin = sinDegrees(degrees);
  return [origin[0] + along * cos - across * sin, origin[1] + along * sin + across * cos];
}

export function checkBone(value: unknown, name: string): BoneNode {
  return value instanceof BoneNode ? value : reject(name, value, "a bone that has been made already");
}

/**
 * A bone of a skeleton. A child starts at its parent's tip, and its rotation is relative to its parent's.
 *
 * ```ts
 * import { bone, keyframes } from "shutterline";
 *
 * const upper = bone({ x: 100, y: 200, length: 120 });
 * const lower = bone({ parent: upper, length: 100, rotation: keyframes([[0, 0], [1, -90]]) });
 * lower.pose(1).tip; // [220, 100]
 * ```
 */
export function bone(props: BoneProps): Bone {
  const { parent, ...own } = plainObject(props, "bone: its argument");
  return new BoneNode(
    createNode(BONE, own),
    parent === undefined ? undefined : checkBone(parent, `${labelOf("bone", own.id)}: parent`),
  );
}
