/** When something with a clock of its own plays, and how that clock runs. */

import { boolean, finite, reject } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { clamp, TIME_DUST } from "../../support/numbers.ts";
import { constant, type Properties } from "../property.ts";
import { seconds } from "../timeline/timeline_clip.ts";

/** What `embed`, `video` and `sound` share. These are constants. */
export interface TimingProps {
  /** When it begins, on the clock of the scene that holds it. Default 0. */
  start?: number;
  /** Its own time at the start. Default 0. */
  offset?: number;
  /** Its own seconds to one of the holder's. Default 1. */
  speed?: number;
  /** How long it plays, on the holder's clock. Default: to its end. */
  duration?: number;
  /** Whether it starts again, from its own time 0, at its end. */
  loop?: boolean;
  /** Whether it shows its first picture before it plays, and its last after. Otherwise it is absent then. */
  hold?: boolean;
}

export type TimingValues = Required<TimingProps>;

function forwards(value: unknown, name: string): number {
  return finite(value, name) > 0
    ? value as number
    : reject(name, value, "a number above 0; to freeze or reverse a picture, use embed's time");
}

export const TIMING: Properties<TimingValues> = {
  start: constant(finite, 0),
  offset: constant(seconds, 0),
  speed: constant(forwards, 1),
  duration: constant((value, name) => value === Infinity ? value : seconds(value, name), Infinity),
  loop: constant(boolean, false),
  hold: constant(boolean, false),
};

export const UNTIMED: TimingValues = { start: 0, offset: 0, speed: 1, duration: Infinity, loop: false, hold: false };

/** The last picture is this many seconds before the end, where all that ends with it is still there. */
const LAST_MOMENT = 1e-6;

export class Playback {
  readonly start: number;
  readonly offset: number;
  readonly speed: number;
  readonly hold: boolean;
  /** The own time at which it starts again, or Infinity. */
  readonly period: number;
  /** When it stops, on the holder's clock, or Infinity. */
  readonly end: number;
  /** How long it makes its holder, which is 0 if it never ends. */
  readonly stop: number;

  /** Its source is `length` seconds long, and comes round after `period`. */
  constructor({ start, offset, speed, duration, loop, hold }: TimingValues, length: number, period = length) {
    this.start = start;
    this.offset = offset;
    this.speed = speed;
    this.hold = hold;
    this.period = loop ? period : Infinity;
    if (!loop && offset >= length) {
      throw new ShutterlineError(`offset is ${offset} s, but it is only ${+length.toFixed(6)} s long`);
    }
    this.end = start + Math.min(duration, loop ? Infinity : (length - offset) / speed);
    const stop = duration < Infinity ? start + duration : this.end;
    this.stop = stop < Infinity ? stop : 0;
  }

  isShownAt(time: number): boolean {
    return this.hold || time + TIME_DUST >= this.start && time + TIME_DUST < this.end;
  }

  ownTime(time: number): number {
    const own = this.offset + (this.#held(time) - this.start) * this.speed;
    return this.period === Infinity
      ? own
      : Math.max(0, own - this.period * Math.floor((own + TIME_DUST) / this.period));
  }

  /** How far its own clock runs between two times, if it does not start again. */
  elapsed(from: number, to: number): number {
    return (this.#held(to) - this.#held(from)) * this.speed;
  }

  /** When it first reaches its own time `own`. */
  holderTime(own: number): number {
    return this.start + (own - this.offset) / this.speed;
  }

  #held(time: number): number {
    return this.hold ? clamp(time, this.start, Math.max(this.start, this.end - LAST_MOMENT / this.speed)) : time;
  }
}
