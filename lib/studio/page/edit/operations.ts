/** The editor's operations. Each returns a new document, which shares with the old one all that it did not touch. */

import { hexOfLevels } from "../../../color/color.ts";
import { invert, mapped, type Point } from "../../../geometry/matrix.ts";
import type { Json, JsonObject } from "../../../import/document/format.ts";
import { ShutterlineError } from "../../../support/errors.ts";
import {
  type Address,
  type Animation,
  animationOf,
  childrenOf,
  fpsOf,
  type Key,
  keyAt,
  matrixOf,
  nodeAt,
  polygonsOf,
} from "./document.ts";

const GOLDEN_ANGLE = 137.508;

function changed(node: JsonObject, [index, ...rest]: Address, change: (node: JsonObject) => JsonObject): JsonObject {
  if (index === undefined) return change(node);
  return { ...node, children: childrenOf(node).with(index, changed(childrenOf(node)[index]!, rest, change)) };
}

/** An undefined value takes the property away. */
export function setProperty(document: JsonObject, address: Address, name: string, value: Json | undefined): JsonObject {
  return changed(document, address, (node) => {
    const { [name]: _, ...others } = node;
    return value === undefined ? others : { ...node, [name]: value };
  });
}

function withAnimation(document: JsonObject, address: Address, change: (old: Animation) => Animation): JsonObject {
  const { keyframes, ...options } = change(animationOf(nodeAt(document, address)!.points));
  const points = { keyframes: keyframes.toSorted((a, b) => a[0] - b[0]), ...options };
  return setProperty(document, address, "points", points as unknown as Json);
}

/** Puts what `change` returns in place of the key at a frame. */
function withKey(document: JsonObject, address: Address, frame: number, change: (key?: Key) => Key[]): JsonObject {
  const key = keyAt(nodeAt(document, address)!, frame, fpsOf(document));
  return withAnimation(document, address, (old) => ({
    ...old,
    keyframes: [...old.keyframes.filter(([time]) => time !== key?.[0]), ...change(key)],
  }));
}

/** Enough for any zoom, and short in a file. */
function rounded(points: readonly Point[], digits = 2): Point[] {
  return points.map(([x, y]) => [Number(x.toFixed(digits)), Number(y.toFixed(digits))]);
}

/** It goes on top, with one key. */
export function addPolygon(document: JsonObject, outline: readonly Point[], frame: number): JsonObject {
  if (!Array.isArray(document.children ?? [])) {
    throw new ShutterlineError("The scene's children are keyframed, so none can be added");
  }
  const points = { keyframes: [[frame / fpsOf(document), rounded(outline)]] } as unknown as Json;
  return { ...document, children: [...childrenOf(document), { type: "polygon", fill: freshColor(document), points }] };
}

/** Bright, and far round the colour wheel from the last few. */
function freshColor(document: JsonObject): string {
  const used = new Set(polygonsOf(document).map((address) => nodeAt(document, address)!.fill));
  for (let turn = 0;; turn++) {
    const hue = (38 + turn * GOLDEN_ANGLE) / 30;
    const floor = 0.3 - 0.1 * (Math.floor(turn / 200) % 4);
    const levels = [0, 8, 4].map((shift) => {
      const k = (shift + hue) % 12;
      const share = (1 - Math.max(-1, Math.min(k - 3, 9 - k, 1))) / 2;
      return Math.round(255 * (floor + (1 - floor) * share));
    });
    const color = hexOfLevels(levels);
    if (!used.has(color) || turn > used.size + 800) return color;
  }
}

export function deletePolygon(document: JsonObject, address: Address): JsonObject {
  return changed(
    document,
    address.slice(0, -1),
    (parent) => ({ ...parent, children: childrenOf(parent).toSpliced(address.at(-1)!, 1) }),
  );
}

/** Moves a polygon `steps` places towards the front of its siblings, as far as there is room. */
export function reorder(
  document: JsonObject,
  address: Address,
  steps: number,
): { document: JsonObject; address: Address } {
  const parent = address.slice(0, -1);
  const from = address.at(-1)!;
  const siblings = childrenOf(nodeAt(document, parent)!);
  const to = Math.max(0, Math.min(siblings.length - 1, from + steps));
  if (to === from) return { document, address };
  const children = siblings.toSpliced(from, 1).toSpliced(to, 0, siblings[from]);
  return { document: setProperty(document, parent, "children", children), address: [...parent, to] };
}

/** Sets the key at a frame, adding it if need be. `outline` is in the scene's space, and may have any vertex count. */
export function setOutline(
  document: JsonObject,
  address: Address,
  frame: number,
  outline: readonly Point[],
): JsonObject {
  const time = frame / fpsOf(document);
  const matrix = matrixOf(document, address, time);
  const { colors } = nodeAt(document, address)!;
  const magnification = Math.max(1, ...matrix.slice(0, 4).map(Math.abs));
  const points = rounded(mapped(invert(matrix), outline), 2 + Math.ceil(Math.log10(magnification)));
  if (points.length < 3) throw new ShutterlineError("A polygon needs at least three vertices");
  if (!points.flat().every(Number.isFinite)) {
    throw new ShutterlineError("The polygon is scaled to nothing at this frame");
  }
  if (colors && animationOf<unknown[]>(colors).keyframes[0][1].length !== points.length) {
    throw new ShutterlineError("The polygon has a colour for each vertex, so their number must stay the same");
  }
  return withKey(document, address, frame, (key) => [key ? key.with(1, points) as unknown as Key : [time, points]]);
}

/** A key that is in the way is replaced. */
export function moveKey(document: JsonObject, address: Address, from: number, to: number): JsonObject {
  const fps = fpsOf(document);
  const key = keyAt(nodeAt(document, address)!, from, fps);
  if (key === undefined || from === to) return document;
  return withKey(
    withKey(document, address, from, () => []),
    address,
    to,
    () => [key.with(0, to / fps) as unknown as Key],
  );
}

export function deleteKey(document: JsonObject, address: Address, frame: number): JsonObject {
  if (animationOf(nodeAt(document, address)!.points).keyframes.length === 1) {
    throw new ShutterlineError("This is the polygon's only key; delete the polygon instead");
  }
  return withKey(document, address, frame, () => []);
}

/** The ease shapes the way to the key. */
export function setEase(document: JsonObject, address: Address, frame: number, ease: string): JsonObject {
  return withKey(
    document,
    address,
    frame,
    (key) => key ? [ease === "linear" ? [key[0], key[1]] : [key[0], key[1], ease]] : [],
  );
}

export function setInterpolation(
  document: JsonObject,
  address: Address,
  interpolation: Animation["interpolation"],
): JsonObject {
  return withAnimation(
    document,
    address,
    ({ interpolation: _, ...old }) => interpolation === "linear" ? old : { ...old, interpolation },
  );
}
