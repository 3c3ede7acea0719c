import { fields, finite, positive, reject } from "../../support/check.ts";
import { messageOf, ShutterlineError, within } from "../../support/errors.ts";
import { TIME_DUST } from "../../support/numbers.ts";
import { seededGenerator, withRandom } from "../../support/seeded.ts";
import { sceneInForce, type SceneScope, timesConsulted } from "../timeline/overrides.ts";
import { type Advance, History } from "./history.ts";
import { mixStates } from "./states.ts";

/** The options of `simulate`. */
export interface SimulateOptions<State> {
  /** The state at time 0, and before. It may be anything that `structuredClone` copies. */
  initial: State;
  /** Takes the state at `time` on by `dt` seconds, in place or by returning a new one. `Math.random()` is seeded. */
  step(state: State, dt: number, time: number): NoInfer<State> | void;
  /** Steps a second. Default 240. */
  rate?: number;
}

const MAX_STEPS = 100_000_000;
const CHECKPOINTS_A_SECOND = 2;
/** Each node reads all the instants of a pass in turn, so at least a pass of them must be kept. */
const LEAST_INSTANTS = 34;
const MOST_INSTANTS = 512;
const INSTANT_BYTES = 48e6;
/** How many scenes' runs are kept of a simulation that depends on its scene's timeline. */
const KEPT_RUNS = 4;

const CHECKS = {
  initial: (value: unknown) => value,
  step: (value: unknown, name: string) => typeof value === "function" ? value : reject(name, value, "a function"),
  rate: positive,
};

/**
 * A pure function from time to the state of something that can only be worked out step by step. Numbers are mixed
 * between steps. All who read one instant get the same object, so do not change it.
 *
 * ```ts
 * import { circle, simulate } from "shutterline";
 *
 * const ball = simulate({
 *   initial: { y: 80, fall: 0 },
 *   step(state, dt) {
 *     state.fall = state.y > 460 ? -0.8 * Math.abs(state.fall) : state.fall + 2400 * dt;
 *     state.y += state.fall * dt;
 *   },
 * });
 * circle({ x: 480, y: (t) => ball(t).y, radius: 40 });
 * ```
 */
export function simulate<State>(options: SimulateOptions<State>): (time: number) => State {
  const { initial, step, rate } = within("simulate", () => {
    const { initial, step, rate = 240 } = fields(CHECKS, options, "options", "");
    if (initial === undefined || !step) throw new ShutterlineError(`${step ? "initial" : "step"} is missing`);
    return { initial: copying("initial", () => structuredClone(initial)), step, rate };
  });
  const advance: Advance = (state, index) => {
    try {
      const next = withRandom(seededGenerator(index), () => step(state, 1 / rate, index / rate));
      // An arrow function that changes one member returns that member.
      return next === undefined || typeof next !== typeof state && typeof state === "object" ? state : next;
    } catch (error) {
      const problem = error instanceof ShutterlineError ? error.message : String(error);
      throw new ShutterlineError(`simulate: step threw at t = ${+(index / rate).toFixed(6)} s: ${problem}`, {
        cause: error,
      });
    }
  };
  const runs: Run[] = [];
  return (time) => {
    let run = runs.find(({ scene }) => scene === undefined || scene === sceneInForce());
    if (!run) runs.unshift(run = new Run(initial, advance, rate));
    if (runs.length > KEPT_RUNS) runs.pop();
    return run.at(time) as State;
  };
}

class Run {
  /** The scene whose timeline its steps have read, if they have. */
  scene: SceneScope | undefined;
  readonly #history: History;
  readonly #instants = new Map<number, unknown>();

  constructor(initial: unknown, advance: Advance, readonly rate: number) {
    this.#history = new History(initial, advance, Math.max(1, Math.floor(rate / CHECKPOINTS_A_SECOND)));
  }

  at(time: number): unknown {
    const known = this.#instants.get(time);
    if (known !== undefined) return known;
    const before = timesConsulted();
    try {
      return copying("the state", () => this.#workOut(time));
    } finally {
      if (timesConsulted() !== before) this.scene = sceneInForce();
    }
  }

  #workOut(time: number): unknown {
    const position = Math.max(0, finite(time, "simulate: time")) * this.rate;
    if (position > MAX_STEPS) {
      throw new ShutterlineError(
        `simulate: ${time} s is over ${MAX_STEPS.toLocaleString("en-US")} steps; lower the rate`,
      );
    }
    const step = Math.floor(position + TIME_DUST * this.rate);
    const share = position - step < TIME_DUST * this.rate ? 0 : position - step;
    const from = this.#history.at(step);
    const to = share === 0 ? from : this.#history.at(step + 1);
    const state = mixStates(from.state, to.state, share, from.isTree ? undefined : new Map());
    const room = Math.max(LEAST_INSTANTS, Math.min(MOST_INSTANTS, INSTANT_BYTES / from.bytes));
    for (const oldest of this.#instants.keys()) {
      if (this.#instants.size < room) break;
      this.#instants.delete(oldest);
    }
    this.#instants.set(time, state);
    return state;
  }
}

function copying<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "DataCloneError")) throw error;
    throw new ShutterlineError(`${name} holds something that structuredClone cannot copy: ${messageOf(error)}`);
  }
}
