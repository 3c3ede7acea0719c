/** Compiles a timeline, once, into one track for each property that it writes. A track is then a search, not a replay. */

import { progressOf, type Segment, segmentBetween } from "../../animation/curve.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { lastAtMost, TIME_DUST } from "../../support/numbers.ts";
import { read, type Varying } from "../track.ts";
import type { Arrangement } from "./timeline_clip.ts";
import { type Actor, impliedValue, type Overrides, underOverrides, valueAt } from "./overrides.ts";
import { Tween } from "./tween.ts";

/** A clip at its place in the timeline. */
interface Cue<Kind extends Arrangement = Tween> {
  readonly clip: Kind;
  readonly start: number;
  /** What holds it, and at which index. */
  readonly parent?: Cue<Arrangement>;
  readonly index?: number;
}

export function compileTimeline(timeline: Arrangement): Overrides {
  const overrides = new Map<Actor, Actor>(), cuesByActor = collectCues(timeline);
  for (const [actor, cuesByKey] of cuesByActor) {
    const tracks = [...cuesByKey].map(([key, cues]) => [key, trackThrough(actor, key, inOrder(actor, key, cues))]);
    overrides.set(actor, actor.withTracks(Object.fromEntries(tracks)));
  }
  // A start value may depend on other clips, so each is found on demand. Asking for them all settles them now.
  underOverrides(overrides, () => {
    for (const [actor, cuesByKey] of cuesByActor) {
      for (const [key, [first]] of cuesByKey) valueAt(actor, key, first.start);
    }
  });
  return overrides;
}

function collectCues(timeline: Arrangement): Map<Actor, Map<string, Cue[]>> {
  const found = new Map<Actor, Map<string, Cue[]>>();
  // No recursion: a loop that chains one more clip each time makes a very deep tree.
  for (const pending: Cue<Arrangement>[] = [{ clip: timeline, start: 0 }]; pending.length > 0;) {
    const cue = pending.pop()!, { clip } = cue;
    for (let index = clip.parts.length - 1; index >= 0; index--) {
      pending.push({ clip: clip.parts[index].clip, start: cue.start + clip.parts[index].start, parent: cue, index });
    }
    if (!(clip instanceof Tween)) continue;
    const byKey = found.get(clip.actor) ?? new Map<string, Cue[]>();
    found.set(clip.actor, byKey);
    for (const key of clip.targets.keys()) {
      if (!byKey.has(key)) byKey.set(key, []);
      byKey.get(key)!.push(cue as Cue);
    }
  }
  return found;
}

const endOf = ({ start, clip }: Cue): number => start + clip.duration;

/** Sorts cues in place, a cut before a clip that starts with it, and refuses any that overlap. */
function inOrder(actor: Actor, key: string, cues: Cue[]): Cue[] {
  cues.sort((a, b) => Math.abs(a.start - b.start) > TIME_DUST ? a.start - b.start : a.clip.duration - b.clip.duration);
  for (let i = 1; i < cues.length; i++) {
    const [one, next] = [cues[i - 1], cues[i]], areTwinCuts = endOf(next) - one.start <= TIME_DUST;
    if (next.start >= endOf(one) - TIME_DUST && !areTwinCuts) continue;
    throw new ShutterlineError(
      `two clips write ${key} of ${actor.label} at once: ${describe(one)} and ${describe(next)}`,
    );
  }
  return cues;
}

function describe(cue: Cue): string {
  const steps: string[] = [];
  for (let at: Cue<Arrangement> = cue; at.parent; at = at.parent) steps.push(`${at.parent.clip.name}[${at.index}]`);
  const path = steps.length > 8 ? [...steps.slice(0, 4), "…", ...steps.slice(-4)] : steps;
  return `${path.reverse().join(".") || cue.clip.name} (${+cue.start.toFixed(6)} s to ${+endOf(cue).toFixed(6)} s)`;
}

function trackThrough(actor: Actor, key: string, cues: readonly Cue[]): Varying<unknown> {
  const { kind } = actor.definition.properties[key], starts = cues.map(({ start }) => start);
  const given = cues.map(({ clip }) => clip.targets.get(key)),
    arrives = (i: number): boolean => cues[i].clip.way === "from";
  // The node's own value may read other properties, so it is asked for only once all the tracks exist.
  const own = lazily(() => impliedValue(actor, key, arrives(0) ? endOf(cues[0]) : starts[0]));
  let setter = -1;
  const setters = cues.map((_, i) => setter = arrives(i) ? setter : i);
  const valueAfter = (i: number): unknown => i < 0 || setters[i] < 0 ? own() : given[setters[i]];

  // A repeat goes between the same two values again and again, and matching outlines is costly.
  const known = new Map<Tween, { ends: unknown[]; segment: Segment<unknown> }>();
  const segmentOf = (i: number): Segment<unknown> => {
    const { clip } = cues[i],
      from = arrives(i) ? given[i] : valueAfter(i - 1),
      to = valueAfter(i),
      last = known.get(clip);
    if (last && last.ends[0] === from && last.ends[1] === to) return last.segment;
    const place = (): string => `${key} of ${actor.label} in ${describe(cues[i])}`;
    const segment = clip.duration === 0 ? () => from : within(place, () => segmentBetween(from, to, kind));
    return known.set(clip, { ends: [from, to], segment }).get(clip)!.segment;
  };
  const segments = cues.map((_, i) => i > 0 && setters[i - 1] >= 0 ? segmentOf(i) : undefined);

  return (time, sample) => {
    const i = lastAtMost(starts, time + TIME_DUST);
    if (i < 0) return arrives(0) ? given[0] : read(actor.tracks[key], time, sample);
    const { duration, ease } = cues[i].clip, elapsed = time - starts[i];
    if (elapsed >= duration - TIME_DUST) return valueAfter(i);
    return (segments[i] ??= segmentOf(i))(ease(progressOf(elapsed, duration)));
  };
}

function lazily<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}
