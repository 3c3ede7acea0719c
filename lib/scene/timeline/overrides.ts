/**
 * Nodes are shared and never change, so a timeline gives its scene stand-ins for those that it animates. Which scene's
 * are in force is known for as long as that scene is being evaluated, which is never asynchronous.
 */

import { rejectUnknown } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import type { Property } from "../property.ts";
import { read } from "../track.ts";

/** What timelines need of a node. */
export interface TimelineTarget {
  readonly label: string;
  readonly definition: { readonly properties: Readonly<Record<string, Property<unknown>>> };
  readonly tracks: Readonly<Record<string, unknown>>;
  readonly given: Readonly<Record<string, unknown>>;
  withTracks(tracks: Readonly<Record<string, unknown>>): TimelineTarget;
}

export type Overrides = ReadonlyMap<TimelineTarget, TimelineTarget>;

/** What a node's properties may depend on, besides time. */
export interface SceneScope {
  readonly width: number;
  readonly height: number;
  readonly overrides: Overrides;
}

export const NO_OVERRIDES: Overrides = new Map();

/** In force where no scene is. */
export const NO_SCENE: SceneScope = { width: 1920, height: 1080, overrides: NO_OVERRIDES };

let inForce = NO_SCENE;
let consultations = 0;

export function withinScene<T>(scene: SceneScope, action: () => T): T {
  const previous = inForce;
  inForce = scene;
  try {
    return action();
  } finally {
    inForce = previous;
  }
}

export function sceneInForce(): SceneScope {
  consultations++;
  return inForce;
}

/** Calls `make` once for each timeline that is in force when it is asked. */
export function perScene<T>(make: () => T): () => T {
  let latest: { overrides: Overrides; made: T } | undefined;
  let others: WeakMap<Overrides, T> | undefined;
  return () => {
    const { overrides } = sceneInForce();
    if (latest?.overrides === overrides) return latest.made;
    if (latest) (others ??= new WeakMap()).set(latest.overrides, latest.made);
    return (latest = { overrides, made: others?.get(overrides) ?? make() }).made;
  };
}

/** If this is the same after some work as before, the work would come out the same in any scene. */
export function timesConsulted(): number {
  return consultations;
}

/** The node as the scene in hand has it. */
export function standIn<T extends TimelineTarget>(node: T): T {
  const { overrides } = sceneInForce();
  return overrides.size === 0 ? node : overrides.get(node) as T ?? node;
}

/** Those of a node's tracks that the timeline in force writes. */
export function writtenTracks(node: TimelineTarget): Record<string, unknown> {
  const { tracks } = standIn(node);
  return tracks === node.tracks
    ? {}
    : Object.fromEntries(Object.entries(tracks).filter(([key, track]) => track !== node.tracks[key]));
}

/** How many properties may read one another in a row. Beyond this the stack is not safe. */
const MAX_READS = 500;

const reading: { node: TimelineTarget; key: string }[] = [];
const explained = new WeakSet<Error>();

/** A property's checked value at `time`. */
export function valueAt(node: TimelineTarget, key: string, time: number): unknown {
  try {
    if (reading.push({ node, key }) > MAX_READS) throw cycleError(time);
    return impliedValue(standIn(node), key, time);
  } catch (error) {
    if (error instanceof ShutterlineError && !explained.has(error)) {
      explained.add(error);
      error.message = `reading ${node.label}: ${error.message}`;
    }
    throw error;
  } finally {
    reading.pop();
  }
}

/** Like reading the track, but a default that depends on other properties is worked out. */
export function impliedValue({ tracks, definition }: TimelineTarget, key: string, time: number): unknown {
  const value = read(tracks[key], time);
  const property = definition.properties[key];
  return value === property.fallback && property.implied
    ? property.implied((other) => read(tracks[other], time))
    : value;
}

function cycleError(time: number): ShutterlineError {
  const firstLike = ({ node, key }: typeof reading[0]): number =>
    reading.findIndex((step) => step.node === node && step.key === key);
  const end = reading.findIndex((step, i) => firstLike(step) < i);
  const start = end < 0 ? -1 : firstLike(reading[end]);
  const ring = reading.slice(start, end + 1).map((step) => `${step.key} of ${step.node.label}`);
  if (ring.length > 6) ring.splice(3, ring.length - 6, "…");
  const problem = start < 0
    ? `over ${MAX_READS} properties read one another in a row`
    : `a cycle: ${ring.join(" reads ")}`;
  const error = new ShutterlineError(`${problem} at t = ${+time.toFixed(6)} s`);
  explained.add(error);
  return error;
}

/** A node's properties at `time`, as a user would give them. Each is worked out only when it is read. */
export function snapshotOf(node: TimelineTarget, time: number, scene: SceneScope = sceneInForce()): object {
  const { properties } = node.definition;
  const get = (key: string): unknown => {
    const { tracks } = scene.overrides.get(node) ?? node;
    const given = node.given[key];
    if (given !== undefined && typeof given !== "function" && tracks[key] === node.tracks[key]) return given;
    const value = withinScene(scene, () => valueAt(node, key, time));
    return properties[key].present ? properties[key].present(value) : value;
  };
  const isProperty = (key: string | symbol): key is string => Object.hasOwn(properties, key);
  return new Proxy({}, {
    get: (plain, key) => {
      if (isProperty(key)) return get(key);
      // The language itself asks for these.
      const isProtocol = typeof key === "symbol" || key in plain || key === "then" || key === "toJSON";
      return isProtocol ? Reflect.get(plain, key) : rejectUnknown(`${node.label} property`, key, properties);
    },
    has: (_, key) => isProperty(key),
    ownKeys: () => Object.keys(properties),
    getOwnPropertyDescriptor: (_, key) =>
      isProperty(key) ? { enumerable: true, configurable: true, get: () => get(key) } : undefined,
  });
}
