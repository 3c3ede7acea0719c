/** Skinning: points held as offsets along and across bones. */

import { keyframesOf, lastingAsLongAs, lastingUntil } from "../animation/keyframes.ts";
import type { Point } from "../geometry/matrix.ts";
import { listOf, reject } from "../support/check.ts";
import { within } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";
import { type Bone, type BoneNode, type BonePose, checkBone, offsetBy, poseOf } from "./bone.ts";
import { POINTS } from "./nodes/shapes.ts";
import { type Animated, trackOf } from "./property.ts";
import { NO_SCENE, withinScene } from "./timeline/overrides.ts";
import { read } from "./track.ts";

/** The bones that a point follows: one, or the two of a joint with the child's share. */
interface BoneWeights {
  readonly parent: BoneNode;
  readonly child: BoneNode;
  readonly share: number;
}

type Poses = Map<BoneNode, BonePose>;

/**
 * Points that follow a skeleton, for a polygon's or a line's `points`. Each is bound, as the bones stand at time 0, to
 * the nearest, and near a joint to both of its bones. `points` may be animated too: it is then the shape that the skin
 * would have if the bones stood still.
 *
 * ```ts
 * import { bone, polygon, skin } from "shutterline";
 *
 * const arm = bone({ x: 100, y: 100, length: 200, rotation: (t) => 90 * t });
 * polygon({ points: skin([[100, 80], [300, 90], [300, 110], [100, 120]], [arm]) });
 * ```
 */
export function skin(points: Animated<readonly Point[]>, bones: readonly Bone[]): (time: number) => Point[] {
  const { rest, limbs } = within("skin", () => {
    const limbs = listOf(checkBone)(bones, "bones");
    if (limbs.length === 0) reject("bones", bones, "at least one bone");
    return { rest: trackOf(POINTS, points, "points"), limbs };
  });
  // In a morph an index does not stay with one vertex, so its points are gripped afresh wherever they are.
  const morphs = new Set(keyframesOf(points)?.values.map((value) => (value as Point[]).length)).size > 1;

  // Not before it is needed, since a bone's functions may read nodes that are made later.
  let binding: { poses: Poses; allWeights: BoneWeights[] } | undefined;
  const bind = (): { poses: Poses; allWeights: BoneWeights[] } => {
    const poses = posesAt(limbs, 0);
    return { poses, allWeights: read(rest, 0).map((point) => weightsOf(point, limbs, poses)) };
  };
  const pointsAt = (time: number): Point[] => {
    const { poses: bound, allWeights } = binding ??= withinScene(NO_SCENE, bind);
    const now = posesAt(limbs, time);
    const shape = read(rest, time);
    const steady = !morphs && shape.length === allWeights.length;
    return shape.map((point, i) => carried(point, steady ? allWeights[i] : weightsOf(point, limbs, bound), bound, now));
  };
  for (let link of limbs as (BoneNode | undefined)[]) {
    for (; link; link = link.parent) lastingUntil(link.node.reach.end, pointsAt);
  }
  return lastingAsLongAs(points, pointsAt);
}

function posesAt(limbs: readonly BoneNode[], time: number): Poses {
  const poses: Poses = new Map();
  for (const boneNode of limbs) poseOf(boneNode, time, poses);
  return poses;
}

function offsetsOf([x, y]: Point, pose: BonePose): Point {
  return offsetBy([0, 0], -pose.rotation, x - pose.x, y - pose.y);
}

function weightsOf(point: Point, limbs: readonly BoneNode[], poses: Poses): BoneWeights {
  const byDistance = limbs.map((boneNode) => {
    const { length } = poses.get(boneNode)!;
    const [along, across] = offsetsOf(point, poses.get(boneNode)!);
    return { boneNode, length, distance: Math.hypot(along - clamp(along, 0, length), across) };
  }).sort((a, b) => a.distance - b.distance);
  const [near] = byDistance;
  const other = byDistance.find(({ boneNode }) =>
    boneNode.parent === near.boneNode || near.boneNode.parent === boneNode
  );
  const rigid = { parent: near.boneNode, child: near.boneNode, share: 0 };
  if (other === undefined) return rigid;

  // The bend is spread over as much of the limb as it is thick there.
  const fromJoint = Math.sqrt(other.distance ** 2 - near.distance ** 2);
  const zone = Math.min(2 * near.distance, near.length / 2, other.length / 2);
  if (fromJoint >= zone) return rigid;
  const u = 0.5 - fromJoint / (2 * zone);
  const pull = u * u * (3 - 2 * u);
  return other.boneNode.parent === near.boneNode
    ? { parent: near.boneNode, child: other.boneNode, share: pull }
    : { parent: other.boneNode, child: near.boneNode, share: 1 - pull };
}

/** Mixing the two bones' positions would pinch a joint, so their turns about it are mixed instead. */
function carried(point: Point, { parent, child, share }: BoneWeights, bound: Poses, now: Poses): Point {
  const joint = now.get(child)!;
  const follow = (boneNode: BoneNode): { turn: number; offset: Point } => {
    const from = bound.get(boneNode)!;
    const to = now.get(boneNode)!;
    const [along, across] = offsetsOf(point, from);
    const turn = to.rotation - from.rotation;
    // What overhangs the bone's ends is carried, not stretched.
    const stretch = from.length > 0 ? clamp(along / from.length, 0, 1) * (to.length - from.length) : 0;
    const [x, y] = offsetBy([to.x, to.y], to.rotation, along + stretch, across);
    return { turn, offset: offsetBy([0, 0], -turn, x - joint.x, y - joint.y) };
  };
  const a = follow(parent);
  const b = share === 0 ? a : follow(child);
  const mix = (from: number, to: number): number => from + share * (to - from);
  return offsetBy(
    [joint.x, joint.y],
    mix(a.turn, b.turn),
    mix(a.offset[0], b.offset[0]),
    mix(a.offset[1], b.offset[1]),
  );
}
