/**
 * From a scene to the objects of an `.obs` file. Groups and poses are worked into the vertices. Whatever would make
 * the file draw something else is refused by its property path.
 */

import { keyframesOf } from "../../animation/keyframes.ts";
import { type Color, WHITE } from "../../color/color.ts";
import { mapped, type Matrix, multiply, type Point, poseMatrix } from "../../geometry/matrix.ts";
import type { Node } from "../../scene/node.ts";
import { type CommonValues, NO_POSE } from "../../scene/nodes/common.ts";
import type { ChildList } from "../../scene/nodes/group.ts";
import type { PaintValue } from "../../scene/nodes/paint.ts";
import { makerNameOf } from "../../scene/type/glyph_group.ts";
import type { Tracks } from "../../scene/property.ts";
import type { BuiltScene } from "../../scene/scene.ts";
import { read, type Track, varies } from "../../scene/track.ts";
import { show, ShutterlineError } from "../../support/errors.ts";
import { same } from "../../support/same.ts";
import { CANVAS, EXPOSURE, HALF_PIXEL } from "./scene.ts";
import type { ObsObject } from "./text.ts";

/** How a node's space lies in the file's, and the frames between which it moves in straight lines. */
interface Motion {
  readonly matrixAt: (time: number) => Matrix;
  readonly frames: readonly number[];
}

const TO_FILE: Motion = { matrixAt: () => [1, 0, 0, 1, -HALF_PIXEL, -HALF_PIXEL], frames: [] };

/** Sums of these move each vertex in straight lines, as the format does. A changing rotation would not. */
const MOVABLE = ["points", "x", "y"];
const HELD = [...Object.keys(NO_POSE), "points", "fill", "children"];

/** How far from a frame a key may be, in frames: enough for a time typed with six decimals. */
const FRAME_TOLERANCE = 1e-4;

export function objectsOf(built: BuiltScene): ObsObject[] {
  checkCanvas(built);
  if (varies(built.children)) refuse("children", "changing with time");
  return lasting(built, objectsAmong(built.children, "children", TO_FILE));
}

/** Every reason why the scene cannot be saved, as far as one for the canvas and one for each of its own children. */
export function refusalsOf(built: BuiltScene): string[] {
  const attempt = (action: () => unknown): string[] => {
    try {
      action();
      return [];
    } catch (error) {
      if (error instanceof ShutterlineError) return [error.message];
      throw error;
    }
  };
  const children = varies(built.children) ? [] : built.children;
  const found = children.flatMap((node, i) =>
    attempt(() => objectsAmong([...Array<null>(i).fill(null), node], "children", TO_FILE))
  );
  return [...new Set([...attempt(() => objectsOf(built)), ...found])];
}

function refuse(path: string, what: string, advice = "save it as .json"): never {
  throw new ShutterlineError(`${path} is ${what}, which an .obs file cannot hold; ${advice}`);
}

function checkCanvas(built: BuiltScene): void {
  if (built.cuts) refuse("the scene", "a sequence", "save its parts one by one");
  for (const name of Object.keys(built.given)) {
    if (![...Object.keys(CANVAS), "duration", "background", "render", "children"].includes(name)) refuse(name, "set");
  }
  for (const name of ["width", "height", "fps"] as const) {
    if (built[name] !== CANVAS[name]) refuse(name, show(built[name]), `use ${CANVAS[name]}, or save it as .json`);
  }
  if (!same(built.background, { r: 0, g: 0, b: 0, a: 1 })) refuse("background", "not plain black");
  for (const [name, value] of Object.entries(built.defaults)) {
    if (value !== EXPOSURE[name as keyof typeof EXPOSURE]) refuse(`render.${name}`, show(value));
  }
}

/** A file ends at its last keyframe, so a longer duration becomes one more key, at which nothing has moved. */
function lasting({ given, frameCount }: BuiltScene, objects: ObsObject[]): ObsObject[] {
  const lastKeyed = objects.reduce((most, { keys }) => Math.max(most, keys.at(-1)!.frame), 1);
  if (given.duration === undefined || frameCount === lastKeyed) return objects;
  if (frameCount < lastKeyed) refuse("duration", "shorter than the keyframes", "leave it out, or save it as .json");
  if (objects.length === 0) refuse("duration", "set in a scene with no polygons");
  const { color, keys } = objects[0];
  return objects.with(0, { color, keys: [...keys, { frame: frameCount, points: keys.at(-1)!.points }] });
}

