/** The room that a node takes in a row or a column. */

import { pathBounds } from "../../geometry/bounds.ts";
import { boxAround, cornersOf, intersection, isEmpty, NO_BOX, union } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import type { Figure } from "../../geometry/figure.ts";
import { IDENTITY, type Matrix, multiply, type Point, poseMatrix } from "../../geometry/matrix.ts";
import { same } from "../../support/same.ts";
import { EmbedContent } from "../film/embed.ts";
import type { Node } from "../node.ts";
import type { Pose } from "../nodes/common.ts";
import { type ChildList, DerivedGroupContent, GroupContent } from "../nodes/group.ts";
import { type PaintOp, ShapeContent } from "../nodes/style.ts";
import { ViewContent } from "../solid/view3d.ts";
import { perScene, sceneInForce, standIn } from "../timeline/overrides.ts";
import { chained, derive, type Track, varies } from "../track.ts";

/** Content that is not measured by its outlines, such as text. */
export interface Measured {
  /** In the scene in force. */
  extent(): Track<Box>;
}

/** In local units: how finely a stroke is flattened. */
const TOLERANCE = 0.01;
/** More than a pass and its overview. */
const KEPT_INSTANTS = 80;

const extents = new WeakMap<Node, () => Track<Box>>();

/** In the node's own space, so before its position, rotation and scale. */
export function extentOf(given: Node): Track<Box> {
  const node = standIn(given);
  if (!extents.has(node)) extents.set(node, perScene(() => remembering(clipped(node, ofContent(node.content)))));
  return extents.get(node)!();
}

/** In its parent's space. */
export function placedExtentOf(node: Node): Track<Box> {
  return derive([extentOf(node), matrixOf(standIn(node).tracks as Pose)], placed);
}

export function matrixOf({ x, y, rotation, scale, anchor, transform }: Pose): Track<Matrix> {
  return derive<[number, number, number, Point, Point, Matrix], Matrix>(
    [x, y, rotation, scale, anchor, transform],
    (x, y, rotation, scale, anchor, transform) => multiply(poseMatrix(x, y, rotation, scale, anchor), transform),
  );
}

/** What `measure` gives for each node of a list. A node that is left out takes no room. */
export function boxesOf(children: Track<ChildList>, measure: (node: Node) => Track<Box>): Track<readonly Box[]> {
  const ofList = (list: ChildList): Track<readonly Box[]> =>
    derive(list.map((node) => node ? measure(node) : NO_BOX), (...boxes: Box[]) => boxes);
  return chained(children, ofList);
}

/** Every row round a node reads it at each instant of a pass. Without this, the cost would grow with the depth. */
export function remembering<T>(track: Track<T>): Track<T> {
  if (!varies(track)) return track;
  const known = new Map<number, { sample: number; frameTime: number; value: T }>();
  let latest: T | undefined;
  return (time, sample, frameTime = time) => {
    const found = known.get(time);
    if (found?.sample === sample && found.frameTime === frameTime) return found.value;
    const value = track(time, sample, frameTime);
    if (!same(value, latest)) latest = value;
    if (known.size >= KEPT_INSTANTS) known.delete(known.keys().next().value!);
    known.set(time, { sample, frameTime, value: latest! });
    return latest!;
  };
}

function placed(box: Box, matrix: Matrix): Box {
  return isEmpty(box) ? box : boxAround(cornersOf(box), matrix);
}

function clipped({ tracks }: Node, extent: Track<Box>): Track<Box> {
  const clip = tracks.clip as Track<Node | null>;
  if (clip === null) return extent;
  const clips = boxesOf(derive([clip], (clip: Node | null) => clip ? [clip] : []), placedExtentOf);
  return derive([extent, clips], (box: Box, clips: readonly Box[]) => clips.reduce(intersection, box));
}

function ofContent(content: object): Track<Box> {
  if ("extent" in content) return (content as Measured).extent();
  if (content instanceof ShapeContent) {
    return derive(content.paintOps.map(ofPaintOp), (...boxes: Box[]) => unionOf(boxes));
  }
  if (content instanceof EmbedContent) {
    return { left: 0, top: 0, right: content.scene.width, bottom: content.scene.height };
  }
  const { width, height } = sceneInForce();
  if (content instanceof ViewContent) return content.extentIn(width, height);
  if (content instanceof DerivedGroupContent) {
    return derive([boxesOf(content.childrenInScene(), placedExtentOf)], unionOf);
  }
  if (!(content instanceof GroupContent)) return NO_BOX;
  const box = derive([boxesOf(content.children, placedExtentOf)], unionOf);
  return derive([box, content.poseIn ? matrixOf(content.poseIn(width, height)) : IDENTITY], placed);
}

function ofPaintOp({ figure, isStroke }: PaintOp): Track<Box> {
  return derive(
    [figure],
    (figure: Figure) =>
      isStroke
        ? unionOf(figure.outline(TOLERANCE).map((coords) => boxAround(coords, IDENTITY)))
        : pathBounds(figure.path) ?? NO_BOX,
  );
}

function unionOf(boxes: readonly Box[]): Box {
  return boxes.reduce(union, NO_BOX);
}
