/** Compiles a timeline, once, into one track for each property that it writes. A track is then a search, not a replay. */

import { progressOf, type Segment, segmentBetween } from "../../animation/curve.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { lastAtMost, TIME_DUST } from "../../support/numbers.ts";
import { read, type Varying } from "../track.ts";
import { impliedValue, type Overrides, type TimelineTarget, valueAt, withinScene } from "./overrides.ts";
import type { TimelineClip } from "./timeline_clip.ts";
import { Tween } from "./tween.ts";

/** A clip at its place in the timeline. */
export interface PlacedClip<Kind extends TimelineClip = Tween> {
  readonly clip: Kind;
  readonly start: number;
  /** What holds it, and at which index. */
  readonly parent?: PlacedClip<TimelineClip>;
  readonly index?: number;
}

export function compileTimeline(timeline: TimelineClip, width: number, height: number): Overrides {
  const overrides = new Map<TimelineTarget, TimelineTarget>();
  const clipsByNode = clipsByTarget(timeline);
  for (const [node, clipsByKey] of clipsByNode) {
    const tracks = [...clipsByKey].map((
      [key, placedClips],
    ) => [key, trackThrough(node, key, inOrder(node, key, placedClips))]);
    overrides.set(node, node.withTracks(Object.fromEntries(tracks)));
  }
  // A start value may depend on other clips, so each is found on demand. Asking for them all settles them now.
  withinScene({ width, height, overrides }, () => {
    for (const [node, clipsByKey] of clipsByNode) {
      for (const [key, [first]] of clipsByKey) valueAt(node, key, first.start);
    }
  });
  return overrides;
}

/** Every clip of a timeline, in the order in which it was written. */
export function* clipsOf(timeline: TimelineClip): Generator<PlacedClip<TimelineClip>> {
  // No recursion: a loop that chains one more clip each time makes a very deep tree.
  for (const pending: PlacedClip<TimelineClip>[] = [{ clip: timeline, start: 0 }]; pending.length > 0;) {
    const parent = pending.pop()!;
    const { parts } = parent.clip;
    for (let index = parts.length - 1; index >= 0; index--) {
      pending.push({ clip: parts[index].clip, start: parent.start + parts[index].start, parent, index });
    }
    yield parent;
  }
}

function clipsByTarget(timeline: TimelineClip): Map<TimelineTarget, Map<string, PlacedClip[]>> {
  const found = new Map<TimelineTarget, Map<string, PlacedClip[]>>();
  for (const placed of clipsOf(timeline)) {
    const { clip } = placed;
    if (!(clip instanceof Tween)) continue;
    const byKey = found.get(clip.node) ?? new Map<string, PlacedClip[]>();
    found.set(clip.node, byKey);
    for (const key of clip.targets.keys()) {
      if (!byKey.has(key)) byKey.set(key, []);
      byKey.get(key)!.push(placed as PlacedClip);
    }
  }
  return found;
}

const endOf = ({ start, clip }: PlacedClip): number => start + clip.duration;

/** Sorts clips in place, a cut before a clip that starts with it, and refuses any that overlap. */
function inOrder(node: TimelineTarget, key: string, placedClips: PlacedClip[]): PlacedClip[] {
  placedClips.sort((a, b) =>
    Math.abs(a.start - b.start) > TIME_DUST ? a.start - b.start : a.clip.duration - b.clip.duration
  );
  for (let i = 1; i < placedClips.length; i++) {
    const [one, next] = [placedClips[i - 1], placedClips[i]];
    const areTwinCuts = endOf(next) - one.start <= TIME_DUST;
    if (next.start >= endOf(one) - TIME_DUST && !areTwinCuts) continue;
    throw new ShutterlineError(
      `two clips write ${key} of ${node.label} at once: ${describe(one)} and ${describe(next)}`,
    );
  }
  return placedClips;
}

function describe(placed: PlacedClip): string {
  const steps: string[] = [];
  for (let at: PlacedClip<TimelineClip> = placed; at.parent; at = at.parent) {
    steps.push(`${at.parent.clip.name}[${at.index}]`);
  }
  const path = steps.length > 8 ? [...steps.slice(0, 4), "…", ...steps.slice(-4)] : steps;
  return `${path.reverse().join(".") || placed.clip.name} (${+placed.start.toFixed(6)} s to ${+endOf(placed).toFixed(
    6,
  )} s)`;
}

function trackThrough(node: TimelineTarget, key: string, placedClips: readonly PlacedClip[]): Varying<unknown> {
  const { kind } = node.definition.properties[key];
  const starts = placedClips.map(({ start }) => start);
  const given = placedClips.map(({ clip }) => clip.targets.get(key));
  const arrives = (i: number): boolean => placedClips[i].clip.way === "from";
  // The node's own value may read other properties, so it is asked for only once all the tracks exist.
  const own = lazily(() => impliedValue(node, key, arrives(0) ? endOf(placedClips[0]) : starts[0]));
  let setter = -1;
  const setters = placedClips.map((_, i) => setter = arrives(i) ? setter : i);
  const valueAfter = (i: number): unknown => i < 0 || setters[i] < 0 ? own() : given[setters[i]];

  // A repeat goes between the same two values again and again, and matching outlines is costly.
  const known = new Map<Tween, { ends: unknown[]; segment: Segment<unknown> }>();
  const segmentOf = (i: number): Segment<unknown> => {
    const { clip } = placedClips[i];
    const from = arrives(i) ? given[i] : valueAfter(i - 1);
    const to = valueAfter(i);
    const last = known.get(clip);
    if (last && last.ends[0] === from && last.ends[1] === to) return last.segment;
    const place = (): string => `${key} of ${node.label} in ${describe(placedClips[i])}`;
    const segment = clip.duration === 0 ? () => from : within(place, () => segmentBetween(from, to, kind));
    return known.set(clip, { ends: [from, to], segment }).get(clip)!.segment;
  };
  const segments = placedClips.map((_, i) => i > 0 && setters[i - 1] >= 0 ? segmentOf(i) : undefined);

  return (time, sample, frameTime) => {
    const i = lastAtMost(starts, time + TIME_DUST);
    if (i < 0) return arrives(0) ? given[0] : read(node.tracks[key], time, sample, frameTime);
    const { duration, ease } = placedClips[i].clip;
    const elapsed = time - starts[i];
    if (elapsed >= duration - TIME_DUST) return valueAfter(i);
    return (segments[i] ??= segmentOf(i))(ease(progressOf(elapsed, duration)));
  };
}

function lazily<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}
