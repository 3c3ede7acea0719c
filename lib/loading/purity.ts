/**
 * A scene must be a pure function of time, because each worker evaluates it for its own samples in its own order.
 * These are the checks that catch the usual slips.
 */

import { ShutterlineError } from "../support/errors.ts";
import { seededGenerator, withRandom } from "../support/seeded.ts";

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
  return withRandom(refuseRandom, evaluate);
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

/** What the probe needs of the values of properties. */
interface Comparable<T> {
  firstDifference(other: T): string | undefined;
}

/** Nodes whose properties are noted before anything is known to be wrong. State that sticks shows only then. */
const NOTED_NODES = 500;

/**
 * Evaluates each time twice, in opposite orders and with the clocks moved on, and returns what they hash to.
 * `evaluate` also notes the properties of some number of nodes.
 */
export function probe<T extends Comparable<T>>(
  times: readonly number[],
  evaluate: (time: number, nodes: number) => { hash: string; readings: T },
): string {
  const clocks = new ClockWatch();
  try {
    const first = times.map((time) => evaluate(time, NOTED_NODES));
    clocks.skew = SKEW;
    const unsteady = times.findLastIndex((time, i) => evaluate(time, 0).hash !== first[i].hash);
    if (unsteady < 0) return first.map(({ hash }) => hash).join();

    const time = times[unsteady];
    const second = evaluate(time, Infinity).readings;
    let place = first[unsteady].readings.firstDifference(second);
    // A function may give only a few values, or depend on the time that it was last asked for.
    for (let round = 2; round < 8 && place === undefined; round++) {
      clocks.skew = round * SKEW;
      if (round % 2 === 1) evaluate(times[round % times.length], 0);
      place = second.firstDifference(evaluate(time, Infinity).readings);
    }
    const cause = clocks.read.size > 0
      ? `it reads the clock with ${[...clocks.read].join(" and ")}`
      : "a property function keeps state between calls, or is random";
    throw new ShutterlineError(
      `${place === undefined ? "" : `${place} changes from call to call: `}the scene is not a pure function of time: ` +
        `it drew t = ${+time.toFixed(6)} s in two ways, because ${cause}; compute everything from t`,
    );
  } finally {
    clocks.stop();
  }
}

/** The message for a scene file that came out differently in some workers. Each gives a digest of every property. */
export function builtUnsteadily(clocksRead: readonly string[], digests: readonly Map<string, string>[]): string {
  const differs = ([name, digest]: [string, string]): boolean =>
    digests.some((other) => (other.get(name) ?? digest) !== digest);
  const place = [...digests[0]].find(differs)?.[0];
  const cause = clocksRead.length > 0
    ? `it reads the clock with ${clocksRead.join(" and ")}`
    : "it uses something that changes, such as crypto's random numbers";
  return `${place === undefined ? "" : `${place} changes from load to load: `}the scene is not pure: ` +
    `it is built differently each time it is loaded, because ${cause}; use a fixed value`;
}
