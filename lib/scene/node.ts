/** Nodes are data: a type, and a track for each of its properties. Behaviour lives in `evaluate/`. */

import { endOf, keyframesOf } from "../animation/keyframes.ts";
import { finite, plainObject, rejectUnknown, string } from "../support/check.ts";
import { show, ShutterlineError, within } from "../support/errors.ts";
import { MAX_DEPTH } from "../support/limits.ts";
import { didYouMean } from "../support/suggest.ts";
import { type Constants, type Properties, type Property, trackOf, type Tracks } from "./property.ts";
import { noteSite } from "./sites.ts";
import { snapshotOf } from "./timeline/overrides.ts";
import type { Clip, ClipOptions } from "./timeline/timeline_clip.ts";
import { Tween } from "./timeline/tween.ts";

/** The properties of a node whose type is not known. */
export interface AnyProps {
  /** Position in the parent. */
  x?: number;
  /** Position in the parent. */
  y?: number;
  /** Degrees, clockwise. */
  rotation?: number;
  /** From 0 to 1. */
  opacity?: number;
  /** Any other. */
  [property: string]: unknown;
}

/** A shape or a group. Nodes are never changed, so one may appear many times and in many scenes. */
export interface SceneNode<Props = AnyProps> {
  /** The name of the function that made it, such as `"circle"`. */
  readonly type: string;
  /** The `id` that it was given. */
  readonly id: string | undefined;
  /** A group's children. It is empty for a shape, and for children that change with time. */
  readonly children: readonly SceneNode[];
  /** This node or the first below it that has the given `id`. Throws if there is none. */
  find(id: string): SceneNode;
  /** A clip for a timeline, which takes these properties from whatever they are at its start to the given values. */
  to(props: Partial<Constants<Props>>, options?: ClipOptions): Clip;
  /** A clip for an entrance: from the given values, which also hold before it, to what the properties would be. */
  from(props: Partial<Constants<Props>>, options?: ClipOptions): Clip;
  /**
   * Its properties at `time`, each worked out when it is read. Inside a property function they follow the timeline of the
   * scene being drawn; elsewhere, use `scene.at` for that.
   */
  at(time: number): Constants<Props>;
}

type AnyTracks = Readonly<Record<string, unknown>>;

export interface NodeType {
  readonly name: string;
  readonly properties: Readonly<Record<string, Property<unknown>>>;
  readonly fallbacks: AnyTracks;
  readonly required: readonly string[];
  /** The properties that cannot change with time. */
  readonly constants: readonly string[];
  /** Works out the tracks that drawing needs, such as a shape's figure, from the node's own. */
  readonly prepare: (tracks: AnyTracks) => object;
  /** What `children` gives, where that is not the list that is drawn. */
  readonly childrenOf?: (node: Node) => readonly Node[];
  /** What `find` searches, besides children and properties that are nodes. */
  readonly partsOf?: (node: Node) => readonly Node[];
}

export function nodeType<Values>(
  name: string,
  properties: Properties<Values>,
  prepare: (tracks: Tracks<Values>) => object,
): NodeType {
  const entries: [string, Property<unknown>][] = Object.entries(properties);
  return {
    name,
    properties: Object.fromEntries(entries),
    fallbacks: Object.fromEntries(entries.map(([key, { fallback }]) => [key, fallback])),
    required: entries.filter(([, { fallback }]) => fallback === undefined).map(([key]) => key),
    constants: entries.filter(([, { constant }]) => constant).map(([key]) => key),
    prepare: prepare as (tracks: AnyTracks) => object,
  };
}

/** What is known of a node and all below it without running any of its functions. */
export interface Reach {
  /** The time of the last keyframe. */
  end: number;
  /** When the last embedded scene, video or sound stops. Unlike a key, that needs no frame to show it. */
  stop: number;
  /** How many levels of nodes there are below. */
  depth: number;
  /** `OWN_SOUND` if there is a sound node, or else `SOUNDTRACK` if a video or an embedded scene has sound, or else 0. */
  sound: number;
  /** 1 if there is text, or else 0. */
  text: number;
}

export const SOUNDTRACK = 1;
export const OWN_SOUND = 2;

export class Node implements SceneNode {
  #content: object | undefined;
  /** Evaluation keeps here what it has worked out about the node. A WeakMap would cost more than it saves. */
  shortCut: unknown;

  constructor(
    readonly definition: NodeType,
    readonly id: string | undefined,
    readonly tracks: AnyTracks,
    readonly reach: Readonly<Reach>,
    /** The properties as they were given, for saving. */
    readonly given: Readonly<Record<string, unknown>> = {},
    /** Whether it stands for a different node in each sample of a pass. */
    readonly zipped: boolean = false,
  ) {}

  get type(): string {
    return this.definition.name;
  }

  /** How messages refer to it. */
  get label(): string {
    return labelOf(this.type, this.id);
  }

