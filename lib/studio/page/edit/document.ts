/** Reading a scene document: its polygons, their keys, and where they are at a time. */

import { curveThrough, type KeyframeOptions } from "../../../animation/curve.ts";
import { parseEase } from "../../../animation/ease.ts";
import { type Kind, listKind, numberKind } from "../../../animation/kinds.ts";
import { polygonKind } from "../../../animation/morph/kinds.ts";
import { IDENTITY, mapped, type Matrix, multiply, type Point, poseMatrix } from "../../../geometry/matrix.ts";
import type { Json, JsonObject } from "../../../import/document/format.ts";

/** Where a node is: its index among the scene's children, then among a group's, and so on. */
export type Address = readonly number[];

export type Key<T = readonly Point[]> = readonly [time: number, value: T, ease?: string];

export interface Animation<T = readonly Point[]> extends KeyframeOptions {
  readonly keyframes: readonly Key<T>[];
}

export function childrenOf(node: JsonObject): readonly (JsonObject | null)[] {
  return Array.isArray(node.children) ? node.children as (JsonObject | null)[] : [];
}

export function nodeAt(document: JsonObject, address: Address): JsonObject | undefined {
  return address.reduce<JsonObject | undefined>(
    (node, index) => node && childrenOf(node)[index] || undefined,
    document,
  );
}

/** Back to front. */
export function polygonsOf(node: JsonObject, address: Address = []): Address[] {
  return childrenOf(node).flatMap((child, index) =>
    child === null ? [] : child.type === "polygon" ? [[...address, index]] : polygonsOf(child, [...address, index])
  );
}

export function fpsOf(document: JsonObject): number {
  return ((document.render as JsonObject | undefined)?.fps ?? document.fps ?? 30) as number;
}

/** With its keys in order. A constant counts as one key at time 0. */
export function animationOf<T = readonly Point[]>(value: Json): Animation<T> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return { keyframes: [[0, value as T]] };
  const animation = value as unknown as Animation<T>;
  return { ...animation, keyframes: animation.keyframes.toSorted((a, b) => a[0] - b[0]) };
}

/** The key that is nearer to this frame than to any other. */
export function keyAt(polygon: JsonObject, frame: number, fps: number): Key | undefined {
  return animationOf(polygon.points).keyframes.find(([time]) => Math.round(time * fps) === frame);
}

/** Matching outlines for a morph is costly, and edits replace values rather than change them. */
const curves = new WeakMap<object, (time: number) => unknown>();

/** By the renderer's own curves, so that handles sit on the picture. */
function valueAt<T>(value: Json, time: number, kind: Kind<T>, read = (given: T): T => given): T {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return read(value as T);
  if (!curves.has(value)) {
    const { keyframes, ...options } = animationOf<T>(value);
    const timing = {
      ...options,
      times: keyframes.map((key) => key[0]),
      eases: keyframes.map((key) => parseEase(key[2] ?? "linear")),
    };
    curves.set(value, curveThrough(timing, keyframes.map((key) => read(key[1])), kind));
  }
  return curves.get(value)!(time) as T;
}

function poseOf(node: JsonObject, time: number): Matrix {
  const [x, y, rotation] = [node.x, node.y, node.rotation].map((value) => valueAt(value ?? 0, time, numberKind));
  const asPair = (scale: Point | number): Point => typeof scale === "number" ? [scale, scale] : scale;
  const scale = valueAt<Point>(node.scale ?? 1, time, listKind, asPair);
  const anchor = valueAt<Point>(node.anchor ?? [0, 0], time, listKind);
  return multiply(
    poseMatrix(x, y, rotation, scale, anchor),
    valueAt<Matrix>(node.transform ?? [...IDENTITY], time, listKind),
  );
}

/** From a node's own space to the scene's. */
export function matrixOf(document: JsonObject, address: Address, time: number): Matrix {
  return address.reduce(
    (outer, _, i) => multiply(outer, poseOf(nodeAt(document, address.slice(0, i + 1))!, time)),
    IDENTITY,
  );
}

/** A polygon's vertices at a frame, in the scene's space. At a key they are the key's own. */
export function outlineOf(document: JsonObject, address: Address, frame: number): Point[] {
  const polygon = nodeAt(document, address)!;
  const fps = fpsOf(document);
  const points = keyAt(polygon, frame, fps)?.[1] ?? valueAt(polygon.points, frame / fps, polygonKind);
  return mapped(matrixOf(document, address, frame / fps), points);
}

export function keyFramesOf(document: JsonObject, address: Address): number[] {
  return animationOf(nodeAt(document, address)!.points).keyframes.map(([time]) => Math.round(time * fpsOf(document)));
}
