/** A film's outline, with every clip of its timelines, on its own clock. */

import type { Node } from "../node.ts";
import type { BuiltScene } from "../scene.ts";
import type { SceneData } from "../scene_data.ts";
import { clipsOf } from "../timeline/compile.ts";
import type { TimelineTarget } from "../timeline/overrides.ts";
import type { TimelineClip } from "../timeline/timeline_clip.ts";
import { Tween } from "../timeline/tween.ts";
import { type Outline, outlineOf } from "./outline.ts";

export interface Bar {
  readonly start: number;
  readonly end: number;
  /** The properties that it writes. */
  readonly label: string;
}

/** The clips of a node, in order of start. Those of one scene's nodes that have the same name share a lane. */
export interface Lane {
  readonly name: string;
  readonly bars: Bar[];
}

export interface Structure extends Outline {
  readonly lanes: readonly Lane[];
  /** Whether there are more clips than are listed. */
  readonly isCutShort: boolean;
}

const MAX_CLIPS = 20_000;
const MAX_WORDS = 24;

export function structureOf(film: BuiltScene): Structure {
  const lanes: Lane[] = [];
  let count = 0;
  const outline = outlineOf(film, film.duration, (scene, placing) => {
    const timeline = (scene as BuiltScene).given.timeline as TimelineClip | undefined;
    const own = new Map<string, Lane>();
    let words: Map<TimelineTarget, Node> | undefined;
    for (const { clip, start: at } of timeline ? clipsOf(timeline) : []) {
      if (!(clip instanceof Tween)) continue;
      const [start, end] = [at, at + clip.duration].map((time) => placing.origin + time / placing.speed);
      if (end < placing.start || start > placing.end) continue;
      if (++count > MAX_CLIPS) break;
      const whole = clip.node.label === "glyph" && (words ??= wholesOfGlyphs(scene)).get(clip.node);
      const name = nameOf(whole || clip.node);
      if (!own.has(name)) own.set(name, lanes[lanes.push({ name, bars: [] }) - 1]);
      const label = [...clip.targets.keys()].join(", ");
      own.get(name)!.bars.push({ start: Math.max(start, placing.start), end: Math.min(end, placing.end), label });
    }
  });
  for (const { bars } of lanes) bars.sort((a, b) => a.start - b.start);
  return { ...outline, lanes, isCutShort: count > MAX_CLIPS };
}

/** The text that each glyph is a part of. */
function wholesOfGlyphs({ children }: SceneData): Map<TimelineTarget, Node> {
  const wholes = new Map<TimelineTarget, Node>();
  const nodes = new Set<Node | null>(Array.isArray(children) ? children : []);
  for (const node of nodes) {
    for (const child of node?.children ?? []) {
      if (child.type === "glyph") wholes.set(child, node!);
      else nodes.add(child);
    }
  }
  return wholes;
}

/** Its id, or else its kind and its words. */
export function nameOf(target: TimelineTarget): string {
  const { id } = target as Node;
  const { text } = target.given;
  if (id !== undefined || typeof text !== "string") return id ?? target.label;
  const letters = [...text];
  return `“${letters.slice(0, MAX_WORDS).join("")}${letters.length > MAX_WORDS ? "…" : ""}”`;
}