  to(props: unknown, options: unknown = {}): Clip {
    return within(`${this.label}.to`, () => new Tween("to", this, props, options));
  }

  from(props: unknown, options: unknown = {}): Clip {
    return within(`${this.label}.from`, () => new Tween("from", this, props, options));
  }

  at(time: number): Constants<AnyProps> {
    if (!Number.isFinite(time)) finite(time, `${this.label}.at: time`);
    return snapshotOf(this, time) as Constants<AnyProps>;
  }

  withTracks(tracks: AnyTracks): Node {
    return new Node(this.definition, this.id, { ...this.tracks, ...tracks }, this.reach, this.given);
  }

  /** The same node, taken to reach at least so far. */
  reaching(least: Partial<Reach>): Node {
    const reach = { ...this.reach };
    for (const [key, value] of Object.entries(least) as [keyof Reach, number][]) {
      reach[key] = Math.max(reach[key], value);
    }
    if (reach.depth > MAX_DEPTH) throw tooDeep();
    return new Node(this.definition, this.id, this.tracks, reach, this.given);
  }

  get children(): readonly Node[] {
    return this.definition.childrenOf?.(this) ?? this.#listed;
  }

  get #listed(): readonly Node[] {
    const { children } = this.tracks;
    return Array.isArray(children) ? children.filter((child) => child !== null) : [];
  }

  find(id: string): Node {
    const seen = new Set<Node>();
    const search = (node: Node): Node | undefined => {
      if (node.id === id || seen.has(node)) return node.id === id ? node : undefined;
      seen.add(node);
      const held = Object.values(node.tracks).filter((track) => track instanceof Node);
      for (const child of [...node.#listed, ...held, ...node.definition.partsOf?.(node) ?? []]) {
        const found = search(child);
        if (found) return found;
      }
    };
    const found = search(this);
    if (found) return found;
    const ids = [...seen].flatMap((node) => node.id ?? []);
    throw new ShutterlineError(`no node has the id ${show(id)}${didYouMean(String(id), ids)}`);
  }

  /** What `prepare` makes of the tracks. Nodes that a function returns are often zipped before anyone asks. */
  get content(): object {
    return this.#content ??= this.definition.prepare(this.tracks);
  }
}

/** A paint that may draw a node, whose keyframes then count towards a scene's length. */
export class PaintWithNode {
  constructor(readonly node: Node | undefined) {}
}

/** How messages refer to a node: `circle "sun"`. */
export function labelOf(type: string, id: unknown): string {
  return typeof id === "string" ? `${type} ${show(id)}` : type;
}

export function createNode<Props>(type: NodeType, props: Props): Node & SceneNode<Props> {
  return buildNode(type, props) as Node & SceneNode<Props>;
}

function buildNode(type: NodeType, props: unknown): Node {
  try {
    const given = plainObject(props, "its argument");
    const tracks = { ...type.fallbacks };
    const reach = { end: 0, stop: 0, depth: 0, sound: 0, text: 0 };
    for (const key in given) {
      if (key === "id") continue;
      if (!Object.hasOwn(type.properties, key)) rejectUnknown("property", key, { ...type.properties, id: 0 });
      if (given[key] === undefined) continue;
      tracks[key] = trackOf(type.properties[key], given[key], key);
      extendReach(reach, given[key], tracks[key]);
    }
    for (const key of type.required) if (tracks[key] === undefined) throw new ShutterlineError(`${key} is missing`);
    if (reach.depth > MAX_DEPTH) throw tooDeep();
    const own = { ...given };
    noteSite(own);
    return new Node(type, given.id === undefined ? undefined : string(given.id, "id"), tracks, reach, own);
  } catch (error) {
    const id = (props as { id?: unknown } | undefined)?.id;
    if (error instanceof ShutterlineError) error.message = `${labelOf(type.name, id)}: ${error.message}`;
    throw error;
  }
}

export function tooDeep(): ShutterlineError {
  return new ShutterlineError(`groups are nested more than ${MAX_DEPTH} deep`);
}

/** Takes account of one property, as it was given and as its track. */
export function extendReach(reach: Reach, given: unknown, track: unknown): void {
  reach.end = Math.max(reach.end, endOf(given));
  includeNodes(reach, given instanceof PaintWithNode ? given.node : keyframesOf(given)?.values ?? track);
}

function includeNodes(reach: Reach, value: unknown): void {
  if (value instanceof Node) {
    reach.end = Math.max(reach.end, value.reach.end);
    reach.stop = Math.max(reach.stop, value.reach.stop);
    reach.depth = Math.max(reach.depth, value.reach.depth + 1);
    reach.sound = Math.max(reach.sound, value.reach.sound);
    reach.text |= value.reach.text;
  } else if (Array.isArray(value) && typeof value[0] !== "number") {
    for (const item of value) includeNodes(reach, item);
  }
}