function objectsAmong(children: ChildList, listPath: string, parent: Motion): ObsObject[] {
  return children.flatMap((node, index) => {
    if (node === null) return [];
    const path = `${listPath}[${index}]`;
    const type = makerNameOf(node);
    if (type !== "group" && type !== "polygon") {
      refuse(path, `of the type ${type}`, "use polygons, or save it as .json");
    }
    const frames = [...new Set([...parent.frames, ...keyedFrames(node, path)])].sort((a, b) => a - b);
    const motion = { matrixAt: (time: number) => multiply(parent.matrixAt(time), poseOf(node, time)), frames };
    if (type === "polygon") return objectOf(node, path, motion);
    return objectsAmong(node.tracks.children as ChildList, `${path}.children`, motion);
  });
}

/** Checks the node's properties, and returns the frames at which any of them has a key. */
function keyedFrames({ definition, given, tracks }: Node, nodePath: string): number[] {
  return Object.keys(definition.properties).flatMap((name) => {
    const path = `${nodePath}.${name}`;
    const track = tracks[name];
    if (!varies(track)) {
      if (!HELD.includes(name) && !same(track, definition.fallbacks[name])) refuse(path, show(given[name]));
      return [];
    }
    const animated = keyframesOf(given[name])?.given ?? refuse(path, "a function", "use a constant or keyframes(…)");
    if (!MOVABLE.includes(name)) refuse(path, "keyframed");
    const { keys, interpolation = "linear", loop } = animated;
    if (interpolation !== "linear") refuse(`${path}.interpolation`, show(interpolation));
    if (loop !== undefined) refuse(`${path}.loop`, show(loop));
    return keys.map(([time, value, ease = "linear"], index) => {
      const keyPath = `${path}.keyframes[${index}]`;
      const first = keys[0][1];
      // No segment arrives at the first key, so its ease does nothing.
      if (index > 0 && ease !== "linear") refuse(keyPath, `eased by ${show(ease)}`);
      if (Array.isArray(value) && Array.isArray(first) && value.length !== first.length) {
        refuse(keyPath, `a change from ${first.length} vertices to ${value.length}`);
      }
      return frameAt(time, keyPath);
    });
  });
}

function frameAt(time: number, path: string): number {
  const frame = Math.round(time * CANVAS.fps) + 1;
  if (frame >= 0 && Math.abs(time * CANVAS.fps + 1 - frame) <= FRAME_TOLERANCE) return frame;
  const where = frame < 0 ? "before the first frame" : "between two frames";
  refuse(path, `at ${time} s, ${where}`, `put it on a multiple of 1/${CANVAS.fps} s, or save it as .json`);
}

function poseOf(node: Node, time: number): Matrix {
  const { x, y, rotation, scale, anchor, transform } = node.tracks as Tracks<CommonValues>;
  const pose = poseMatrix(read(x, time), read(y, time), read(rotation, time), read(scale, time), read(anchor, time));
  return multiply(pose, read(transform, time));
}

function objectOf({ tracks, given }: Node, path: string, { matrixAt, frames }: Motion): ObsObject {
  const fill = given.fill === undefined ? WHITE : tracks.fill as PaintValue | null;
  if (!isOpaqueColor(fill)) refuse(`${path}.fill`, "not an opaque colour");
  const keys = (frames.length > 0 ? frames : [1]).map((frame) => {
    const time = (frame - 1) / CANVAS.fps;
    const points = mapped(matrixAt(time), read(tracks.points as Track<readonly Point[]>, time));
    if (!points.flat().every(Number.isFinite)) refuse(path, "infinitely large", "make it smaller");
    return { frame, points };
  });
  return { color: [fill.r, fill.g, fill.b].map((value) => Math.round(255 * value)), keys };
}

function isOpaqueColor(paint: PaintValue | null): paint is Color {
  return paint !== null && !("kind" in paint) && paint.a === 1;
}
