/** Clips: changes that are written in sequence. They only say what happens when; a scene compiles them. */

import type { Ease } from "../../animation/ease.ts";
import { between, fields, listOf, reject, string, wholeNumber } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";

/** A stretch of a timeline. It can be used many times, and in many scenes. */
export interface Clip {
  /** In seconds. */
  readonly duration: number;
}

/** The options of a node's `to` and `from`. */
export interface ClipOptions {
  /** In seconds; 0 makes a cut. Default 1. */
  duration?: number;
  /** Default `"ease-in-out"`. */
  ease?: Ease;
}

/** The options of `stagger`. */
export interface StaggerOptions {
  /** Seconds from the start of one clip to the start of the next. Default 0.1. */
  each?: number;
}

const MAX_STEPS = 1_000_000;

export const seconds = between(0, Infinity);

/** What every clip is. One that changes something is a subclass with no parts. */
export class TimelineClip implements Clip {
  /** How many clips it expands to. */
  readonly steps: number;

  constructor(
    readonly name: string,
    readonly duration: number,
    readonly parts: readonly { readonly start: number; readonly clip: TimelineClip }[] = [],
  ) {
    this.steps = parts.reduce((sum, { clip }) => sum + clip.steps, 1);
    requireFewSteps(this.steps);
  }
}

/** A clip of no length, which changes no property. What it sets off `lasts` some seconds. */
export class TimelineEvent extends TimelineClip {
  constructor(name: string, readonly lasts: number = 0, readonly isHeard: boolean = false) {
    super(name, 0);
  }
}

export class Marker extends TimelineEvent {
  constructor(readonly label: string) {
    super("marker");
  }
}

function requireFewSteps(steps: number): void {
  if (steps > MAX_STEPS) {
    throw new ShutterlineError("it has over a million clips; use keyframes with loop for endless motion");
  }
}

export function checkTimelineClip(value: unknown, name: string): TimelineClip {
  if (value instanceof TimelineClip) return value;
  return reject(
    name,
    value,
    Array.isArray(value) ? "a clip (spread a list with ...)" : "a clip, such as node.to({ … })",
  );
}

/** `startOf` is given each clip's index and the end of the one before it. */
function arrange(name: string, clips: unknown, startOf: (index: number, previousEnd: number) => number): Clip {
  return within(name, () => {
    let previousEnd = 0;
    let end = 0;
    const parts = listOf(checkTimelineClip)(clips, "clips").map((clip, index) => {
      const start = startOf(index, previousEnd);
      end = Math.max(end, previousEnd = start + clip.duration);
      return { start, clip };
    });
    return new TimelineClip(name, end, parts);
  });
}

/**
 * Plays clips one after another.
 *
 * ```ts
 * import { chain, circle, scene, wait } from "shutterline";
 *
 * const dot = circle({ x: 100, y: 100, radius: 20 });
 * scene({ children: [dot], timeline: chain(dot.to({ x: 500 }), wait(0.5), dot.to({ opacity: 0 })) });
 * ```
 */
export function chain(...clips: Clip[]): Clip {
  return arrange("chain", clips, (_, previousEnd) => previousEnd);
}

/** Starts clips together. It ends with the longest. */
export function all(...clips: Clip[]): Clip {
  return arrange("all", clips, () => 0);
}

/** Starts each clip a fixed time after the one before it *starts*, so they overlap. */
export function stagger(clips: readonly Clip[], options: StaggerOptions = {}): Clip {
  const { each = 0.1 } = within("stagger", () => fields<StaggerOptions>({ each: seconds }, options, "options", ""));
  return arrange("stagger", clips, (index) => index * each);
}

/** A pause. */
export function wait(duration: number): Clip {
  return new TimelineClip("wait", seconds(duration, "wait: its duration"));
}

/** A clip of no length that names its place in the timeline, for the studio and `info`. */
export function marker(name: string): Clip {
  return new Marker(string(name, "marker: its name"));
}

/** Plays a clip `times` times. Each time starts from where the last left off, so a clip should end where it began. */
export function repeat(clip: Clip, times: number): Clip {
  within("repeat", () => requireFewSteps(checkTimelineClip(clip, "clip").steps * wholeNumber(0)(times, "times")));
  // A product, since a long sum would gather float dust.
  return arrange("repeat", new Array(times).fill(clip), (index) => index * clip.duration);
}
