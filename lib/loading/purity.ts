/**
 * A scene must be a pure function of time, because each worker evaluates it for its own samples in its own order.
 * These are the checks that catch the usual slips.
 */

import { ShutterlineError } from "../support/errors.ts";
import { seededGenerator } from "../support/seeded.ts";

/** Gives every worker the same `Math.random()` sequence for building the scene. */
export function seedRandom(): void {
  Math.random = seededGenerator(1);
}

function refuseRandom(): never {
  throw new ShutterlineError(
    "Math.random() was called, but a scene must be a pure function of time; use it only while building the scene",
  );
}

export function withoutRandom<T>(evaluate: () => T): T {
  const { random } = Math;
  Math.random = refuseRandom;
  try {
    return evaluate();
  } finally {
    Math.random = random;
  }
}

/** Notes which clocks are read, and sets them ahead by `skew` milliseconds, until it is stopped. */
export class ClockWatch {
  readonly read: Set<string> = new Set();
  skew = 0;
  readonly #date = Date;

  constructor() {
    const note = (name: string, now: number): number => {
      this.read.add(name);
      return now + this.skew;
    };
    const { now } = Date;
    const stopwatch = performance.now.bind(performance);
    performance.now = () => note("performance.now()", stopwatch());
    globalThis.Date = new Proxy(Date, {
      get: (date, key) => key === "now" ? () => note("Date.now()", now()) : Reflect.get(date, key),
      construct: (date, args, target) =>
        Reflect.construct(date, args.length > 0 ? args : [note("new Date()", now())], target),
    });
  }

  stop(): void {
    globalThis.Date = this.#date;
    Reflect.deleteProperty(performance, "now");
  }
}

/** Far from a round number, so that no likely period hides it. */
const SKEW = 1_234_567.891;

/** Evaluates each time twice, in opposite orders and with the clocks moved on, and returns what they hash to. */
export function probe(times: readonly number[], hashAt: (time: number) => string): string {
  const clocks = new ClockWatch();
  try {
    const hashes = times.map(hashAt);
    clocks.skew = SKEW;
    const unsteady = times.findLastIndex((time, i) => hashAt(time) !== hashes[i]);
    if (unsteady < 0) return hashes.join();
    const cause = clocks.read.size > 0
      ? `it reads the clock with ${[...clocks.read].join(" and ")}`
      : "a property function keeps state between calls, or is random";
    throw new ShutterlineError(
      `the scene is not a pure function of time: it drew t = ${+times[unsteady].toFixed(6)} s in two ways, ` +
        `because ${cause}; compute everything from t`,
    );
  } finally {
    clocks.stop();
  }
}

/** The message for a scene file that came out differently in two workers. */
export function builtUnsteadily(clocksRead: readonly string[]): string {
  const cause = clocksRead.length > 0
    ? `it reads the clock with ${clocksRead.join(" and ")}`
    : "it uses something that changes, such as crypto's random numbers";
  return `the scene is not pure: it is built differently each time it is loaded, because ${cause}; use a fixed value`;
}
