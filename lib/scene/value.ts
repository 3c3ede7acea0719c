import { inferredKind } from "../animation/inferred.ts";
import { lastingUntil } from "../animation/keyframes.ts";
import { finite } from "../support/check.ts";
import { createNode, type Node, nodeType } from "./node.ts";
import { valueAt } from "./timeline/overrides.ts";
import type { Clip, ClipOptions } from "./timeline/timeline_clip.ts";

/** Something that a timeline can change, with no node of its own. */
export interface Value<T> {
  /** What it is at `time`, under the timeline of the scene being drawn. Elsewhere, use `scene.at`. */
  (time: number): T;
  /** A clip that takes it from whatever it is at the clip's start to `target`. */
  to(target: T, options?: ClipOptions): Clip;
  /** A clip that brings it from `origin`, which also holds before the clip. */
  from(origin: T, options?: ClipOptions): Clip;
}

const VALUE = nodeType("value", {
  value: { check: (value, name) => typeof value === "number" ? finite(value, name) : value, kind: inferredKind },
}, () => ({}));

/** Each value is the one property of a node, which gives it timelines. */
const nodes = new WeakMap<object, Node>();

/**
 * A function of time that clips can change. It may hold anything that `keyframes` mixes.
 *
 * ```ts
 * import { scene, text, value } from "shutterline";
 *
 * const count = value(0);
 * scene({ children: [text({ text: (t) => Math.round(count(t)), y: 100 })], timeline: count.to(1000) });
 * ```
 */
export function value<T>(initial: T | ((time: number) => T)): Value<T> {
  const node: Node = createNode(VALUE, { value: initial });
  const made = Object.assign((time: number) => valueAt(node, "value", finite(time, "time")) as T, {
    to: (value: T, options?: ClipOptions) => node.to({ value }, options),
    from: (value: T, options?: ClipOptions) => node.from({ value }, options),
  });
  nodes.set(made, node);
  return lastingUntil(node.reach.end, made);
}

export function nodeOfValue(value: unknown): Node | undefined {
  return nodes.get(value as object);
}
